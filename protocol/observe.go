package protocol

import (
	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/dynamics"
)

// The methods in this file look at an agent without changing it. Their time t
// must lie between the last round and Next, both included.

// State sets x to the plant's state at t and, if it is not nil, estimate to χ.
func (a *Agent) State(t clock.Time, ws *Workspace, x, estimate []float64) {
	n := a.law.n
	e := a.errorAt(t, ws)
	a.frame.carry(x[:n], t)
	state := dynamics.Series(x[:n])
	state.Add(-1, e[:n])
	if a.plant != nil {
		state.Add(1, a.plant.offset)
	}
	if a.law.observer() {
		copy(estimate, state)
		state.Add(-1, e[n:])
	} else if a.plant != nil {
		state.Add(-1, a.plant.Bias)
	}
}

func (a *Agent) errorAt(t clock.Time, ws *Workspace) []float64 {
	ws.vector = sized(ws.vector, a.law.m)
	dynamics.Evaluate(ws.vector, a.drift.series, a.drift.fraction(t))
	return ws.vector
}

// Link returns the weight and the state of link j at t.
func (a *Agent) Link(t clock.Time, j int) (c float64, state LinkState) {
	return a.frame.weightAt(j, t), a.frame.links[j].state
}

// Inspect returns the two sides of f = errorTerm − threshold at t and, if input
// is not nil, sets it to u. It works from the definitions, not from the series
// in which the agent looks for roots.
func (a *Agent) Inspect(t clock.Time, ws *Workspace, input []float64) (errorTerm, threshold float64) {
	f, law := &a.frame, a.law
	ws.vectors, ws.spare = sized(ws.vectors, len(f.vectors)), sized(ws.spare, law.p)
	f.carry(ws.vectors, t)
	clear(input)
	gain, threshold := 0.0, a.threshold(t)
	for j := range f.links {
		if f.links[j].state == LinkActive {
			c := f.weightAt(j, t)
			g, h := f.links[j].factors(law)
			gain += g * (1 + law.Delta*c)
			threshold += h * law.quadratic(ws.vectors[(j+1)*law.n:], ws.spare)
			dynamics.Series(input).Add(c, ws.spare)
		}
	}
	return gain * law.quadratic(a.errorAt(t, ws), ws.spare), threshold
}

// quadratic returns vᵀΓv, and leaves Kv in image.
func (l *Law) quadratic(v, image []float64) float64 {
	clear(image)
	l.k.MulAdd(image, 1, v)
	var sum float64
	for _, z := range image {
		sum += z * z
	}
	return sum
}

// Totals sums up an agent's past.
type Totals struct {
	Effort     float64    // ∫|u|²dt, with Params.Effort
	PeakWeight float64    // the largest weight at any round, or now
	FloorFrom  clock.Time // since when its threshold is held, or clock.Never
}

// Totals returns them up to t.
func (a *Agent) Totals(t clock.Time) Totals {
	totals := Totals{Effort: a.drift.spent(t), PeakWeight: a.frame.peak, FloorFrom: a.drift.floorFrom}
	for j := range a.frame.links {
		if l := &a.frame.links[j]; l.state != LinkUnborn && !a.leader {
			totals.PeakWeight = max(totals.PeakWeight, l.C0, a.frame.weightAt(j, t))
		}
	}
	return totals
}
