package conic

import (
	"fmt"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
	"ialbench/sparse"
)

// QuadraticConstraint is the map gᵢ(x) = ½⟨x, Qᵢx⟩ + (Ax − B)ᵢ. Q has a positive
// semidefinite matrix, or nil, for each row. A row with a matrix must lie in a
// [Nonnegative] cone, which makes g convex with respect to K.
type QuadraticConstraint struct {
	Q []*sparse.Matrix
	A *sparse.Matrix
	B []float64
}

func (g QuadraticConstraint) affine() Affine { return Affine{g.A, g.B} }

// Dims implements [Constraint].
func (g QuadraticConstraint) Dims() (m, n int) { return g.A.Dims() }

// Value implements [Constraint].
func (g QuadraticConstraint) Value(dst, x []float64) {
	g.affine().Value(dst, x)
	for i, q := range g.Q {
		if q != nil {
			dst[i] += halfForm(q, x)
		}
	}
}

// AddGradient implements [Constraint].
func (g QuadraticConstraint) AddGradient(dst, x, lambda []float64) {
	g.A.AddMulTrans(dst, lambda)
	for i, q := range g.Q {
		if q != nil && lambda[i] != 0 {
			(*kernel.Matrix)(q).AddMul(nil, dst, lambda[i], x)
		}
	}
}

// Constants implements [Constraint].
func (g QuadraticConstraint) Constants(radius float64) Constants {
	c := g.affine().Constants(radius)
	for _, q := range g.Q {
		if q != nil {
			c.Smoothness = portable.Hypot(c.Smoothness, q.Norm())
		}
	}
	c.Lipschitz += times(c.Smoothness, radius)
	c.Bound += times(c.Smoothness, radius*radius/2)
	return c
}

func (g QuadraticConstraint) validate() error {
	if err := g.affine().validate(); err != nil {
		return err
	}
	m, n := g.Dims()
	if len(g.Q) != m {
		return fmt.Errorf("%d matrices Q for %d rows", len(g.Q), m)
	}
	for i, q := range g.Q {
		if q == nil {
			continue
		}
		if err := checkHessian(q, n); err != nil {
			return fmt.Errorf("row %d: %w", i, err)
		}
	}
	return nil
}

func (g QuadraticConstraint) checkConvexIn(cone Cone) error {
	for from, block := range Blocks(cone) {
		if _, ok := block.(Nonnegative); ok {
			continue
		}
		for i := from; i < from+block.Dim(); i++ {
			if g.Q[i] != nil {
				return fmt.Errorf("conic: nonconvex: row %d of G is quadratic but its cone is not Nonnegative", i)
			}
		}
	}
	return nil
}
