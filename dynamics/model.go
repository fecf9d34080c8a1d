package dynamics

import "gonum.org/v1/gonum/mat"

// Model is the agent dx/dt = Ax + Bu, y = Cx. C is nil when no output is given.
type Model struct {
	A, B, C *mat.Dense
}

// States returns n, the length of x.
func (m Model) States() int { return m.A.RawMatrix().Rows }

// Inputs returns p, the length of u.
func (m Model) Inputs() int { return m.B.RawMatrix().Cols }

// Outputs returns q, the length of y, which is 0 without C.
func (m Model) Outputs() int {
	if m.C == nil {
		return 0
	}
	return m.C.RawMatrix().Rows
}

// Gains is the paper's design for a model: P solves PA + AᵀP − PBBᵀP + I = 0,
// K = −BᵀP and Γ = KᵀK. With an observer F = −P̃Cᵀ, where P̃ solves the dual
// equation; without one F is nil.
type Gains struct {
	P, K, Gamma, F *mat.Dense
}
