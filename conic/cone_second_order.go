package conic

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/numeric/kernel"
)

// SecondOrder is the cone {v : v₀ ≥ ‖(v₁, v₂, …)‖} of the given dimension.
type SecondOrder int

// Dim implements [Cone].
func (k SecondOrder) Dim() int { return int(k) }

// ProjectDual implements [Cone].
func (SecondOrder) ProjectDual(v []float64) {
	head, tail := v[0], v[1:]
	squared := 0.0
	for _, entry := range tail {
		squared += float64(entry * entry)
	}
	switch norm := math.Sqrt(squared); {
	case norm <= head:
	case norm <= -head:
		clear(v)
	default:
		v[0] = (head + norm) / 2
		scale := v[0] / norm
		for i := range tail {
			tail[i] *= scale
		}
	}
}

// NormalDistance implements [Cone].
func (k SecondOrder) NormalDistance(g, lambda []float64) float64 {
	return k.settle(g, lambda, boundaryTolerance, nil)
}

func (k SecondOrder) settle(g, lambda []float64, tolerance float64, settled []float64) float64 {
	head, norm := lambda[0], kernel.Norm(lambda[1:])
	switch {
	case !(norm <= head*(1+boundaryTolerance)):
		return math.Inf(1)
	case head == 0:
		return infeasibility(k, g)
	case norm < head*(1-tolerance):
		return kernel.Norm(g)
	}
	normal := slices.Clone(lambda)
	normal[0] = -head
	if settled != nil {
		settled[0] = norm
	}
	return distanceToRay(g, normal, 1)
}

func (k SecondOrder) validate() error { return checkDimension("second-order", int(k), 1) }

func checkDimension(name string, dimension, least int) error {
	if dimension < least {
		return fmt.Errorf("a %s cone has size %d, but needs at least %d", name, dimension, least)
	}
	return nil
}
