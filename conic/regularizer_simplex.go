package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Simplex is the indicator of {x ≥ 0 : Σxᵢ = Total} in N dimensions.
type Simplex struct {
	N     int
	Total float64
}

// Dim implements [Regularizer].
func (s Simplex) Dim() int { return s.N }

// Value implements [Regularizer].
func (Simplex) Value([]float64) float64 { return 0 }

// Prox implements [Regularizer].
func (s Simplex) Prox(v []float64, _ float64) {
	// Shifting by the largest entry keeps the sum exact however large v is.
	floats.AddConst(-slices.Max(v), v)
	sorted := borrow(len(v))
	defer sorted.release()
	copy(sorted.floats, v)
	level := waterLevel(sorted.floats, -s.Total, 0)
	for i := range v {
		v[i] = max(v[i]-level, 0)
	}
}

// waterLevel solves base − weight·t + Σ max(vᵢ − t, 0) = 0 for t. It sorts v.
func waterLevel(v []float64, base, weight float64) float64 {
	slices.Sort(v)
	for _, entry := range slices.Backward(v) {
		if weight > 0 && entry <= base/weight {
			break
		}
		base, weight = base+entry, weight+1
	}
	return base / weight
}

// MinimizeLinear implements [Regularizer].
func (s Simplex) MinimizeLinear(u []float64) float64 { return s.Total * slices.Min(u) }

// Stationarity implements [Regularizer].
func (s Simplex) Stationarity(x, u []float64) float64 {
	if !(slices.Min(x) >= 0 && math.Abs(floats.Sum(x)-s.Total) <= boundaryTolerance*s.Total) {
		return math.Inf(1)
	}
	// A normal vector equals some t on the support of x, and is at most t off it.
	var on, off []float64
	for i, v := range x {
		if v > 0 {
			on = append(on, -u[i])
		} else {
			off = append(off, -u[i])
		}
	}
	return math.Sqrt(misfitSquared(on, off, waterLevel(off, floats.Sum(on), float64(len(on)))))
}

// misfitSquared returns Σ(onᵢ − t)² + Σ max(offᵢ − t, 0)².
func misfitSquared(on, off []float64, t float64) float64 {
	sum := 0.0
	for _, v := range on {
		sum += float64((v - t) * (v - t))
	}
	for _, v := range off {
		sum += float64(max(v-t, 0) * max(v-t, 0))
	}
	return sum
}

// Extent implements [Regularizer].
func (s Simplex) Extent() (diameter, radius float64) { return math.Sqrt2 * s.Total, s.Total }

func (s Simplex) validate() error { return checkPositive("the total", s.Total) }
