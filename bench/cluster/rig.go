//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/tacit-swarm/tacit/bench/internal/memory"
)

// rig runs the tacit command.
type rig struct{ binary, out string }

// trial is one measurement of a workload.
type trial struct {
	wall          time.Duration // of the command; the nodes are already listening
	command, node usage         // the latter is the most that any node used
	table         []byte
}

// usage is what a process took over its whole life.
type usage struct {
	cpu       time.Duration
	megabytes float64 // resident, at the peak
}

func (u usage) String() string { return fmt.Sprintf("%.2f s, %.0f MB", u.cpu.Seconds(), u.megabytes) }

func usageOf(state *os.ProcessState) usage {
	return usage{state.UserTime() + state.SystemTime(), memory.PeakMegabytes(state)}
}

func (r rig) tacit(args ...string) *exec.Cmd {
	cmd := exec.Command(r.binary, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1"), os.Stderr
	return cmd
}

// try runs a workload on so many fresh nodes, or with 0 in one process.
func (r rig) try(w workload, nodes int) (t trial, err error) {
	args := append(strings.Fields(w.command), "--out", r.out, "--no-report", "--log-level=error")
	var started []*exec.Cmd
	defer func() {
		for _, node := range started {
			err = errors.Join(err, node.Process.Signal(os.Interrupt), node.Wait())
			used := usageOf(node.ProcessState)
			t.node = usage{max(t.node.cpu, used.cpu), max(t.node.megabytes, used.megabytes)}
		}
		err = errors.Join(err, os.RemoveAll(r.out))
	}()
	for range nodes {
		node := r.tacit("node", "--listen=127.0.0.1:0")
		stdout, err := node.StdoutPipe()
		if err := errors.Join(err, node.Start()); err != nil {
			return t, err
		}
		started = append(started, node)
		var address string
		if _, err := fmt.Fscanf(stdout, "listening on %s\n", &address); err != nil {
			return t, fmt.Errorf("a node did not start: %w", err)
		}
		args = append(args, "--nodes", address)
	}
	command, began := r.tacit(args...), time.Now()
	if err := command.Run(); err != nil {
		return t, err
	}
	t.wall, t.command = time.Since(began), usageOf(command.ProcessState)
	t.table, err = os.ReadFile(filepath.Join(r.out, w.table))
	return t, err
}
