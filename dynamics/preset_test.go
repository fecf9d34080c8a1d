package dynamics

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestPresets(t *testing.T) {
	for _, c := range []struct {
		name                          string
		dims, states, inputs, outputs int
		position, restful             []int // restful: an offset there needs no input
	}{
		{"single-integrator", 0, 1, 1, 1, []int{0}, []int{0}},
		{"single-integrator", 3, 3, 3, 3, []int{0, 1, 2}, []int{0, 1, 2}},
		{"double-integrator", 2, 4, 2, 2, []int{0, 1}, []int{0, 1}},
		{"triple-integrator", 3, 9, 3, 3, []int{0, 1, 2}, []int{0, 1, 2}},
		{"oscillator", 0, 2, 1, 1, []int{0}, nil},
		{"spacecraft", 0, 6, 3, 3, []int{0, 1, 2}, []int{0}},
		{"quadrotor", 0, 12, 4, 4, []int{0, 1, 2}, []int{0, 1, 2, 8}},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, position, err := Preset(c.name, c.dims)
			if err != nil || !slices.Contains(Presets(), c.name) {
				t.Fatal("not a preset:", err)
			}
			if m.States() != c.states || m.Inputs() != c.inputs || m.Outputs() != c.outputs || !slices.Equal(position, c.position) {
				t.Errorf("%d states, %d inputs, %d outputs, position %v", m.States(), m.Inputs(), m.Outputs(), position)
			}
			for state := range c.states {
				if restful := mat.Norm(m.A.ColView(state), 1) == 0; restful != slices.Contains(c.restful, state) {
					t.Errorf("state %d: A·offset = 0 is %v", state, restful)
				}
			}
			gains := mustDesign(t, m, true)
			checkStable(t, m.A, m.B, gains.K)
			checkStable(t, m.A, gains.F, m.C)
		})
	}
}

// A craft that starts 1 km higher, at rest in the rotating frame, is back at that
// height one orbit later, and 12π km behind.
func TestSpacecraftFallsBehindOnAHigherOrbit(t *testing.T) {
	var orbit mat.Dense
	orbit.Scale(2*math.Pi, spacecraft().A)
	orbit.Exp(mat.DenseCopyOf(&orbit))
	if got := orbit.ColView(1); !mat.EqualApprox(got, mat.NewVecDense(6, []float64{-12 * math.Pi, 1, 0, 0, 0, 0}), 1e-12) {
		t.Errorf("after one orbit: %v", mat.Formatted(got.T()))
	}
}

func TestUncoupledAxesHaveExactlyZeroGains(t *testing.T) {
	k := mustDesign(t, quadrotor(), false).K
	for input, states := range [][]int{{2, 5}, {1, 4, 6, 9}, {0, 3, 7, 10}, {8, 11}} {
		for state, gain := range k.RawRowView(input) {
			if (gain != 0) != slices.Contains(states, state) || (gain == 0 && math.Signbit(gain)) {
				t.Errorf("K[%d][%d] = %g", input, state, gain)
			}
		}
	}
}

func TestPresetRefusals(t *testing.T) {
	for name, dims := range map[string]int{"blimp": 0, "quadrotor": 2, "double-integrator": 4, "single-integrator": -1} {
		if _, _, err := Preset(name, dims); err == nil {
			t.Errorf("%s with dims %d was accepted", name, dims)
		}
	}
}
