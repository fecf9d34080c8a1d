package dynamics

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// lagged is a double integrator behind a first-order lag with the given pole.
func lagged(pole float64) *mat.Dense {
	return mat.NewDense(3, 3, []float64{0, 1, 0, 0, 0, 1, 0, 0, -pole})
}

func firstState(n int) *mat.Dense {
	k := mat.NewDense(1, n, nil)
	k.Set(0, 0, 1)
	return k
}

func TestCarryMatchesClosedForms(t *testing.T) {
	lag := func(p, t float64) []float64 {
		gone := -math.Expm1(-p * t)
		return []float64{1 + t + t/p - gone/p/p, 1 + gone/p, 1 - gone}
	}
	for _, test := range []struct {
		name string
		a    *mat.Dense
		want func(t float64) []float64 // from all ones
	}{
		{"zero", mat.NewDense(1, 1, nil), func(float64) []float64 { return []float64{1} }},
		{"nilpotent", lagged(0), func(t float64) []float64 { return []float64{1 + t + t*t/2, 1 + t, 1} }},
		{"unstable", mat.NewDense(1, 1, []float64{0.2}), func(t float64) []float64 { return []float64{math.Exp(0.2 * t)} }},
		{"badly scaled oscillator", mat.NewDense(2, 2, []float64{0, 1e8, -1e-8, 0}), func(t float64) []float64 {
			return []float64{math.Cos(t) + 1e8*math.Sin(t), math.Cos(t) - 1e-8*math.Sin(t)}
		}},
		{"stiff", lagged(300), func(t float64) []float64 { return lag(300, t) }},
		{"very stiff", lagged(1e9), func(t float64) []float64 { return lag(1e9, t) }},
	} {
		n, _ := test.a.Dims()
		flow := NewFlow(test.a, firstState(n))
		for _, time := range []float64{0, 1e-9, 0.013, 1, 100} {
			got := slices.Repeat([]float64{1}, n)
			flow.Carry(got, time, make([]float64, n))
			for i, want := range test.want(time) {
				if math.Abs(got[i]-want) > 1e-13*max(1, math.Abs(want)) {
					t.Errorf("%s at %v: v%d = %v, want %v", test.name, time, i+1, got[i], want)
				}
			}
		}
	}
}

// With g = (0, 0, p·t²) and v(0) = 0, the lag's output is t² − 2t/p + 2(1 − e^{−pt})/p².
func TestSolveFollowsAForcedStiffModelInFewSteps(t *testing.T) {
	for _, pole := range []float64{3, 300, 1e5, 1e9} {
		flow, v, steps := NewFlow(lagged(pole), nil), make([]float64, 3), 0
		var scratch []float64
		for now := 0.0; now < 2; steps++ {
			mode, h := flow.Fit(2-now, now)
			series := append(slices.Clone(v), 0, 0, pole*now*now, 0, 0, 2*pole*now*h, 0, 0, pole*h*h)
			Evaluate(v, mode.Solve(series, h, &scratch), 1)
			now += h
		}
		lost := -2 * math.Expm1(-2*pole) / pole / pole
		want := []float64{8.0/3 - 4/pole + 4/pole/pole - lost/pole, 4 - 4/pole + lost}
		if math.Abs(v[1]-want[0]) > 1e-13 || math.Abs(v[2]-want[1]) > 1e-13 || steps > 40 {
			t.Errorf("pole %g: got %v in %d steps, want %v", pole, v[1:], steps, want)
		}
	}
}

func TestOutputIsTheSeriesOfKTimesTheFlow(t *testing.T) {
	a := mat.NewDense(2, 2, []float64{0, 3, -3, 0})
	mode, h := NewFlow(a, firstState(2)).Fit(10, 0)
	series := make(Series, mode.Terms(h)[0])
	mode.Output(series, []float64{1, 2}, h)
	for _, s := range []float64{0, 0.3, 1} {
		if got, want := series.At(s), math.Cos(3*h*s)+2*math.Sin(3*h*s); math.Abs(got-want) > 2e-15 {
			t.Errorf("at %v: got %v, want %v", s, got, want)
		}
	}
}
