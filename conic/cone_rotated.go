package conic

import (
	"math"
	"slices"

	"ialbench/internal/numeric/kernel"
)

// RotatedSecondOrder is the cone {v : 2v₀v₁ ≥ ‖(v₂, v₃, …)‖², v₀ ≥ 0, v₁ ≥ 0} of
// the given dimension.
type RotatedSecondOrder int

// rotate maps the rotated cone onto the plain one, and back.
func rotate(v []float64) []float64 {
	v[0], v[1] = (v[0]+v[1])/math.Sqrt2, (v[0]-v[1])/math.Sqrt2
	return v
}

// Dim implements [Cone].
func (k RotatedSecondOrder) Dim() int { return int(k) }

// ProjectDual implements [Cone].
func (k RotatedSecondOrder) ProjectDual(v []float64) {
	SecondOrder(k).ProjectDual(rotate(v))
	rotate(v)
}

// NormalDistance implements [Cone].
func (k RotatedSecondOrder) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

func (k RotatedSecondOrder) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	rotated := rotate(slices.Clone(lambda))
	head := rotated[0]
	distance := SecondOrder(k).settle(rotate(slices.Clone(g)), rotated, tolerance, rotated)
	if settled != nil && rotated[0] != head {
		// Rotating back would lose the smaller entry in the rounding error of the larger.
		smaller := 0
		if lambda[1] < lambda[0] {
			smaller = 1
		}
		settled[smaller] = kernel.Dot(lambda[2:], lambda[2:]) / (2 * lambda[1-smaller])
	}
	return distance
}

func (k RotatedSecondOrder) validate() error {
	return checkDimension("rotated second-order", int(k), 2)
}
