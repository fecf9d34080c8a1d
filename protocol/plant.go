package protocol

import (
	"math"
	"slices"

	"github.com/tacit-swarm/tacit/dynamics"
)

// Condition is what the world does to an agent. A nil vector is zero.
type Condition struct {
	Push          []float64 // the constant part of w
	Effectiveness float64   // the share of u that the plant gets
	Bias          []float64 // added to what the agent measures: x, or y with an observer
	Lie           []float64 // added to the state in its packets
}

// Healthy is the condition in which an agent starts.
var Healthy = Condition{Effectiveness: 1}

// plant holds whatever sets an agent apart from the paper's.
type plant struct {
	Condition
	offset []float64
	waves  []Wave
}

func (a *Agent) effectiveness() float64 {
	if a.plant == nil {
		return 1
	}
	return a.plant.Effectiveness
}

// Impair puts the agent in a condition from now on.
func (a *Agent) Impair(condition Condition) {
	if a.plant == nil {
		a.plant = &plant{Condition: Healthy}
	}
	p := a.plant
	p.Lie = keep(p.Lie, condition.Lie)
	if same(p.Push, condition.Push) && same(p.Bias, condition.Bias) && p.Effectiveness == condition.Effectiveness {
		return
	}
	a.jump()
	if !a.law.observer() { // e is x̃ less the measured state
		e := dynamics.Series(a.drift.series)
		e.Add(1, p.Bias)
		e.Add(-1, condition.Bias)
	}
	p.Push, p.Bias = keep(p.Push, condition.Push), keep(p.Bias, condition.Bias)
	p.Effectiveness = condition.Effectiveness
}

// keep copies v into dst, or returns an empty vector if v is zero.
func keep(dst, v []float64) []float64 {
	if dynamics.Largest(v) == 0 {
		return dst[:0]
	}
	return append(dst[:0], v...)
}

func same(kept, v []float64) bool {
	return slices.Equal(kept, v) || len(kept) == 0 && dynamics.Largest(v) == 0
}

// Down says whether the agent has crashed and not restarted.
func (a *Agent) Down() bool { return a.down }

// Crash stops the agent's controller and radio. Its plant drifts on.
func (a *Agent) Crash() {
	a.jump()
	a.down, a.guard = true, idleGuard
	for j := range a.frame.links {
		a.deactivate(j)
		a.frame.links[j].unacked = false
	}
}

// Restart revives a crashed agent, with no memory of its neighbours, its
// weights or its estimate.
func (a *Agent) Restart() {
	a.jump()
	a.down = false
	a.want(Restart)
	for j := range a.frame.links {
		l := &a.frame.links[j]
		if l.seq = 0; !a.leader {
			l.c = l.C0
		}
	}
	if n := a.law.n; a.law.observer() {
		own, e, miss := a.frame.vectors[:n], a.drift.series[:n], a.drift.series[n:]
		for i := range n {
			var blank float64 // χ = 0, in the formation's coordinates
			if a.plant != nil && a.plant.offset != nil {
				blank = -a.plant.offset[i]
			}
			own[i], e[i], miss[i] = blank, 0, blank-(own[i]-e[i]-miss[i])
		}
	}
}

// disturb adds the disturbances and the sensor's bias to the forcing terms of
// the drift's series, over a step h.
func (a *Agent) disturb(h float64) {
	p, d, law := a.plant, &a.drift, a.law
	n, m := law.n, law.m
	constant := d.series[m : 2*m]
	dynamics.Series(constant[m-n:]).Add(-1, p.Push)
	switch {
	case len(p.Bias) == 0:
	case law.observer():
		law.f.MulAdd(constant, 1, p.Bias)
		law.f.MulAdd(constant[n:], -1, p.Bias)
	default:
		law.a.MulAdd(constant, 1, p.Bias)
	}
	for _, wave := range p.waves {
		a.ws.wave = a.ws.wave[:0].AppendExp(1, wave.Omega*h)
		d.series = dynamics.Zeroed(d.series, len(d.series), max(len(d.series), (len(a.ws.wave)+1)*m))
		value, slope := math.Sincos(wave.Omega*a.now.Seconds() + wave.Phase)
		for k, size := range a.ws.wave {
			dynamics.Series(d.series[(k+2)*m-n:]).Add(-size*value, wave.Amplitude)
			value, slope = slope, -value
		}
	}
}
