package conic

import (
	"math"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// Exponential is the closure of {v : v₀ ≥ v₁·exp(v₂/v₁), v₁ > 0}, in three dimensions.
type Exponential struct{}

// DualExponential is the dual of [Exponential]: the closure of
// {v : v₀ ≥ −v₂·exp(v₁/v₂ − 1), v₂ < 0}.
type DualExponential struct{}

// Dim implements [Cone].
func (Exponential) Dim() int { return 3 }

// Dim implements [Cone].
func (DualExponential) Dim() int { return 3 }

// ProjectDual implements [Cone].
func (Exponential) ProjectDual(v []float64) {
	_, dual := splitExponential(triple{-v[0], -v[1], -v[2]})
	copy(v, dual[:])
}

// ProjectDual implements [Cone].
func (DualExponential) ProjectDual(v []float64) {
	primal, _ := splitExponential(triple(v))
	copy(v, primal[:])
}

// NormalDistance implements [Cone].
func (k Exponential) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

// NormalDistance implements [Cone].
func (k DualExponential) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

func (Exponential) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return settleBySplitting(g, lambda, tolerance, settled, func(v, rest []float64) {
		primal, dual := splitExponential(triple{-v[0], -v[1], -v[2]})
		copy(v, dual[:])
		copy(rest, primal[:])
	})
}

func (DualExponential) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return settleBySplitting(g, lambda, tolerance, settled, func(v, rest []float64) {
		primal, dual := splitExponential(triple(v))
		copy(v, primal[:])
		copy(rest, dual[:])
	})
}

type triple [3]float64

// inExponential reports whether v lies in the exponential cone.
func inExponential(v triple) bool {
	if v[0] > 0 && v[1] > 0 {
		return v[2] <= v[1]*(portable.Log(v[0])-portable.Log(v[1]))
	}
	return v[0] >= 0 && v[1] == 0 && v[2] <= 0
}

// fromDual maps the dual cone onto the exponential cone.
func fromDual(v triple) triple { return triple{v[0], -v[2], v[2] - v[1]} }

// splitExponential returns Moreau's decomposition v = primal − dual. Outside the
// plain cases these lie on the orthogonal rays (eᵖ, 1, ρ) and (e⁻ᵖ, ρ − 1, −1), which
// leaves one equation in ρ (Friberg, Optim. Methods Softw. 38, 2023).
func splitExponential(v triple) (primal, dual triple) {
	negated := triple{-v[0], -v[1], -v[2]}
	size := max(math.Abs(v[0]), math.Abs(v[1]), math.Abs(v[2]))
	switch {
	case !(size < math.Inf(1)):
		fillNaN(v[:])
		return v, v
	case v[1] <= 0 && v[2] <= 0:
		return triple{max(v[0], 0), 0, v[2]}, triple{max(-v[0], 0), -v[1], 0}
	case inExponential(v):
		return v, triple{}
	case inExponential(fromDual(negated)):
		return triple{}, negated
	}
	unit := triple{v[0] / size, v[1] / size, v[2] / size}
	rho := exponentialRatio(unit)
	decay := portable.Exp(-math.Abs(rho))
	primal, dual = triple{1, decay, rho * decay}, triple{decay, rho - 1, -1}
	if rho < 0 {
		primal, dual = triple{decay, 1, rho}, triple{1, (rho - 1) * decay, -decay}
	}
	// Projecting on the rays is accurate where the closed forms of their lengths cancel.
	return primal.component(unit, size), dual.component(triple{-unit[0], -unit[1], -unit[2]}, size)
}

// component returns the projection of size·v on the ray through d.
func (d triple) component(v triple, size float64) triple {
	along := float64(d[0]*v[0]) + float64(d[1]*v[1]) + float64(d[2]*v[2])
	t := max(along, 0) / (float64(d[0]*d[0]) + float64(d[1]*d[1]) + float64(d[2]*d[2]))
	return triple{t * d[0] * size, t * d[1] * size, t * d[2] * size}
}

// exponentialRatio solves a·eᵖ − b·e⁻ᵖ = (ρ² − ρ + 1)·v₀ where both a = v₁ + (ρ − 1)v₂
// and b = v₂ − ρv₁ are positive.
func exponentialRatio(v triple) float64 {
	// Past far the exponentials vanish, and past farthest the rays no longer turn.
	const far, farthest = 700, 1e100
	low, high := -float64(far), float64(far)
	if v[2] > 0 {
		low = max(low, 1-v[1]/v[2])
	}
	if v[1] > 0 {
		high = min(high, v[2]/v[1])
	}
	switch {
	case low >= far:
		return min(low, farthest)
	case high <= -far:
		return max(high, -farthest)
	}
	return findRoot(low, high, kernel.Clip(0, low, high), func(rho float64) (value, slope float64) {
		// Divided by e^|ρ|, the equation is nearly linear far out.
		a, b := v[1]+float64((rho-1)*v[2]), v[2]-float64(rho*v[1])
		decay := portable.Exp(-math.Abs(rho))
		q, dq := float64((float64(rho*(rho-1))+1)*v[0]), float64((rho+rho-1)*v[0])
		if rho >= 0 {
			return a - float64(decay*(q+float64(decay*b))), v[2] + float64(decay*(q-dq+float64(decay*(b+b+v[1]))))
		}
		return float64(decay*(float64(decay*a)-q)) - b, v[1] + float64(decay*(float64(decay*(a+a+v[2]))-q-dq))
	})
}
