package protocol

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/tacit-swarm/tacit/clock"
	"github.com/tacit-swarm/tacit/dynamics"
)

// shortestStep, in seconds, is the least step that a rate may force.
const shortestStep = 2e-11

// ErrTooFast reports a rate that picoseconds cannot resolve.
var ErrTooFast = errors.New("acts within picoseconds, which is below the resolution of virtual time; rescale time")

// Params are the constants that all agents share. A zero time turns off what it times.
type Params struct {
	Delta, Mu, Nu float64
	TimeOnly      bool       // the threshold has no term in the gaps
	Period        clock.Time // broadcast at its multiples, and ignore f

	Heartbeat, Timeout clock.Time
	ResendAfter        clock.Time
	Resends            int

	EventRate    int     // more triggered broadcasts within a second halt an agent
	LargestState float64 // a larger state halts an agent

	Gauges bool // fill in Output.ErrorTerm and Output.Threshold
	Effort bool // integrate |u|²
}

// Law is the protocol for one model. It is immutable, and agents share it.
type Law struct {
	Params
	n, p int
	// m is the length of the error vector: e, and with an observer χ − x after it.
	m          int
	a, b, k, f dynamics.Sparse
	free       *dynamics.Flow // of x̃ and the gaps
	drift      *dynamics.Flow // of the error vector
	reach      []float64      // per state, how much Kx depends on it
}

// NewLaw returns the protocol for a model. It is observer-based if gains.F is set.
func NewLaw(model dynamics.Model, gains dynamics.Gains, params Params) (*Law, error) {
	law := &Law{
		Params: params, n: model.States(), p: model.Inputs(), m: model.States(),
		a: dynamics.NewSparse(model.A), b: dynamics.NewSparse(model.B), k: dynamics.NewSparse(gains.K),
		free: dynamics.NewFlow(model.A, gains.K),
	}
	law.drift = law.free
	if gains.F != nil {
		law.m, law.f = 2*law.n, dynamics.NewSparse(gains.F)
		law.drift = dynamics.NewFlow(observerDrift(model, gains.F), nil)
	}
	for i := range law.n {
		law.reach = append(law.reach, mat.Norm(gains.K.ColView(i), 2))
	}
	if _, h := law.drift.Fit(math.Inf(1), 0); !(h >= shortestStep) {
		return nil, fmt.Errorf("the model's fastest mode %w", ErrTooFast)
	}
	if params.Nu*shortestStep > dynamics.Stride {
		return nil, fmt.Errorf("nu = %g %w", params.Nu, ErrTooFast)
	}
	return law, nil
}

// observerDrift returns [A, −FC; 0, A + FC], which moves e and χ − x.
func observerDrift(model dynamics.Model, f *mat.Dense) *mat.Dense {
	var injection, against, closed, top, bottom, whole mat.Dense
	injection.Mul(f, model.C)
	against.Scale(-1, &injection)
	closed.Add(model.A, &injection)
	top.Augment(model.A, &against)
	bottom.Augment(mat.NewDense(model.States(), model.States(), nil), &closed)
	whole.Stack(&top, &bottom)
	return &whole
}

func (l *Law) observer() bool { return l.m > l.n }

// Workspace is the scratch memory of a round. The zero value is ready for use.
// Agents may share one, though not at the same time, which keeps them small
// and the memory in cache.
type Workspace struct {
	output Output
	sums   sums

	vectors, vector, spare, solver []float64
	gap                            []float64 // the series of Kd, or of Ke, row after row
	gapTerms                       int       // how many of each row of Kd matter
	square, f, wave                dynamics.Series
}

// sized returns v with the given length and arbitrary contents.
func sized[V ~[]float64](v V, length int) V {
	if length > cap(v) {
		return make(V, length, length+length/4)
	}
	return v[:length]
}
