//go:build unix

// Command cluster measures what nodes gain and cost, and prints the table of
// docs/cluster.md. Run it from the root of a checkout, on an idle machine:
//
//	go run ./bench/cluster
//
// Every process gets one core's worth of Go scheduler, so that on one machine a
// node stands for a machine of one core. The set-ups of a case take turns, so a
// change in the machine's speed meets them alike, and must give the same bytes.
package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// workload is a command, the table that must not depend on where it runs, and
// the numbers of nodes to try beside none.
type workload struct {
	name, command, table string
	nodes                []int
}

var workloads = []workload{
	{"Sweep of 1,000 runs", "sweep paper --seeds=1000", "runs.csv", []int{2}},
	{"1,024 agents, no delay, 5 s", "run torus --set=duration=5", "agents.csv", []int{2}},
	{
		"10,000 agents, 20 ms delay, 3 s",
		"run torus --set=graph.agents=10000 --set=network.delay=20ms --set=duration=3", "agents.csv", []int{2},
	},
	{
		"1,024 quadrotors, 20 ms delay, 2 s",
		"run torus --set=network.delay=20ms --set=duration=2 --set=model.preset=quadrotor", "agents.csv", []int{2},
	},
	{
		"250,000 agents, 20 ms delay, 0.1 s",
		"run torus --set=graph.agents=250000 --set=network.delay=20ms --set=duration=0.1", "agents.csv", []int{2, 4},
	},
}

func main() {
	repeats := flag.Int("repeats", 3, "take the median of `N` trials")
	only := flag.String("only", "", "measure only the cases whose name holds `TEXT`")
	flag.Parse()
	if err := measure(max(1, *repeats), *only); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func measure(repeats int, only string) error {
	dir, err := os.MkdirTemp("", "tacit-cluster-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // scratch
	r := rig{binary: filepath.Join(dir, "tacit"), out: filepath.Join(dir, "out")}
	if output, err := exec.Command("go", "build", "-o", r.binary, "./cmd/tacit").CombinedOutput(); err != nil {
		return fmt.Errorf("building tacit: %w\n%s", err, output)
	}
	fmt.Printf("%s, %s/%s, %d cores, median of %d\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), repeats)
	fmt.Println("| Case | Nodes | Wall time | Speed-up | Command: CPU, memory | Largest node: CPU, memory |\n|---|---|---|---|---|---|")
	for _, w := range workloads {
		if !strings.Contains(w.name, only) {
			continue
		}
		if err := r.compare(w, repeats); err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return nil
}

// compare prints a workload's rows.
func (r rig) compare(w workload, repeats int) error {
	setups := append([]int{0}, w.nodes...)
	trials := make([][]trial, len(setups))
	for range repeats {
		for i, nodes := range setups {
			t, err := r.try(w, nodes)
			if err != nil {
				return err
			}
			if trials[i] = append(trials[i], t); !bytes.Equal(t.table, trials[0][0].table) {
				return fmt.Errorf("%s differs on %d nodes", w.table, nodes)
			}
		}
	}
	alone := median(trials[0])
	fmt.Printf("| %s | none | %.2f s | | %s | |\n", w.name, alone.wall.Seconds(), alone.command)
	for i, nodes := range w.nodes {
		t := median(trials[i+1])
		speedUp := strconv.FormatFloat(alone.wall.Seconds()/t.wall.Seconds(), 'f', 2, 64)
		fmt.Printf("| | %d | %.2f s | %s | %s | %s |\n", nodes, t.wall.Seconds(), speedUp, t.command, t.node)
	}
	return nil
}

func median(trials []trial) trial {
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Compare(a.wall, b.wall) })
	return trials[len(trials)/2]
}
