package kernel

import (
	"math"

	"ialbench/internal/numeric/portable"
	"ialbench/internal/numeric/random"
)

// BoundEigenvalue returns an upper bound on the largest eigenvalue of a
// positive semidefinite operator of order n, at most a factor 1/(1−margin)
// above it. Lanczos approaches from below, so the estimate is inflated by the
// margin, after enough steps that a random start fails with probability under
// 10⁻⁹ (Kuczyński and Woźniakowski, SIAM J. Matrix Anal. Appl. 13, 1992).
func BoundEigenvalue(n int, margin float64, apply func(dst, x []float64)) float64 {
	const failure = 1e-9
	steps := int(portable.Log(1.648*math.Sqrt(float64(n))/failure)/math.Sqrt(margin))/2 + 2
	return LargestEigenvalue(n, steps, apply) / (1 - margin)
}

// LargestEigenvalue estimates, from below, the largest eigenvalue of a
// symmetric operator of order n by at most the given number of Lanczos steps.
func LargestEigenvalue(n, steps int, apply func(dst, x []float64)) float64 {
	v, previous, next := random.New(0).Normals(n), make([]float64, n), make([]float64, n)
	var diagonal, offDiagonal []float64
	beta, scale := 0.0, 0.0
	Store(v, Only(v).Scaled(1/Norm(v)))
	for range steps {
		apply(next, v)
		AddScaled(next, -beta, previous)
		alpha := Dot(next, v)
		AddScaled(next, -alpha, v)
		diagonal, offDiagonal = append(diagonal, alpha), append(offDiagonal, beta)
		beta = Norm(next)
		scale = max(scale, math.Abs(alpha), beta)
		if !(beta > 1e-14*scale) { // the Krylov space is invariant
			break
		}
		previous, v = v, previous
		Store(v, Only(next).Scaled(1/beta))
	}
	return largestRitzValue(diagonal, offDiagonal, 3*scale)
}

// largestRitzValue bisects [−radius, radius] for the least shift that makes the
// tridiagonal matrix negative definite. offDiagonal[i] joins rows i−1 and i.
func largestRitzValue(diagonal, offDiagonal []float64, radius float64) float64 {
	low, high := -radius, radius
	for range 64 {
		shift, pivot := float64((low+high)/2), -1.0
		for i := 0; i < len(diagonal) && pivot < 0; i++ {
			pivot = diagonal[i] - shift - offDiagonal[i]*offDiagonal[i]/pivot
		}
		if pivot < 0 {
			high = shift
		} else {
			low = shift
		}
	}
	return high
}
