package conic

import (
	"math"
	"slices"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// descentRays returns the directions d of dom P with −Ad ∈ K and Qd = 0 along which
// the objective falls.
func (p *Problem) descentRays(g Affine) rays {
	l1, boxed := asL1(p.P)
	f, quadratic := p.F.(Quadratic)
	if linear, ok := p.F.(Linear); ok {
		f.C = linear.C
	}
	if !boxed || f.C == nil {
		return rays{}
	}
	n := l1.Dim()
	directions := UniformBox(n, 0, 0)
	for j := range n {
		if math.IsInf(l1.Box.Lower[j], -1) {
			directions.Lower[j] = math.Inf(-1)
		}
		if math.IsInf(l1.Box.Upper[j], 1) {
			directions.Upper[j] = math.Inf(1)
		}
	}
	descent := func(d []float64) float64 { return -kernel.Dot(f.C, d) - float64(l1.Value(d)) }
	gains := func(d []float64) bool { return descent(d) > proofMargin*absoluteDot(f.C, d) }
	return rays{
		project: func(d []float64) { directions.Prox(d, 0) }, gains: gains,
		promises: func(d []float64, tolerance float64) bool {
			return gains(d) && recedes(g.A, p.K, d, descent(d), tolerance) && (!quadratic || recedes(f.Q, Zero(n), d, descent(d), tolerance))
		},
		system: func() system {
			entries := slices.Collect(g.A.All())
			if !quadratic {
				return homogeneous(entries, p.K, directions)
			}
			for e := range f.Q.All() {
				e.Row += len(g.B)
				entries = append(entries, e)
			}
			return homogeneous(entries, Product{p.K, Zero(n)}, directions)
		},
	}
}

// recedes reports whether −Ad lies in the cone, up to the tolerance.
func recedes(a *sparse.Matrix, k Cone, d []float64, descent, tolerance float64) bool {
	violation := make([]float64, k.Dim())
	a.AddMul(violation, d)
	k.ProjectDual(violation)
	if !(kernel.Norm(violation) <= tolerance*descent) {
		return false
	}
	terms := absoluteProduct(a, d, false)
	level(k, terms)
	return cancels(violation, terms, tolerance)
}
