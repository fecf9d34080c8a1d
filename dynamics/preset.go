package dynamics

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// Presets returns the names that [Preset] knows.
func Presets() []string {
	return []string{"single-integrator", "double-integrator", "triple-integrator", "oscillator", "spacecraft", "quadrotor"}
}

// Preset returns a built-in model, which is controllable and observable, and
// the indices of its states that are coordinates in space. The integrators move
// in dims dimensions, from 1 to 3, and 0 means 1. The others take only 0.
func Preset(name string, dims int) (model Model, position []int, err error) {
	if order := slices.Index(Presets()[:3], name) + 1; order > 0 {
		if dims < 0 || dims > 3 {
			return Model{}, nil, fmt.Errorf("dims is %d, but must be 1, 2 or 3", dims)
		}
		dims = max(dims, 1)
		return integrators(order, dims), []int{0, 1, 2}[:dims], nil
	}
	switch name {
	case "oscillator":
		model, position = oscillator(), []int{0}
	case "spacecraft":
		model, position = spacecraft(), []int{0, 1, 2}
	case "quadrotor":
		model, position = quadrotor(), []int{0, 1, 2}
	default:
		return Model{}, nil, fmt.Errorf("there is no preset %q; choose one of %s", name, strings.Join(Presets(), ", "))
	}
	if dims != 0 {
		return Model{}, nil, fmt.Errorf("only the integrators take dims; remove it for the %s", name)
	}
	return model, position, nil
}

func zeroModel(states, inputs, outputs int) Model {
	return Model{A: mat.NewDense(states, states, nil), B: mat.NewDense(states, inputs, nil), C: mat.NewDense(outputs, states, nil)}
}

// integrators returns a chain of the given order along each axis. The states are
// all positions, then all velocities, then all accelerations.
func integrators(order, dims int) Model {
	n := order * dims
	m := zeroModel(n, dims, dims)
	for i := range n - dims {
		m.A.Set(i, i+dims, 1)
	}
	for axis := range dims {
		m.B.Set(n-dims+axis, axis, 1)
		m.C.Set(axis, axis, 1)
	}
	return m
}

// oscillator returns an undamped mass on a spring, at 1 rad/s.
func oscillator() Model {
	m := integrators(2, 1)
	m.A.Set(1, 0, -1)
	return m
}

// spacecraft returns the Clohessy-Wiltshire equations of motion near a circular
// orbit. The unit of time is a radian of that orbit, so the mean motion is 1.
// Along-track comes first, as the one axis on which an offset needs no thrust.
func spacecraft() Model {
	const along, radial, cross, rate = 0, 1, 2, 3
	m := integrators(2, 3)
	m.A.Set(rate+along, rate+radial, -2)
	m.A.Set(rate+radial, radial, 3)
	m.A.Set(rate+radial, rate+along, 2)
	m.A.Set(rate+cross, cross, -1)
	return m
}

// quadrotor returns the linearisation about hover, in SI units with z up. The
// inputs are thrust beyond the weight, per mass, and the three torques, per
// moment of inertia, so the model fits any airframe.
func quadrotor() Model {
	const gravity = 9.81
	const x, y, z, roll, pitch, yaw, rate = 0, 1, 2, 6, 7, 8, 3
	m := zeroModel(12, 4, 4)
	for _, state := range []int{x, y, z, roll, pitch, yaw} {
		m.A.Set(state, state+rate, 1)
	}
	m.A.Set(rate+x, pitch, gravity)
	m.A.Set(rate+y, roll, -gravity)
	for input, state := range []int{z, roll, pitch, yaw} {
		m.B.Set(rate+state, input, 1)
	}
	for output, state := range []int{x, y, z, yaw} {
		m.C.Set(output, state, 1)
	}
	return m
}
