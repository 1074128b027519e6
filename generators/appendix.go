package generators

import (
	"ialbench/conic"
	"ialbench/internal/cutbox"
	"ialbench/sparse"
)

// AppendixA is the LP of the paper's Appendix A,
//
//	min x₁ + x₂ − δx₃  subject to  x₁ = 1,  δx₂ = −δ,  x ∈ X,
//
// where X is [−2, 2]³ cut by −x₂ + δx₃/(1−δ) ≤ 1/(1−δ). Its multiplier is (−1, −1). Perturbed
// by (δ/2)‖x − x⁰‖², as I-AL₂ does at ε = 2δD_X, it has the multiplier (−1, −1/δ).
//
// Runs start from zero, so the variables here are x − x⁰, for the paper's x⁰ = (1, −1, −1).
// The seed is not used.
type AppendixA struct {
	Delta     float64 `param:"delta" default:"0.01" range:"(0,1)" doc:"δ"`
	Objective string  `param:"problem" choices:"original,perturbed" doc:"perturbed adds (δ/2)‖x − x⁰‖²"`
	HalfSpace string  `param:"half_space" choices:"domain,constraint" doc:"constraint makes the cut a third row of g, as MPS and CBF need"`
}

func (*AppendixA) count() float64 { return 20 }

// Size implements [Family].
func (f AppendixA) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f AppendixA) Generate(uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	delta, slope := f.Delta, f.Delta/(1-f.Delta)
	cost := conic.Linear{C: []float64{1, 1, -delta}, Constant: delta}
	box := conic.Box{Lower: []float64{-3, -1, -1}, Upper: []float64{1, 3, 3}}
	domain, err := cutbox.New(box, slope, 2*slope)
	if err != nil {
		return Instance{}, err
	}
	p := &conic.Problem{F: cost, P: domain, K: conic.Zero(2)}
	x, lambda, cutMultiplier := []float64{0, 0, 2}, []float64{-1, -1}, 1-delta
	if f.Objective == "perturbed" {
		q, err := sparse.New(3, 3, []sparse.Entry{{Value: delta}, {Row: 1, Column: 1, Value: delta}, {Row: 2, Column: 2, Value: delta}})
		if err != nil {
			return Instance{}, err
		}
		p.F, x[2], lambda[1], cutMultiplier = conic.Quadratic{Q: q, C: cost.C, Constant: delta}, 1, -1/delta, 0
	}
	entries, b := []sparse.Entry{{Value: 1}, {Row: 1, Column: 1, Value: delta}}, []float64{0, 0}
	if f.HalfSpace == "constraint" {
		entries = append(entries, sparse.Entry{Row: 2, Column: 1, Value: -1}, sparse.Entry{Row: 2, Column: 2, Value: slope})
		p.P, p.K, b, lambda = box, conic.Product{conic.Zero(2), conic.Nonnegative(1)}, append(b, 2*slope), append(lambda, cutMultiplier)
	}
	a, err := sparse.New(len(b), 3, entries)
	p.G = conic.Affine{A: a, B: b}
	return Instance{Problem: p, X: x, Lambda: lambda}, err
}
