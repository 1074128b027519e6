package conic

import (
	"cmp"

	"ialbench/internal/numeric/kernel"
)

// Linear is the objective f(x) = ⟨C, x⟩ + Constant.
type Linear struct {
	C        []float64
	Constant float64
}

// Dim implements [Objective].
func (f Linear) Dim() int { return len(f.C) }

// Value implements [Objective].
func (f Linear) Value(x []float64) float64 { return kernel.Dot(f.C, x) + f.Constant }

// Gradient implements [Objective].
func (f Linear) Gradient(dst, _ []float64) { copy(dst, f.C) }

// Smoothness implements [Objective].
func (Linear) Smoothness() float64 { return 0 }

func (f Linear) validate() error {
	return cmp.Or(checkFinite("C", f.C...), checkFinite("Constant", f.Constant))
}
