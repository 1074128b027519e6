package conic

import "ialbench/internal/numeric/kernel"

// Zero is the cone {0} of the given dimension: equality constraints.
type Zero int

// Dim implements [Cone].
func (k Zero) Dim() int { return int(k) }

// ProjectDual implements [Cone].
func (Zero) ProjectDual([]float64) {}

// NormalDistance implements [Cone].
func (Zero) NormalDistance(g, _ []float64) float64 { return kernel.Norm(g) }

// IsZero reports whether a cone states equalities only.
func IsZero(k Cone) bool {
	for _, block := range Blocks(uncounted(k)) {
		if _, zero := block.(Zero); !zero && block.Dim() > 0 {
			return false
		}
	}
	return true
}
