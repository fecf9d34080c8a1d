//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"strconv"
)

func (r *rig) scaleTable() {
	r.table("agents", "duration", "broadcasts", "time", "per broadcast", "peak memory")
}

func (r *rig) scaleRow(side int, duration float64, repeats int) {
	run := r.medians(repeats, r.tacit(r.workload(side, duration)+".yaml"))[0]
	c := r.counts(run)
	r.row(strconv.Itoa(c.Agents), figure(duration, " s"), strconv.Itoa(c.Broadcasts), figure(run.seconds, " s"),
		figure(1e6*run.seconds/float64(c.Broadcasts), " µs"), figure(run.megabytes, " MB"))
}

// setUp is a duration so short that a run is its set-up and first broadcasts.
const setUp = 1e-6

func scale(r *rig) {
	r.scaleTable()
	r.scaleRow(32, 20, 5)
	r.scaleRow(32, 200, 1)
	r.scaleRow(100, 20, 1)
	r.scaleRow(316, 20, 1)
	r.scaleRow(100, setUp, 3)
	r.scaleRow(316, setUp, 3)
}

func million(r *rig) {
	r.scaleTable()
	r.scaleRow(1000, setUp, 1)
	r.scaleRow(1000, 1, 1)
}

// shapes measures other models and graphs. A broadcast costs one prediction for
// its sender and one for each receiver, so that is the unit compared.
func shapes(r *rig) {
	torus := func(agents int) string { return fmt.Sprintf("graph={kind: torus, agents: %d}", agents) }
	cases := []struct {
		name      string
		overrides []string
	}{
		{"the paper's model, torus of 1,024", []string{torus(1024)}},
		{"the same, recorded in full", []string{torus(1024), "output.record=full"}},
		{"quadrotor, 12 states, torus of 256", []string{torus(256), "model={preset: quadrotor}"}},
		{"oscillator, torus of 1,024", []string{torus(1024), "model={preset: oscillator}"}},
		{"stiff: an actuator's lag at −300, torus of 64", []string{torus(64), "model={A: [[0,1,0],[0,0,1],[0,0,-300]], B: [0,0,300]}"}},
		{"stiff: a filter at −1,000,000, torus of 64", []string{torus(64), "model={A: [[0,1,0],[0,0,0],[1e6,0,-1e6]], B: [0,1,0]}"}},
		{"star, hub of degree 1,000", []string{"graph={kind: star, agents: 1001}", "duration=2", "limits.event_rate=1000000"}},
		{"scale-free, 100,000 agents", []string{"graph={kind: scale-free, agents: 100000, degree: 8}", "duration=0.2"}},
	}
	r.table("case", "broadcasts", "packets", "time", "per broadcast or packet", "against the first")
	var first float64
	for i, shape := range cases {
		run := r.medians(1, r.tacit("paper", shape.overrides...))[0]
		c := r.counts(run)
		each := 1e6 * run.seconds / float64(c.Broadcasts+c.Packets.Sent)
		if i == 0 {
			first = each
		}
		r.row(shape.name, strconv.Itoa(c.Broadcasts), strconv.Itoa(c.Packets.Sent), figure(run.seconds, " s"), figure(each, " µs"), figure(each/first, "×"))
	}
	r.table("run", "time")
	r.row("the paper's example, recorded in full, without its report", figure(1e3*r.medians(21, r.tacit("paper", "output.record=full"))[0].seconds, " ms"))
}

func cores(r *rig) {
	out := filepath.Join(r.dir, "out")
	stem := r.workload(100, 20)
	r.table("work", "1 core", "2 cores", "faster by")
	for _, work := range []struct {
		name string
		command
	}{
		{"10,000 agents, 20 ms of delay", r.tacit(stem+".yaml", "network.delay=20ms")},
		{"a sweep of 1,200 runs", command{fresh: out, args: []string{
			r.binary, "sweep", "paper", "--vary", "network.delay=0,0.02,0.05", "--seeds", "400", "--no-report", "--out", out,
		}}},
	} {
		one, two := work.command, work.command
		one.env, two.env = []string{"GOMAXPROCS=1"}, []string{"GOMAXPROCS=2"}
		times := r.medians(3, one, two)
		r.row(work.name, figure(times[0].seconds, " s"), figure(times[1].seconds, " s"), figure(times[0].seconds/times[1].seconds, "×"))
	}
}
