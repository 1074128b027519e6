package conic

import (
	"math"

	"ialbench/internal/numeric/kernel"
)

// Ball is the indicator of ‖x‖ ≤ Radius in N dimensions.
type Ball struct {
	N      int
	Radius float64
}

// Dim implements [Regularizer].
func (b Ball) Dim() int { return b.N }

// Value implements [Regularizer].
func (Ball) Value([]float64) float64 { return 0 }

// Prox implements [Regularizer].
func (b Ball) Prox(v []float64, _ float64) {
	if norm := kernel.Norm(v); norm > b.Radius {
		kernel.Store(v, kernel.Only(v).Scaled(b.Radius/norm))
	}
}

// MinimizeLinear implements [Regularizer].
func (b Ball) MinimizeLinear(u []float64) float64 { return -b.Radius * kernel.Norm(u) }

// Stationarity implements [Regularizer].
func (b Ball) Stationarity(x, u []float64) float64 {
	switch norm := kernel.Norm(x); {
	case !(norm <= b.Radius*(1+boundaryTolerance)):
		return math.Inf(1)
	case norm < b.Radius*(1-boundaryTolerance):
		return kernel.Norm(u)
	}
	return distanceToRay(u, x, -1)
}

// Extent implements [Regularizer].
func (b Ball) Extent() (diameter, radius float64) { return 2 * b.Radius, b.Radius }

func (b Ball) validate() error { return checkPositive("the radius", b.Radius) }

// distanceToRay returns the distance from v to {t·sign·d : t ≥ 0}, for d ≠ 0.
func distanceToRay(v, d []float64, sign float64) float64 {
	t := sign * max(0, sign*kernel.Dot(v, d)/kernel.Dot(d, d))
	sum := 0.0
	for i := range v {
		r := v[i] - float64(t*d[i])
		sum += float64(r * r)
	}
	return math.Sqrt(sum)
}
