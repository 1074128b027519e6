package conic

import (
	"context"
	"math"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/spectral"
)

// NormalDistance implements [Cone].
func (k Semidefinite) NormalDistance(g, lambda []float64) float64 {
	return k.normalDistance(context.Background(), g, lambda)
}

func (k Semidefinite) normalDistance(ctx context.Context, g, lambda []float64) float64 {
	return k.settleWithin(ctx, g, lambda, boundaryTolerance, nil)
}

func (k Semidefinite) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return k.settleWithin(context.Background(), g, lambda, tolerance, settled)
}

func (k Semidefinite) settleWithin(ctx context.Context, g, lambda []float64, tolerance float64, settled []float64) float64 {
	n := int(k)
	e := spectral.Decompose(ctx, int(k), lambda)
	defer e.Release()
	largest := e.Values[n-1]
	if math.IsNaN(largest) && ctx.Err() != nil {
		return math.NaN()
	}
	if !(e.Values[0] >= -boundaryTolerance*largest) {
		return math.Inf(1)
	}
	nullity := 0
	for ; nullity < n && e.Values[nullity] <= tolerance*largest; nullity++ {
		if settled != nil {
			k.addOuter(settled, -e.Values[nullity], e.Vector(nullity))
		}
	}
	// In the eigenbasis of λ the normal cone is a negative semidefinite block on
	// the null space, which comes first, and zero elsewhere.
	rotated := e.Rotate(ctx, g)
	if nullity > 0 {
		Semidefinite(nullity).project(ctx, rotated)
	}
	return kernel.Norm(rotated)
}

// addOuter adds the matrix t·qqᵀ to v.
func (k Semidefinite) addOuter(v []float64, t float64, q []float64) {
	for i := range int(k) {
		row := v[i*(i+1)/2:][:i+1]
		kernel.AddScaled(row[:i], math.Sqrt2*t*q[i], q[:i])
		row[i] += float64(t * q[i] * q[i])
	}
}
