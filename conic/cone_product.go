package conic

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"ialbench/internal/numeric/kernel"
)

// Product is the product of cones, each taking the next rows of g.
type Product []Cone

// Dim implements [Cone].
func (k Product) Dim() int {
	dim := 0
	for _, part := range k {
		dim += part.Dim()
	}
	return dim
}

// ProjectDual implements [Cone].
func (k Product) ProjectDual(v []float64) {
	for _, part := range k {
		dim := part.Dim()
		part.ProjectDual(v[:dim])
		v = v[dim:]
	}
}

// NormalDistance implements [Cone].
func (k Product) NormalDistance(g, lambda []float64) float64 {
	sum := 0.0
	for _, part := range k {
		dim := part.Dim()
		distance := part.NormalDistance(g[:dim], lambda[:dim])
		sum += float64(distance * distance)
		g, lambda = g[dim:], lambda[dim:]
	}
	return math.Sqrt(sum)
}

func (k Product) validate() error {
	for i, part := range k {
		if part == nil {
			return fmt.Errorf("part %d of a product cone is missing", i)
		}
		if err := validatePart("a part of the product", part); err != nil {
			return err
		}
		if part.Dim() < 0 {
			return fmt.Errorf("part %d of a product cone has dimension %d", i, part.Dim())
		}
	}
	return nil
}

// Blocks yields the first row and the cone of each factor of k, looking through
// nested products. A cone that is no product is its own only block.
func Blocks(k Cone) iter.Seq2[int, Cone] {
	return func(yield func(int, Cone) bool) { walk(k, 0, yield) }
}

func walk(k Cone, from int, yield func(int, Cone) bool) bool {
	if wrapped, ok := k.(interruptible); ok {
		k = wrapped.Cone
	}
	product, ok := k.(Product)
	if !ok {
		return yield(from, k)
	}
	for _, part := range product {
		if !walk(part, from, yield) {
			return false
		}
		from += part.Dim()
	}
	return true
}

// infeasibility returns dist(g, −K), which by Moreau's identity is ‖Π_{K*}(g)‖.
func infeasibility(k Cone, g []float64) float64 {
	g = slices.Clone(g)
	k.ProjectDual(g)
	return kernel.Norm(g)
}
