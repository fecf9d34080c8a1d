package dynamics

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestDesignReproducesThePaper(t *testing.T) {
	model, _, err := Preset("triple-integrator", 0)
	if err != nil {
		t.Fatal(err)
	}
	gains := mustDesign(t, model, true)
	const s = 1 + math.Sqrt2
	for name, c := range map[string]struct{ got, want *mat.Dense }{
		"P":     {gains.P, mat.NewDense(3, 3, []float64{s, s, 1, s, 2 * s, s, 1, s, s})},
		"K":     {gains.K, mat.NewDense(1, 3, []float64{-1, -s, -s})},
		"Gamma": {gains.Gamma, mat.NewDense(3, 3, []float64{1, s, s, s, s * s, s * s, s, s * s, s * s})},
		"F":     {gains.F, mat.NewDense(3, 1, []float64{-s, -s, -1})},
	} {
		if !mat.EqualApprox(c.got, c.want, 4e-16) {
			t.Errorf("%s = %v, want %v", name, mat.Formatted(c.got), mat.Formatted(c.want))
		}
	}
}

func checkStable(t *testing.T, a *mat.Dense, left, right mat.Matrix) {
	t.Helper()
	var closed mat.Dense
	closed.Mul(left, right)
	closed.Add(&closed, a)
	var eigen mat.Eigen
	if !eigen.Factorize(&closed, mat.EigenNone) || slices.ContainsFunc(eigen.Values(nil), func(z complex128) bool { return real(z) >= 0 }) {
		t.Errorf("the closed loop has the eigenvalues %v", eigen.Values(nil))
	}
}

func TestDesignSolvesHardModels(t *testing.T) {
	for _, family := range modelFamilies {
		t.Run(family.name, func(t *testing.T) {
			for seed := range 24 {
				m := family.generate(sourceFor(seed), []int{4, 6, 12}[seed%3])
				p := mustDesign(t, m, false).P
				if residual := exactResidual(m, p); residual > 1e-14 {
					t.Errorf("seed %d: the residual is %g", seed, residual)
				}
				// Of all solutions, only the stabilizing one is positive.
				normal := mat.NewSymDense(m.States(), nil)
				for i := range m.States() {
					for j := range i + 1 {
						normal.SetSym(i, j, p.At(i, j)/diagonalScale(p, i, j))
					}
				}
				var eigen mat.EigenSym
				if !mat.Equal(p, p.T()) || !eigen.Factorize(normal, false) || eigen.Values(nil)[0] < -1e-14 {
					t.Errorf("seed %d: P is not symmetric and positive", seed)
				}
			}
		})
	}
}

// A double integrator with the input gain b has K = −[1, √(1 + 2/b)], and the
// scalar model has K = −(a + √(a² + b²))/b.
func TestDesignMatchesClosedFormsAtEveryScale(t *testing.T) {
	for exponent := -12; exponent <= 12; exponent++ {
		b := math.Pow10(exponent)
		m := integrators(2, 1)
		m.B.Scale(b, m.B)
		if off := relativeDistance(mustDesign(t, m, false).K, denseOf([][]float64{{-1, -math.Sqrt(1 + 2/b)}})); off > 1e-15 {
			t.Errorf("double integrator, b = %g: K is off by %g", b, off)
		}
		for _, a := range []float64{0, 1e-9, 1, 1e9} {
			k := mustDesign(t, Model{A: denseOf([][]float64{{a}}), B: denseOf([][]float64{{b}})}, false).K.At(0, 0)
			if want := -(a + math.Hypot(a, b)) / b; math.Abs(k/want-1) > 1e-15 {
				t.Errorf("a = %g, b = %g: K = %g, want %g", a, b, k, want)
			}
		}
	}
}

func TestStableModelNeedsNoInput(t *testing.T) {
	gains := mustDesign(t, Model{A: denseOf([][]float64{{-2}}), B: denseOf([][]float64{{0}})}, false)
	if gains.P.At(0, 0) != 0.25 || gains.K.At(0, 0) != 0 || gains.F != nil {
		t.Errorf("P = %v, K = %v, F = %v", gains.P, gains.K, gains.F)
	}
}

func checkRefused(t *testing.T, m Model, matrix string, want complex128) {
	t.Helper()
	_, err := Design(m, matrix == "C")
	mode, ok := errors.AsType[*ModeError](err)
	if !ok || mode.Matrix != matrix || cmplx.Abs(mode.Eigenvalue-want) > 1e-6 {
		t.Errorf("got %v, want the eigenvalue %v blamed on %s", err, want, matrix)
	}
}

func TestDesignNamesTheModeAtFault(t *testing.T) {
	type rows = [][]float64
	for name, c := range map[string]struct {
		a, b rows
		want complex128
	}{
		"no input":                 {rows{{0}}, rows{{0}}, 0},
		"input on the position":    {rows{{0, 1}, {0, 0}}, rows{{1}, {0}}, 0},
		"twins on one input":       {rows{{3, 0}, {0, 3}}, rows{{1}, {1}}, 3},
		"worst of several":         {rows{{-1, 0, 0}, {0, 2, 0}, {0, 0, 5}}, rows{{0}, {0}, {1}}, 2},
		"two beside a fast mode":   {rows{{0, 0, 0}, {0, 1, 0}, {0, 0, -1e6}}, rows{{0}, {0}, {1e6}}, 1},
		"oscillator out of reach":  {rows{{0, 2, 0}, {-2, 0, 0}, {1, 0, 0}}, rows{{0}, {0}, {1}}, 2i},
		"momentum of a pair":       {rows{{-0.1, 0.1}, {0.3, -0.3}}, rows{{0.1}, {-0.3}}, 0},
		"beside a very weak input": {rows{{1, 0}, {0, 0.5}}, rows{{1e-12}, {0}}, 0.5},
	} {
		t.Run(name, func(t *testing.T) {
			a, b := denseOf(c.a), denseOf(c.b)
			checkRefused(t, Model{A: a, B: b}, "B", c.want)
			checkRefused(t, Model{A: mat.DenseCopyOf(a.T()), B: integrators(1, len(c.a)).B, C: mat.DenseCopyOf(b.T())}, "C", c.want)
		})
	}
}

// Rounding in a change of basis leaves every mode slightly controllable.
func TestDesignIsNotFooledByRounding(t *testing.T) {
	for want, block := range map[complex128][][]float64{
		2: {{2}}, 1e-6: {{1e-6}}, 0: {{0, 1, 0}, {0, 0, 1}, {0, 0, 0}}, 1: {{1, 1}, {0, 1}}, 3i: {{0, 3}, {-3, 0}},
	} {
		for seed := range 40 {
			checkRefused(t, sourceFor(seed).hiding(4+seed%8, denseOf(block), 0), "B", want)
		}
	}
}

func TestDesignRefusesMalformedModels(t *testing.T) {
	good := integrators(2, 1)
	for want, m := range map[string]Model{
		"needs the matrices":    {A: good.A},
		"must be square":        {A: good.C, B: good.B},
		"B has 1 rows":          {A: good.A, B: good.C},
		"needs the output":      {A: good.A, B: good.B},
		"C has 1 columns":       {A: good.A, B: good.B, C: good.B},
		"the limit is 200":      integrators(1, MaxStates+1),
		"A and B must be a":     {A: good.A, B: denseOf([][]float64{{0}, {math.NaN()}})},
		"C must be a finite":    {A: good.A, B: good.B, C: denseOf([][]float64{{math.Inf(1), 0}})},
		"too ill-conditioned":   {A: good.A, B: denseOf([][]float64{{0}, {1e200}}), C: good.C},
		"eigenvalue 0 does not": {A: good.A, B: good.B, C: denseOf([][]float64{{0, 1}})},
	} {
		if _, err := Design(m, true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
