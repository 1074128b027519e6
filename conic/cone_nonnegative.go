package conic

import (
	"math"

	"ialbench/internal/numeric/kernel"
)

// Nonnegative is the orthant of the given dimension: the constraints gᵢ(x) ≤ 0.
type Nonnegative int

// Dim implements [Cone].
func (k Nonnegative) Dim() int { return int(k) }

// ProjectDual implements [Cone].
func (Nonnegative) ProjectDual(v []float64) { kernel.ClearNegative(v) }

// NormalDistance implements [Cone]. A row with λᵢ > 0 must hold with equality.
func (Nonnegative) NormalDistance(g, lambda []float64) float64 {
	sum := 0.0
	for i, r := range g {
		if !(lambda[i] >= 0) {
			return math.Inf(1)
		}
		if lambda[i] == 0 {
			r = max(r, 0)
		}
		sum += float64(r * r)
	}
	return math.Sqrt(sum)
}
