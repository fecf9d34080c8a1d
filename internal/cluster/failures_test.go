//go:build unix

package cluster_test

import (
	"bytes"
	"errors"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// promise is how soon the loss of a node must end a run.
const promise = 15 * time.Second

// gets sends a signal. A process runs on for a moment after SIGSTOP, so it waits for that one to act.
func (p *process) gets(signal syscall.Signal) {
	p.t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
	for waiting := signal == syscall.SIGSTOP; waiting; {
		_, err := syscall.Wait4(p.Process.Pid, nil, syscall.WUNTRACED, nil)
		if waiting = errors.Is(err, syscall.EINTR); err != nil && !waiting {
			p.t.Fatal(err)
		}
	}
}

// TestFailures mostly waits, so its cases run all at once, whatever -parallel says.
func TestFailures(t *testing.T) {
	t.Parallel()
	var cases sync.WaitGroup
	defer cases.Wait()
	run := func(name string, test func(*testing.T, syscall.Signal), signal syscall.Signal) {
		cases.Go(func() { t.Run(name, func(t *testing.T) { test(t, signal) }) })
	}
	for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "frozen": syscall.SIGSTOP} {
		run("node of a run "+name, loseNodeOfRun, signal)
		run("node of a sweep "+name, loseNodeOfSweep, signal)
		run("coordinator "+name, loseCoordinator, signal)
	}
	run("node of a run stopped", loseNodeOfRun, syscall.SIGTERM)
	run("node frozen beforehand", callFrozenNode, syscall.SIGSTOP)
	run("run interrupted", interruptRun, syscall.SIGINT)
}

func loseNodeOfRun(t *testing.T, signal syscall.Signal) {
	victim := start(t, "node", "--listen", reserve(t))
	survivor := startNodes(t, 1)[0]
	run := produce(t, endlessRun, on(survivor, victim.listens()))
	run.getsGoing()
	victim.gets(signal)
	lost := time.Now()
	run.exits(1, "error: node "+victim.address, "results up to then")
	if took := time.Since(lost); took > promise {
		t.Errorf("the run ended after %v", took)
	}
	summary := run.summary()
	if summary["status"] != "failed" || !strings.HasPrefix(summary["message"].(string), "node "+victim.address) {
		t.Errorf("the summary says %v: %v", summary["status"], summary["message"])
	}
	for _, table := range run.tables() {
		if len(run.rows(table)) < 2 {
			t.Errorf("%s is empty", table)
		}
	}
	if events := len(run.rows("events.csv")) - 1; float64(events) != summary["broadcasts"] {
		t.Errorf("%d events for %v broadcasts", events, summary["broadcasts"])
	}

	switch signal { // the same address serves again
	case syscall.SIGSTOP:
		victim.gets(syscall.SIGCONT)
	case syscall.SIGTERM:
		victim.exits(0)
		fallthrough
	default:
		<-victim.ended
		victim = start(t, "node", "--listen", victim.address).listens()
	}
	serves(t, on(survivor, victim))
}

// The victim's one slot is taken by another sweep's endless run. So it holds the
// runs that it is given, and the sweep cannot end before the signal.
func loseNodeOfSweep(t *testing.T, signal syscall.Signal) {
	victim, survivor := startNodes(t, 1, "--jobs=1", "--log-level=debug")[0], startNodes(t, 1, "--jobs=1")[0]
	endless := produce(t, append([]string{"sweep"}, endlessRun[1:]...), "--set=protocol.period=1ms", "--seeds=1", on(victim))
	victim.logs("began a run")
	args := []string{"sweep", "paper", "--set=duration=2", "--seeds=100"}
	sweep := produce(t, args, on(victim, survivor), "--log-level=info")
	sweep.logs("sweep progress")
	victim.gets(signal)
	sweep.exits(0, "node "+victim.address, "go to the others").matches(produce(t, args).exits(0))
	endless.exits(1, "no worker is left: node "+victim.address, "the same command goes on")
}

func loseCoordinator(t *testing.T, signal syscall.Signal) {
	nodes := startNodes(t, 2)
	run := produce(t, endlessRun, on(nodes...))
	run.getsGoing()
	run.gets(signal)
	for _, node := range nodes {
		node.logs("dropped the work of the coordinator") // which it says once every agent has stopped
	}
	serves(t, on(nodes...))
	if signal == syscall.SIGSTOP {
		run.gets(syscall.SIGCONT)
		run.exits(1, "error: the coordinator at")
	}
}

func callFrozenNode(t *testing.T, signal syscall.Signal) {
	node := startNodes(t, 1)[0]
	node.gets(signal)
	produce(t, shortRun, on(node)).exits(1, "node "+node.address+" has not answered")
}

func interruptRun(t *testing.T, signal syscall.Signal) {
	nodes := startNodes(t, 2)
	run := produce(t, endlessRun, on(nodes...))
	run.getsGoing()
	run.gets(signal)
	if summary := run.exits(130).summary(); summary["status"] != "interrupted" || !bytes.HasSuffix(run.file("events.csv"), []byte("\n")) {
		t.Errorf("the summary says %v", summary["status"])
	}
	for _, node := range nodes {
		node.logs("finished for the coordinator")
	}
}
