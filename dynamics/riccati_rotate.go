package dynamics

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// solveRotated is for a gain so large that A drowns in A + BK, as with very
// strong inputs or a mode that they barely reach. In the staircase basis, what is
// large and what is small fall on different states, and balancing can part them.
// An orthogonal change of basis leaves the equation's form as it is.
func (r riccati) solveRotated() (p, k *mat.Dense, ok bool) {
	q := staircaseBasis(r.a, r.b)
	rotate := func(q, a, b *mat.Dense) (qaq, qb *mat.Dense) {
		qaq, qb = new(mat.Dense), new(mat.Dense)
		qaq.Product(q, a, q.T())
		qb.Mul(q, b)
		return qaq, qb
	}
	rotated := riccati{tolerance: maxRotationEffect}
	rotated.a, rotated.b = rotate(q, r.a, r.b)
	rotated.aScale, rotated.bScale = rotate(magnitudes(q), magnitudes(r.a), magnitudes(r.b))
	if p, k, ok = rotated.solveAsGiven(); !ok {
		return nil, nil, false
	}
	var back, gain mat.Dense
	back.Product(q.T(), p, q)
	p.Apply(func(i, j int, v float64) float64 { return (v + back.At(j, i)) / 2 }, &back)
	gain.Mul(k, q)
	return p, &gain, true
}

func magnitudes(m *mat.Dense) *mat.Dense {
	var abs mat.Dense
	abs.Apply(func(_, _ int, v float64) float64 { return math.Abs(v) }, m)
	return &abs
}

// staircaseBasis returns orthonormal rows that span B, then AB, A²B and so on,
// then whatever those do not reach.
func staircaseBasis(a, b *mat.Dense) *mat.Dense {
	n, inputs := b.Dims()
	q := mat.NewDense(n, n, nil)
	rows := 0
	extend := func(v []float64) {
		before := floats.Norm(v, 2)
		for range 2 { // one pass of Gram-Schmidt leaves too much behind
			for i := range rows {
				floats.AddScaled(v, -floats.Dot(v, q.RawRowView(i)), q.RawRowView(i))
			}
		}
		if after := floats.Norm(v, 2); rows < n && after > 1e-13*before {
			floats.ScaleTo(q.RawRowView(rows), 1/after, v)
			rows++
		}
	}
	for j := range inputs {
		extend(mat.Col(nil, j, b))
	}
	for i := range n { // a row that is still zero adds nothing
		image := mat.NewVecDense(n, nil)
		image.MulVec(a, q.RowView(i))
		extend(image.RawVector().Data)
	}
	for i := range n {
		axis := make([]float64, n)
		axis[i] = 1
		extend(axis)
	}
	return q
}
