package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/polyhedron"
	"ialbench/sparse"
)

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
	tidy := r.tidied(ray, noise)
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
	shares, least := []float64{noise}, noise*floats.Norm(ray, math.Inf(1))
	if slices.ContainsFunc(ray, func(v float64) bool { return v != 0 && math.Abs(v) <= least }) {
		shares = append(shares, 0) // such an entry may belong to a large row
	}
	if tolerance > strictTolerance {
		shares = append(shares, tolerance) // a rough ray has more noise
	}
	for _, share := range shares {
		start := r.tidied(ray, share)
		if !r.promises(start, tolerance) {
			continue
		}
		if proof := r.check(ray); proof != nil {
			return proof
		}
		return r.polish(start, step)
	}
	return nil
}

// rescue is refine for a ray that nearly meets its equilibrated system as a whole, though
// some small rows do not. A solver that stops on a norm gives such rays.
func (r rays) rescue(ray []float64, step func() bool) []float64 {
	const tolerance = 1e-3
	start, constraints := r.tidied(ray, 0), r.system()
	if constraints.isCurved() || !r.gains(start) {
		return nil
	}
	set := constraints.polyhedron()
	if descent := polyhedron.NewDescent(set, set.Balanced(step), start, step); descent == nil || !(descent.Violation() <= tolerance) {
		return nil
	}
	return r.polish(start, step)
}

// polish searches for a certificate from a ray, and returns it; or nil.
func (r rays) polish(ray []float64, step func() bool) []float64 {
	if !step() {
		return nil
	}
	constraints := r.system()
	accept := func(candidate []float64) bool { return constraints.holdsAt(candidate) && r.gains(candidate) }
	if constraints.isCurved() {
		return newSearch(constraints, step).run(ray, accept, nil)
	}
	return constraints.polishRay(ray, step, accept)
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

// tidied scales a ray by a power of two to a largest entry near 1, drops the entries
// below a share of that, and projects it. Any ray may be tested, so this cannot make a
// false certificate.
func (r rays) tidied(ray []float64, share float64) []float64 {
	largest, scaled := floats.Norm(ray, math.Inf(1)), make([]float64, len(ray))
	_, exponent := math.Frexp(largest)
	for i, v := range ray {
		if math.Abs(v) > share*largest {
			scaled[i] = math.Ldexp(v, -exponent)
		}
	}
	r.project(scaled)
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
