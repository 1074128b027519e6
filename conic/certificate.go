package conic

import (
	"ialbench/internal/numeric/kernel"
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
	return p.uncounted().raysFor(StopInfeasible, ray).check(ray) != nil
}

// ProvesUnbounded reports whether x is feasible and the objective falls without end
// along ray, once that is projected onto the recession cone of dom P, both in the
// sense of [Problem.ProvesInfeasible]. It needs g to be [Affine], f [Linear] or
// [Quadratic], and P a [Box] or [L1].
func (p *Problem) ProvesUnbounded(x, ray []float64) bool {
	p = p.uncounted()
	return p.raysFor(StopUnbounded, ray).check(ray) != nil && p.isFeasible(x)
}

// Prove turns a ray that nearly shows the claim, [StopInfeasible] or [StopUnbounded],
// into a result that [Judge] accepts. It reports false at once for any other ray.
//
// It refines the ray for at most patience steps. For unboundedness it then looks for a
// feasible point, and may find the problem infeasible instead. It calls step before
// each pair of products with A and Aᵀ, and gives up when that returns false.
func (p *Problem) Prove(claim Stop, ray []float64, patience int, step func() bool) (Result, bool) {
	p = p.uncounted()
	tolerance := strictTolerance
	if kernel.Norm(ray) > runaway {
		tolerance = roughTolerance
	}
	if ray = p.raysFor(claim, ray).refine(ray, tolerance, limited(patience, step)); ray == nil {
		return Result{}, false
	}
	if claim == StopInfeasible {
		return Result{Stop: claim, Ray: ray}, true
	}
	// A method's own iterate has run too far along the ray to be checked.
	var farkas []float64
	x := p.points().solve(step, func(residual []float64) bool {
		farkas = p.raysFor(StopInfeasible, residual).refine(residual, strictTolerance, limited(patience, step))
		return farkas != nil
	})
	if farkas != nil {
		return Result{Stop: StopInfeasible, Ray: farkas}, true
	}
	return Result{Stop: claim, X: x, Ray: ray}, x != nil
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
