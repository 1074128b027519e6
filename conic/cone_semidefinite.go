package conic

import (
	"context"
	"math"

	"ialbench/internal/numeric/spectral"
)

// Semidefinite is the cone of positive semidefinite matrices of the given order.
// A vector holds the lower triangle row by row, with the entries off the diagonal
// multiplied by √2 so that inner products are kept.
type Semidefinite int

// Index returns the position of entry (i, j) in a vector, and the factor that the
// entry is stored with.
func (Semidefinite) Index(i, j int) (position int, factor float64) {
	if i == j {
		return i * (i + 3) / 2, 1
	}
	i, j = max(i, j), min(i, j)
	return i*(i+1)/2 + j, math.Sqrt2
}

// Dim implements [Cone].
func (k Semidefinite) Dim() int { return int(k) * (int(k) + 1) / 2 }

// ProjectDual implements [Cone].
func (k Semidefinite) ProjectDual(v []float64) { k.project(context.Background(), v) }

// project fills v with NaN if it is not finite, or if the context ends first.
func (k Semidefinite) project(ctx context.Context, v []float64) {
	spectral.Project(ctx, int(k), v[:k.Dim()])
}

func (k Semidefinite) validate() error { return checkDimension("semidefinite", int(k), 1) }
