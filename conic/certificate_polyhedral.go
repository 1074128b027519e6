package conic

import (
	"math"
	"slices"

	"ialbench/internal/numeric/polyhedron"
)

// Refute looks for a proof that the problem is infeasible, with no ray to start from: it
// minimises the violation of the equilibrated constraints, from x. It covers [Affine]
// equalities and inequalities over a [Box] or an [L1].
//
// It calls step before each pair of products with A and Aᵀ. It returns a ray that
// [Problem.ProvesInfeasible] accepts; or nil if step returns false, the problem is not
// covered, or the violation all but vanishes.
func (p *Problem) Refute(x []float64, step func() bool) []float64 {
	const negligible = 1e-10
	p = p.uncounted()
	constraints := p.points()
	if constraints.A == nil || len(x) != constraints.box.Dim() || constraints.isCurved() {
		return nil
	}
	steps := 0
	counted := func() bool {
		steps++
		return step()
	}
	set, candidates := constraints.polyhedron().WithoutSlacks(), p.farkasRays(constraints.Affine)
	descent := polyhedron.NewDescent(set, set.Balanced(counted), x, counted)
	for flat, moved := 1e-6, descent != nil; moved && descent.Violation() > negligible; {
		if moved = descent.Step(); moved && descent.Slope() > flat {
			continue
		}
		ray := descent.Multipliers()
		if flat = descent.Slope() / 100; counted() && candidates.gains(ray) {
			if proof := candidates.polish(ray, limited(max(1000, steps), counted)); proof != nil {
				return proof
			}
		}
		moved = moved && flat > 1e-17
	}
	return nil
}

func (s system) isCurved() bool {
	for range curvedBlocks(s.k) {
		return true
	}
	return false
}

// polyhedron returns the solutions of a system that is not curved.
func (s system) polyhedron() polyhedron.Set {
	lower := slices.Clone(s.B)
	for from, block := range Blocks(s.k) {
		if _, inequality := block.(Nonnegative); inequality {
			copy(lower[from:], slices.Repeat([]float64{math.Inf(-1)}, block.Dim()))
		}
	}
	return polyhedron.Set{
		Rows: len(s.B), Columns: s.box.Dim(), Entries: slices.Collect(s.A.All()),
		Lower: slices.Concat(lower, s.box.Lower), Upper: slices.Concat(s.B, s.box.Upper),
	}
}

// polishRay moves a ray onto a homogeneous system that is not curved, and returns the first
// point that accept takes; or nil.
//
// Each row must hold relative to its own terms, which may be tiny beside those of another.
// So once the equilibrated system is solved, it is solved again in the scale of the ray
// itself, where an entry that nothing cancels falls to rounding error and is dropped.
func (s system) polishRay(ray []float64, step func() bool, accept func([]float64) bool) []float64 {
	const rounds, exact = 8, 1e-15
	set := s.polyhedron()
	scales := set.Balanced(step)
	for range rounds {
		descent := polyhedron.NewDescent(set, scales, ray, step)
		if descent == nil {
			return nil
		}
		for last := math.Inf(1); descent.Violation() > exact; {
			if violation := descent.Violation(); violation < rowTolerance && violation > last/2 {
				break
			}
			if last = descent.Violation(); !descent.Step() {
				break
			}
		}
		for _, share := range []float64{0, 1e-13, noise} {
			ray = descent.Point(share)
			if s.box.Prox(ray, 0); step() && accept(ray) {
				return ray
			}
		}
		scales = set.Around(ray)
	}
	return nil
}
