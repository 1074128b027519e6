package conic

import (
	"math"
	"slices"

	"ialbench/internal/kernel"
	"ialbench/sparse"
)

// rayTolerance bounds a certificate's error twice: relative to what the ray
// proves, and relative to the terms that cancel in it. The second makes a
// certificate exact for a matrix that close to A, so that a problem with a huge
// solution or tiny coefficients is not mistaken for one without a solution.
const rayTolerance = 1e-9

// ProvesInfeasible reports whether ray, projected onto K*, is a Farkas
// certificate: ⟨ray, Ax − B⟩ > 0 on all of dom P. It needs g to be [Affine].
func (p *Problem) ProvesInfeasible(ray []float64) bool {
	g, ok := p.G.(Affine)
	if !ok || len(ray) != len(g.B) {
		return false
	}
	ray = dropNoise(ray)
	p.K.ProjectDual(ray)
	domain := p.P
	if l1, ok := asL1(domain); ok {
		domain = l1.Box
	} else if !isIndicator(domain) {
		return false
	}
	slope := make([]float64, domain.Dim())
	g.A.AddMulTrans(slope, ray)
	absorbed := slices.Clone(slope)
	residual := absorb(domain, absorbed)
	least, offset := domain.MinimizeLinear(absorbed), kernel.Dot(ray, g.B)
	margin := least - offset
	if !(margin > rayTolerance*(math.Abs(least)+absoluteDot(ray, g.B)) && residual <= rayTolerance*margin) {
		return false
	}
	kernel.AddScaled(slope, -1, absorbed)
	terms := make([]float64, len(slope))
	for e := range g.A.All() {
		terms[e.Column] += math.Abs(e.Value * ray[e.Row])
	}
	return cancels(slope, terms)
}

// ProvesUnbounded reports whether a feasible problem's objective falls without
// end along ray, once that is projected onto the recession cone of dom P. It
// needs g to be [Affine], f [Linear] or [Quadratic], and P a [Box] or [L1].
func (p *Problem) ProvesUnbounded(ray []float64) bool {
	g, affine := p.G.(Affine)
	l1, boxed := asL1(p.P)
	if !affine || !boxed || len(ray) != l1.Dim() {
		return false
	}
	ray = dropNoise(ray)
	for i := range ray {
		if ray[i] < 0 && !math.IsInf(l1.Box.Lower[i], -1) || ray[i] > 0 && !math.IsInf(l1.Box.Upper[i], 1) {
			ray[i] = 0
		}
	}
	var c []float64
	var q *sparse.Matrix
	switch f := p.F.(type) {
	case Linear:
		c = f.C
	case Quadratic:
		c, q = f.C, f.Q
	default:
		return false
	}
	descent := -kernel.Dot(c, ray) - l1.Value(ray)
	return descent > rayTolerance*absoluteDot(c, ray) &&
		recedes(g.A, p.K, ray, descent) && (q == nil || recedes(q, Zero(len(ray)), ray, descent))
}

// recedes reports whether −A·ray lies in the cone, up to the tolerances.
func recedes(a *sparse.Matrix, k Cone, ray []float64, descent float64) bool {
	violation := make([]float64, k.Dim())
	a.AddMul(violation, ray)
	k.ProjectDual(violation)
	if !(kernel.Norm(violation) <= rayTolerance*descent) {
		return false
	}
	terms := make([]float64, len(violation))
	for e := range a.All() {
		terms[e.Row] += math.Abs(e.Value * ray[e.Column])
	}
	for from, block := range Blocks(k) {
		switch block.(type) {
		case Zero, Nonnegative:
		default: // the projection mixes the rows of the block
			part := terms[from : from+block.Dim()]
			copy(part, slices.Repeat([]float64{kernel.Norm(part)}, len(part)))
		}
	}
	return cancels(violation, terms)
}

func cancels(errors, terms []float64) bool {
	for i, e := range errors {
		if !(math.Abs(e) <= rayTolerance*terms[i]) {
			return false
		}
	}
	return true
}

// dropNoise copies a ray without the entries that are rounding error beside the
// largest. Any ray may be tested, so this cannot make a false certificate.
func dropNoise(ray []float64) []float64 {
	noise := 1e-12 * kernel.Norm(ray)
	ray = slices.Clone(ray)
	for i, v := range ray {
		if math.Abs(v) < noise {
			ray[i] = 0
		}
	}
	return ray
}

func absoluteDot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += math.Abs(v * y[i])
	}
	return sum
}

func isIndicator(p Regularizer) bool {
	switch p.(type) {
	case Box, Ball, Simplex, NuclearBall:
		return true
	}
	return false
}
