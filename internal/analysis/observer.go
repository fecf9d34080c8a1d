package analysis

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tacit-swarm/tacit/actors"
	"github.com/tacit-swarm/tacit/configs"
)

const roundoff = 1e-13

// Observer analyses one run.
type Observer struct {
	s           *configs.Scenario
	convergence *convergence
}

// New returns an observer for a run of s.
func New(s *configs.Scenario) *Observer { return &Observer{s: s, convergence: newConvergence(s)} }

// Detail returns the records that the observer needs.
func (o *Observer) Detail() actors.Detail { return actors.Detail{} }

// Observe takes the next stretch of the run.
func (o *Observer) Observe(records *actors.Records) {
	for i := range records.Samples {
		o.sample(&records.Samples[i])
	}
}

func (o *Observer) sample(sample *actors.Sample) {
	if o.convergence.last < 0 {
		o.convergence.start(sample.ConsensusError, floats.Norm(sample.States, math.Inf(1)))
	}
	o.convergence.observe(sample)
}

// Finish returns the findings of the run that ended with the given result.
func (o *Observer) Finish(result *actors.Result) Findings {
	f := Findings{Guarantees: []Guarantee{}}
	if len(result.Final.States) > 0 {
		if result.Final.Time > o.convergence.last {
			o.sample(&result.Final)
		}
		healthy := healthyAt(o.s, result.Time)
		f.HealthyError, f.FaultyAgents = healthy.error(&result.Final), healthy.faulty
	}
	o.convergence.finish(result, &f)
	return f
}
