package conic

import (
	"math"

	"ialbench/internal/numeric/kernel"
)

// NormalDistance implements [Cone].
func (k Semidefinite) NormalDistance(g, lambda []float64) float64 {
	n := int(k)
	e := k.eigen(lambda)
	defer e.memory.release()
	zero := boundaryTolerance * e.values[n-1]
	if !(e.values[0] >= -zero) {
		return math.Inf(1)
	}
	nullity := 0
	for nullity < n && e.values[nullity] <= zero {
		nullity++
	}
	// In the eigenbasis of λ the normal cone is a negative semidefinite block on
	// the null space, which comes first, and zero elsewhere.
	dense, image, rotated := make([]float64, n*n), make([]float64, n), make([]float64, len(g))
	k.unpack(dense, g)
	for i := range n {
		for row := range n {
			image[row] = kernel.Dot(dense[row*n:][:n], e.vector(i))
		}
		for j := range i + 1 {
			position, factor := k.Index(i, j)
			rotated[position] = factor * kernel.Dot(image, e.vector(j))
		}
	}
	if block := Semidefinite(nullity); nullity > 0 {
		block.ProjectDual(rotated[:block.Dim()])
	}
	return kernel.Norm(rotated)
}
