package dynamics

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestDesignReproducesThePaper(t *testing.T) {
	model, _, err := Preset("triple-integrator", 0)
	if err != nil {
		t.Fatal(err)
	}
	gains, err := Design(model, true)
	if err != nil {
		t.Fatal(err)
	}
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
