package dynamics

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/tacit-swarm/tacit/internal/draw"
)

// modelSource draws the models on which the design is tried.
type modelSource struct{ draw.Stream }

var modelFamilies = []struct {
	name     string
	generate func(s *modelSource, n int) Model
}{
	{"dense", (*modelSource).dense},
	{"flexible structure", (*modelSource).flexible},
	{"stiff chain", (*modelSource).stiffChain},
	{"heat equation", (*modelSource).heat},
	{"Jordan blocks", (*modelSource).jordan},
	{"uneven inputs", (*modelSource).unevenInputs},
	{"units 1e±3", func(s *modelSource, n int) Model { return s.inUnits(s.dense(n), 3) }},
	{"units 1e±6", func(s *modelSource, n int) Model { return s.inUnits(s.dense(n), 6) }},
	{"A and B times 1e±6", func(s *modelSource, n int) Model {
		m := s.dense(n)
		m.A.Scale(s.power(-6, 6), m.A)
		m.B.Scale(s.power(-6, 6), m.B)
		return m
	}},
	{"uncontrollable stable mode", func(s *modelSource, n int) Model {
		return s.hiding(n, mat.NewDense(2, 2, []float64{-1e-3, 1, 0, -1e-3}), 0)
	}},
	{"barely stabilizable", func(s *modelSource, n int) Model {
		return s.hiding(n, mat.NewDense(1, 1, []float64{0.5}), s.power(-7, -3))
	}},
}

func sourceFor(seed int) *modelSource { return &modelSource{draw.New(uint64(seed), "model")} }

func (s *modelSource) power(low, high float64) float64 { return math.Pow(10, s.Between(low, high)) }

func (s *modelSource) uniform(rows, columns int, size float64) *mat.Dense {
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(_, _ int, _ float64) float64 { return s.Between(-size, size) }, m)
	return m
}

// dense has about half of its modes unstable, and an input for every four states.
func (s *modelSource) dense(n int) Model {
	return Model{A: s.uniform(n, n, math.Sqrt(3/float64(n))), B: s.uniform(n, max(1, n/4), 2)}
}

// flexible has a rigid body and lightly damped modes from 1 to 1000 rad/s.
func (s *modelSource) flexible(n int) Model {
	m := Model{A: mat.NewDense(n, n, nil), B: mat.NewDense(n, 3, nil)}
	damping := s.power(-4, -2)
	for i := 0; i < n; i += 2 {
		omega := float64(min(i, 1)) * math.Pow(1000, float64(i)/float64(n-2)) * s.Between(0.9, 1.1)
		m.A.Set(i, i+1, 1)
		m.A.Set(i+1, i, -omega*omega)
		m.A.Set(i+1, i+1, -2*damping*omega)
		m.B.SetRow(i+1, s.uniform(1, 3, 1).RawRowView(0))
	}
	return m
}

// stiffChain is an integrator behind lags from 0.01 to 1e6 rad/s.
func (s *modelSource) stiffChain(n int) Model {
	m := Model{A: mat.NewDense(n, n, nil), B: mat.NewDense(n, 1, nil)}
	rate := 1.0
	for i := 1; i < n; i++ {
		m.A.Set(i-1, i, rate)
		rate = 0.01 * math.Pow(1e8, float64(i-1)/float64(n-2)) * s.Between(0.9, 1.1)
		m.A.Set(i, i, -rate)
	}
	m.B.Set(n-1, 0, rate)
	return m
}

// heat is an insulated rod, heated at one end.
func (s *modelSource) heat(n int) Model {
	m := Model{A: mat.NewDense(n, n, nil), B: mat.NewDense(n, 1, nil)}
	for i := 1; i < n; i++ {
		conductance := float64(n*n) * s.Between(0.5, 2)
		m.A.Set(i, i-1, conductance)
		m.A.Set(i-1, i, conductance)
		m.A.Set(i, i, -conductance)
		m.A.Set(i-1, i-1, m.A.At(i-1, i-1)-conductance)
	}
	m.B.Set(0, 0, float64(n))
	return m
}

// jordan is chains of up to five integrators in a random basis.
func (s *modelSource) jordan(n int) Model {
	order := min(n, 5)
	return s.rotated(integrators(order, n/order))
}

// unevenInputs has columns of B from 1e-6 to 1e6 in size, and one of zeros.
func (s *modelSource) unevenInputs(n int) Model {
	m := s.dense(n)
	ordinary := m.Inputs()
	sizes := s.uniform(1, 2*ordinary+1, 6).RawRowView(0)
	m.B = s.uniform(n, len(sizes), 2)
	m.B.Apply(func(_, j int, v float64) float64 {
		if j < ordinary {
			return v
		}
		return v * float64(min(j-ordinary, 1)) * math.Pow(10, sizes[j])
	}, m.B)
	return m
}

func (s *modelSource) inUnits(m Model, decades float64) Model {
	unit := s.uniform(1, m.States(), decades).RawRowView(0)
	m.A.Apply(func(i, j int, v float64) float64 { return v * math.Pow(10, unit[i]-unit[j]) }, m.A)
	m.B.Apply(func(i, _ int, v float64) float64 { return v * math.Pow(10, unit[i]) }, m.B)
	return m
}

// hiding returns a model with the modes of block, on which the inputs act with
// the given strength, in a basis that does not show them.
func (s *modelSource) hiding(n int, block *mat.Dense, strength float64) Model {
	m := s.dense(n)
	size, _ := block.Dims()
	for i := range size {
		row := m.A.RawRowView(n - size + i)
		clear(row)
		copy(row[n-size:], block.RawRowView(i))
		for j := range m.Inputs() {
			m.B.Set(n-size+i, j, strength*m.B.At(n-size+i, j))
		}
	}
	return s.rotated(m)
}

func (s *modelSource) rotated(m Model) Model {
	var qr mat.QR
	var q, a, b mat.Dense
	qr.Factorize(s.uniform(m.States(), m.States(), 1))
	qr.QTo(&q)
	a.Product(&q, m.A, q.T())
	b.Mul(&q, m.B)
	return Model{A: &a, B: &b}
}
