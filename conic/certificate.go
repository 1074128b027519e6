package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// proofMargin is the least that a certificate must prove, relative to the terms that
// add up to it: a thousand times the error that its equations may have.
const proofMargin = 1000 * rowTolerance

// ProvesInfeasible reports whether ray, or its projection onto K*, is a Farkas
// certificate: ⟨ray, Ax − B⟩ > 0 on all of dom P. It needs g to be [Affine].
//
// A certificate is exact for data whose nonzero entries differ from the problem's by
// a relative 10⁻¹² at most. Where the boundary of a cone is curved it must stay clear
// of it, since an error there acts like its square root.
func (p *Problem) ProvesInfeasible(ray []float64) bool {
	return p.raysFor(StopInfeasible, ray).check(ray) != nil
}

// ProvesUnbounded reports whether x is feasible and the objective falls without end
// along ray, once that is projected onto the recession cone of dom P, both in the
// sense of [Problem.ProvesInfeasible]. It needs g to be [Affine], f [Linear] or
// [Quadratic], and P a [Box] or [L1].
func (p *Problem) ProvesUnbounded(x, ray []float64) bool {
	return p.raysFor(StopUnbounded, ray).check(ray) != nil && p.isFeasible(x)
}

// Prove turns a ray that nearly shows the claim, [StopInfeasible] or [StopUnbounded],
// into a result that [Judge] accepts. It reports false at once for any other ray.
//
// It refines the ray for at most patience steps. For unboundedness it then looks for a
// feasible point, and may find the problem infeasible instead. It calls step before
// each pair of products with A and Aᵀ, and gives up when that returns false.
func (p *Problem) Prove(claim Stop, ray []float64, patience int, step func() bool) (Result, bool) {
	tolerance := strictTolerance
	if kernel.Norm(ray) > runaway {
		tolerance = roughTolerance
	}
	if ray = p.raysFor(claim, ray).refine(ray, tolerance, limited(patience, step)); ray == nil {
		return Result{}, false
	}
	proof := Result{Stop: claim, Ray: ray}
	if claim == StopInfeasible {
		return proof, true
	}
	// A method's own iterate has run too far along the ray to be checked.
	points := p.points()
	found := newSearch(points, step).run(make([]float64, p.P.Dim()), func(x []float64) bool {
		proof.X = slices.Clone(x)
		return points.holdsAt(x)
	}, func(residual []float64) bool {
		farkas := p.raysFor(StopInfeasible, residual).refine(residual, strictTolerance, limited(patience, step))
		if farkas != nil {
			proof = Result{Stop: StopInfeasible, Ray: farkas}
		}
		return farkas != nil
	})
	return proof, found
}

// limited allows at most so many of the steps that step allows.
func limited(steps int, step func() bool) func() bool {
	return func() bool {
		steps--
		return steps >= 0 && step()
	}
}

// points returns the constraints of a problem with affine g over a box.
func (p *Problem) points() system {
	g, _ := p.G.(Affine)
	l1, _ := asL1(p.P)
	return system{Affine: g, k: p.K, box: l1.Box, anchored: true}
}

func (p *Problem) isFeasible(x []float64) bool { return len(x) == p.P.Dim() && p.points().holdsAt(x) }

// rays are the certificates of one claim. The zero value has none.
type rays struct {
	// project moves a ray into the cone of directions, in place.
	project func(ray []float64)
	// gains reports whether a ray that meets the system proves the claim.
	gains func(ray []float64) bool
	// promises reports whether a ray gains, and its errors are within the tolerance of
	// that gain and of the terms that cancel in them. It costs one product.
	promises func(ray []float64, tolerance float64) bool
	// system builds the constraints on a ray.
	system func() system
	// cone holds the ray itself, if it has to lie in one.
	cone Cone
}

// raysFor returns the certificates of a claim that are as long as ray.
func (p *Problem) raysFor(claim Stop, ray []float64) rays {
	g, affine := p.G.(Affine)
	switch {
	case affine && claim == StopInfeasible && len(ray) == len(g.B):
		return p.farkasRays(g)
	case affine && claim == StopUnbounded && len(ray) == p.P.Dim():
		return p.descentRays(g)
	}
	return rays{}
}

// check returns the ray, or a tidier one next to it, if that is a certificate; or nil.
func (r rays) check(ray []float64) []float64 {
	if r.system == nil {
		return nil
	}
	tidy := normalised(ray)
	r.project(tidy)
	candidates := [][]float64{tidy}
	if size := kernel.Norm(ray); size > 1e-50 && size < 1e50 { // or its products could underflow
		candidates = [][]float64{ray, tidy}
	}
	if r.cone != nil {
		candidates = append(candidates, nudged(r.cone, tidy))
	}
	if candidates = slices.DeleteFunc(candidates, func(c []float64) bool { return !r.gains(c) }); len(candidates) > 0 {
		if i := slices.IndexFunc(candidates, r.system().holdsAt); i >= 0 {
			return candidates[i]
		}
	}
	return nil
}

// refine returns a certificate near a ray that promises one; or nil.
func (r rays) refine(ray []float64, tolerance float64, step func() bool) []float64 {
	if r.system == nil {
		return nil
	}
	start := normalised(ray)
	if r.project(start); !r.promises(start, tolerance) {
		return nil
	}
	proof := r.check(ray)
	if proof == nil && step() {
		constraints := r.system()
		newSearch(constraints, step).run(start, func(candidate []float64) bool {
			if constraints.holdsAt(candidate) && r.gains(candidate) {
				proof = slices.Clone(candidate)
			}
			return proof != nil
		}, nil)
	}
	return proof
}

// A ray is worth refining within these tolerances. A method's move must meet the strict
// one, so that no search adds to the counts on a problem that has a solution, unless
// the move is as long as only a diverging run's is.
const (
	strictTolerance = 1e-9
	roughTolerance  = 1e-5
	runaway         = 1e12
)

// noise is the share of a vector's largest entry below which one may be rounding error.
const noise = 1e-11

// normalised scales a ray by a power of two to a largest entry near 1, and drops the
// noise. Any ray may be tested, so this cannot make a false certificate.
func normalised(ray []float64) []float64 {
	largest, scaled := floats.Norm(ray, math.Inf(1)), make([]float64, len(ray))
	_, exponent := math.Frexp(largest)
	for i, v := range ray {
		if math.Abs(v) > noise*largest {
			scaled[i] = math.Ldexp(v, -exponent)
		}
	}
	return scaled
}

// nudged returns v moved a little towards the centre of each curved cone.
func nudged(k Cone, v []float64) []float64 {
	v = slices.Clone(v)
	for from, block := range curvedBlocks(k) {
		part := v[from : from+block.Dim()]
		kernel.AddScaled(part, 100*proofMargin*kernel.Norm(part), centre(block))
	}
	return v
}

// absoluteProduct returns |A|·|x|, or |A|ᵀ·|x|: the size of the terms of each sum.
func absoluteProduct(a *sparse.Matrix, x []float64, transposed bool) []float64 {
	m, n := a.Dims()
	if transposed {
		m = n
	}
	terms := make([]float64, m)
	for e := range a.All() {
		if transposed {
			e.Row, e.Column = e.Column, e.Row
		}
		terms[e.Row] += math.Abs(e.Value * x[e.Column])
	}
	return terms
}

func absoluteDot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += math.Abs(v * y[i])
	}
	return sum
}

func cancels(errors, terms []float64, tolerance float64) bool {
	for i, e := range errors {
		if !(math.Abs(e) <= tolerance*terms[i]) {
			return false
		}
	}
	return true
}
