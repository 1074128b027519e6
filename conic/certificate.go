package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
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
	margin := domain.MinimizeLinear(absorbed) - kernel.Dot(ray, g.B)
	if !(margin > 0 && residual <= rayTolerance*margin) {
		return false
	}
	terms := make([]float64, len(slope))
	for e := range g.A.All() {
		terms[e.Column] += math.Abs(e.Value * ray[e.Row])
	}
	kernel.AddScaled(slope, -1, absorbed)
	return cancels(slope, terms) && margin > rayTolerance*(absoluteDot(ray, g.B)+reach(domain, absorbed, terms))
}

// reach bounds the size of the terms that add up to the minimum of ⟨slope, ·⟩ over
// the domain, given that of the terms that add up to each slope.
func reach(domain Regularizer, slope, terms []float64) float64 {
	box, ok := domain.(Box)
	if !ok {
		_, radius := domain.Extent()
		return kernel.Norm(terms) * radius
	}
	sum := 0.0
	for j, size := range terms {
		// A slope within rounding of zero may belong to either bound.
		if slope[j] >= -rayTolerance*size && !math.IsInf(box.Lower[j], 0) {
			sum += math.Abs(size * box.Lower[j])
		}
		if slope[j] <= rayTolerance*size && !math.IsInf(box.Upper[j], 0) {
			sum += math.Abs(size * box.Upper[j])
		}
	}
	return sum
}

// ProvesUnbounded reports whether x is feasible and the objective falls without end
// along ray, once that is projected onto the recession cone of dom P. It needs g to
// be [Affine], f [Linear] or [Quadratic], and P a [Box] or [L1].
func (p *Problem) ProvesUnbounded(x, ray []float64) bool {
	return p.hasDescent(ray) && p.holdsAt(x)
}

// holdsAt reports whether x lies in dom P and meets each constraint to
// rayTolerance·(1 + |bᵢ|). The size of x does not loosen that.
func (p *Problem) holdsAt(x []float64) bool {
	g, affine := p.G.(Affine)
	if !affine || len(x) != p.P.Dim() || !(p.P.Stationarity(x, make([]float64, len(x))) < math.Inf(1)) {
		return false
	}
	violation, terms := make([]float64, len(g.B)), make([]float64, len(g.B))
	g.Value(violation, x)
	p.K.ProjectDual(violation)
	for i, b := range g.B {
		terms[i] = 1 + math.Abs(b)
	}
	return cancels(violation, terms)
}

func (p *Problem) hasDescent(ray []float64) bool {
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
	descent := -kernel.Dot(c, ray) - float64(l1.Value(ray))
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

// dropNoise scales a ray to a largest entry of 1, and drops the entries that are
// rounding error beside it. Any ray may be tested, so this cannot make a false
// certificate.
func dropNoise(ray []float64) []float64 {
	largest, scaled := floats.Norm(ray, math.Inf(1)), make([]float64, len(ray))
	for i, v := range ray {
		if math.Abs(v) > 1e-11*largest {
			scaled[i] = v / largest
		}
	}
	return scaled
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
