package conic

import (
	"cmp"
	"errors"
	"math"

	"ialbench/internal/numeric/kernel"
)

// LogisticConstraint is the map g(x) = Loss(x) − Level, of one row. It is convex with
// respect to a [Nonnegative] cone, where it bounds the loss by Level.
type LogisticConstraint struct {
	Loss  Logistic
	Level float64
}

// Dims implements [Constraint].
func (g LogisticConstraint) Dims() (m, n int) { return 1, g.Loss.Dim() }

// Value implements [Constraint].
func (g LogisticConstraint) Value(dst, x []float64) { dst[0] = g.Loss.Value(x) - g.Level }

// AddGradient implements [Constraint].
func (g LogisticConstraint) AddGradient(dst, x, lambda []float64) {
	if lambda[0] == 0 {
		return
	}
	gradient := borrow(len(x))
	defer gradient.release()
	g.Loss.Gradient(gradient.floats, x)
	kernel.AddScaled(dst, lambda[0], gradient.floats)
}

// Constants implements [Constraint].
func (g LogisticConstraint) Constants(radius float64) Constants {
	// The gradient is Aᵀv/s with every |vᵢ| < 1, and the loss is log 2 at the origin.
	lipschitz := g.Loss.Features.Norm() / math.Sqrt(float64(len(g.Loss.Labels)))
	highest := math.Ln2 + times(lipschitz, radius)
	return Constants{Lipschitz: lipschitz, Smoothness: g.Loss.Smoothness(), Bound: max(math.Abs(g.Level), highest-g.Level)}
}

func (g LogisticConstraint) validate() error {
	return cmp.Or(g.Loss.validate(), checkFinite("Level", g.Level))
}

func (LogisticConstraint) checkConvexIn(cone Cone) error {
	for _, block := range Blocks(cone) {
		if _, ok := block.(Nonnegative); !ok && block.Dim() > 0 {
			return errors.New("conic: nonconvex: G is a logistic loss but its cone is not Nonnegative")
		}
	}
	return nil
}
