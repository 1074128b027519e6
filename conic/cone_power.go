package conic

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/moreau"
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
	return moreau.Power{Alpha: k.Alpha, Dual: dual}.Mean(x[:len(k.Alpha)], sign)
}

func (k Power) split(v, rest []float64, dual bool) {
	moreau.Power{Alpha: k.Alpha, Dual: dual}.Split(v, rest, moreau.NoGuess)
}
