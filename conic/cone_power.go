package conic

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// Power is the cone {(x, z) : ∏ xᵢ^αᵢ ≥ ‖z‖, x ≥ 0}. The exponents Alpha are positive
// and add up to 1, and z has Tail entries. The usual cone in three dimensions is
// Power{Alpha: []float64{α, 1 − α}, Tail: 1}.
type Power struct {
	Alpha []float64
	Tail  int
}

// DualPower is the dual of [Power]: {(x, z) : ∏ (xᵢ/αᵢ)^αᵢ ≥ ‖z‖, x ≥ 0}.
type DualPower Power

// Dim implements [Cone].
func (k Power) Dim() int { return len(k.Alpha) + k.Tail }

// Dim implements [Cone].
func (k DualPower) Dim() int { return Power(k).Dim() }

// ProjectDual implements [Cone].
func (k Power) ProjectDual(v []float64) { k.split(v, nil, true) }

// ProjectDual implements [Cone].
func (k DualPower) ProjectDual(v []float64) { Power(k).split(v, nil, false) }

// NormalDistance implements [Cone].
func (k Power) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

// NormalDistance implements [Cone].
func (k DualPower) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

func (k Power) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return settleBySplitting(g, lambda, tolerance, settled, func(v, rest []float64) { k.split(v, rest, true) })
}

func (k DualPower) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return settleBySplitting(g, lambda, tolerance, settled, func(v, rest []float64) { Power(k).split(v, rest, false) })
}

func (k Power) validate() error {
	for _, alpha := range k.Alpha {
		if err := checkPositive("an exponent of a power cone", alpha); err != nil {
			return err
		}
	}
	if sum := floats.Sum(k.Alpha); math.Abs(sum-1) > 1e-12 {
		return fmt.Errorf("the exponents of a power cone add up to %v, but must add up to 1", sum)
	}
	if k.Tail < 0 {
		return fmt.Errorf("a power cone has a tail of %d entries", k.Tail)
	}
	return nil
}

func (k DualPower) validate() error { return Power(k).validate() }

// mean returns the largest ‖z‖ that the cone, or its dual, allows beside sign·x. It
// is negative if that has a negative entry.
func (k Power) mean(x []float64, sign float64, dual bool) float64 {
	sum := 0.0
	for i, alpha := range k.Alpha {
		entry := sign * x[i]
		if dual {
			entry /= alpha
		}
		switch {
		case !(entry >= 0):
			return -1
		case entry == 0:
			sum = math.Inf(-1)
		default:
			sum += float64(alpha * portable.Log(entry))
		}
	}
	return portable.Exp(sum)
}

// split replaces v by its projection onto the cone, or onto its dual. Unless rest is
// nil, it gets the projection less v, free of cancellation.
func (k Power) split(v, rest []float64, dual bool) {
	size := floats.Norm(v, math.Inf(1))
	if !(size < math.Inf(1)) {
		fillNaN(v)
		fillNaN(rest)
		return
	}
	_, exponent := math.Frexp(size)
	unit := math.Ldexp(1, min(max(exponent, -1000), 1000)) // dividing by it is exact
	floats.Scale(1/unit, v)
	x, z := v[:len(k.Alpha)], v[len(k.Alpha):]
	r := kernel.Norm(z)
	kept, lost := 1.0, 0.0 // shares of z
	switch {
	case r < 1e-70: // z is rounding error beside the larger part
		if floats.Max(x) < -floats.Min(x) {
			kept, lost = 0, 1
		}
	case k.mean(x, 1, dual) >= r:
	case k.mean(x, -1, !dual) >= r:
		kept, lost = 0, 1
	default:
		kept, lost = k.shares(x, r, dual)
	}
	for i, entry := range v {
		projection, remainder := kept*entry, -lost*entry
		if i < len(x) {
			projection, remainder = factors(entry, k.Alpha[i]*kept*r*lost*r)
		}
		v[i] = projection * unit
		if rest != nil {
			rest[i] = remainder * unit
		}
	}
}

// factors returns a, b ≥ 0 with the given difference a − b and product.
func factors(difference, product float64) (a, b float64) {
	if product == 0 {
		return max(difference, 0), max(-difference, 0)
	}
	larger := (math.Abs(difference) + math.Sqrt(float64(difference*difference)+float64(4*product))) / 2
	if difference < 0 {
		return product / larger, larger
	}
	return larger, product / larger
}

// shares divides r = ‖z‖ between the two parts of Moreau's decomposition, so that each
// lies on its boundary (Hien, Math. Methods Oper. Res. 82, 2015). The unknown is the
// logarithm of their ratio, which keeps a tiny share accurate.
func (k Power) shares(x []float64, r float64, dual bool) (kept, lost float64) {
	const far = 300 // a share of e⁻³⁰⁰ is none
	at := func(t float64) (kept, lost float64) {
		odds := portable.Exp(t)
		return odds / (1 + odds), 1 / (1 + odds)
	}
	return at(findRoot(-far, far, 0, func(t float64) (value, slope float64) {
		kept, lost := at(t)
		for i, alpha := range k.Alpha {
			a, b := factors(x[i], alpha*kept*r*lost*r)
			slope += alpha * (float64(a*lost) + float64(b*kept)) / (a + b)
			if dual {
				a /= alpha
			}
			value += float64(alpha * portable.Log(kept*r/a))
		}
		return value, slope
	}))
}
