package conic

import (
	"math"
	"slices"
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
	return SecondOrder(k).NormalDistance(rotate(slices.Clone(g)), rotate(slices.Clone(lambda)))
}

func (k RotatedSecondOrder) validate() error {
	return checkDimension("rotated second-order", int(k), 2)
}
