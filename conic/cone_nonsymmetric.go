package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
)

// settleBySplitting is settle for a cone whose normals turn too fast near its edges
// to be read off λ. The two parts of Moreau's decomposition of λ + tg are a point of K*
// and a normal there, for any t; the longest step t that keeps the point near λ gives
// the nearest normal. split projects v onto K*, and sets rest to the projection less v.
func settleBySplitting(g, lambda []float64, tolerance float64, settled []float64, split func(v, rest []float64)) float64 {
	tolerance = max(tolerance, 0x1p-48) // the rounding error of a projection
	size, length := floats.Norm(lambda, math.Inf(1)), kernel.Norm(g)
	point, rest := slices.Clone(g), make([]float64, len(g))
	if size == 0 {
		split(point, rest)
		return kernel.Norm(point)
	}
	distance := math.Inf(1)
	for _, step := range []float64{0, tolerance / 2, 1e-8, 1e-4, 1} {
		copy(point, lambda)
		if length > 0 {
			kernel.AddScaled(point, step*size/length, g)
		}
		split(point, rest)
		reach := tolerance
		if step == 0 {
			reach = boundaryTolerance
		}
		if !(floats.Distance(point, lambda, math.Inf(1)) <= reach*size && !floats.HasNaN(point)) {
			break
		}
		nearest := length
		if largest := floats.Norm(rest, math.Inf(1)); largest > 0 {
			for i := range rest {
				rest[i] /= largest // its square may underflow
			}
			nearest = distanceToRay(g, rest, -1)
		}
		if nearest < distance {
			distance = nearest
			copy(settled, point)
		}
		if distance == 0 {
			break
		}
	}
	return distance
}
