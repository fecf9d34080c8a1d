//go:build unix

package cli

import (
	"os/exec"
	"syscall"
)

// detach gives a program its own process group, so that the Ctrl-C which stops
// the server does not also close a browser that it started.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
