package conic

import (
	"fmt"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// Affine is the constraint map g(x) = Ax − B. With the zero cone it states
// Ax = B, and with the nonnegative cone Ax ≤ B.
type Affine struct {
	A *sparse.Matrix
	B []float64
}

// Dims implements [Constraint].
func (g Affine) Dims() (m, n int) { return g.A.Dims() }

// Value implements [Constraint].
func (g Affine) Value(dst, x []float64) {
	kernel.Store(dst, kernel.Only(g.B).Scaled(-1))
	g.A.AddMul(dst, x)
}

// AddGradient implements [Constraint].
func (g Affine) AddGradient(dst, _, lambda []float64) { g.A.AddMulTrans(dst, lambda) }

// Constants implements [Constraint].
func (g Affine) Constants(radius float64) Constants {
	norm := g.A.Norm()
	return Constants{Lipschitz: norm, Bound: times(norm, radius) + kernel.Norm(g.B)}
}

func (g Affine) validate() error {
	if err := checkMatrix("A", g.A); err != nil {
		return err
	}
	if m, _ := g.A.Dims(); m != len(g.B) {
		return fmt.Errorf("the matrix A has %d rows but B has %d entries", m, len(g.B))
	}
	return checkFinite("B", g.B...)
}

// times returns a·b, taking 0·∞ as 0.
func times(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return float64(a * b)
}
