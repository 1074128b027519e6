package conic

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/numeric/kernel"
)

// Box is the indicator of Lower ≤ x ≤ Upper. Bounds may be infinite.
type Box struct{ Lower, Upper []float64 }

// UniformBox returns the box [lower, upper]ⁿ.
func UniformBox(n int, lower, upper float64) Box {
	n = max(n, 0)
	return Box{slices.Repeat([]float64{lower}, n), slices.Repeat([]float64{upper}, n)}
}

// Dim implements [Regularizer].
func (b Box) Dim() int { return len(b.Lower) }

// Value implements [Regularizer].
func (Box) Value([]float64) float64 { return 0 }

// Prox implements [Regularizer].
func (b Box) Prox(v []float64, _ float64) {
	for i := range v {
		v[i] = kernel.Clip(v[i], b.Lower[i], b.Upper[i])
	}
}

// MinimizeLinear implements [Regularizer].
func (b Box) MinimizeLinear(u []float64) float64 { return L1{Box: b}.MinimizeLinear(u) }

// Stationarity implements [Regularizer]. A bound is active only where x equals it.
func (b Box) Stationarity(x, u []float64) float64 { return L1{Box: b}.Stationarity(x, u) }

// Extent implements [Regularizer].
func (b Box) Extent() (diameter, radius float64) {
	for i, lower := range b.Lower {
		width, reach := b.Upper[i]-lower, max(-lower, b.Upper[i])
		diameter += float64(width * width)
		radius += float64(reach * reach)
	}
	return math.Sqrt(diameter), math.Sqrt(radius)
}

func (b Box) validate() error {
	if len(b.Lower) != len(b.Upper) {
		return fmt.Errorf("%d lower bounds but %d upper bounds", len(b.Lower), len(b.Upper))
	}
	for i, lower := range b.Lower {
		if upper := b.Upper[i]; !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return fmt.Errorf("variable %d has the empty range [%v, %v]", i, lower, upper)
		}
	}
	return nil
}
