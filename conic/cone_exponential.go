package conic

import (
	"ialbench/internal/numeric/moreau"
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
func (k Exponential) ProjectDual(v []float64) { k.split(v, nil) }

// ProjectDual implements [Cone].
func (k DualExponential) ProjectDual(v []float64) { k.split(v, nil) }

// NormalDistance implements [Cone].
func (k Exponential) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

// NormalDistance implements [Cone].
func (k DualExponential) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

func (k Exponential) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return settleBySplitting(g, lambda, tolerance, settled, k.split)
}

func (k DualExponential) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	return settleBySplitting(g, lambda, tolerance, settled, k.split)
}

func (Exponential) split(v, rest []float64) {
	moreau.Exponential{Dual: true}.Split(v, rest, moreau.NoGuess)
}

func (DualExponential) split(v, rest []float64) { moreau.Exponential{}.Split(v, rest, moreau.NoGuess) }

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
