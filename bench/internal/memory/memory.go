//go:build unix

// Package memory tells the benchmarks how much memory a process took.
package memory

import (
	"os"
	"runtime"
	"syscall"
)

// PeakMegabytes returns the most resident memory that an ended process had.
func PeakMegabytes(state *os.ProcessState) float64 {
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // which alone counts in bytes
		peak *= 1024
	}
	return peak / 1e6
}
