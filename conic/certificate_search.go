package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
)

// A search solves a system by minimising ½·dist(R(B − Ax) − shift, K)² over its box, with
// restarted, accelerated gradient steps in the metric of C. The shift aims inside the
// curved cones, where a certificate has to be.
type search struct {
	system
	rows, columns []float64 // R and C, with ‖RAC‖ ≤ 1
	step          func() bool
	spent         bool
	residual      []float64 // the gradient with respect to Ax, at the last step
}

// solve searches from the origin; see [search.run].
func (s system) solve(step func() bool, refute func([]float64) bool) []float64 {
	return newSearch(s, step).run(make([]float64, s.box.Dim()), s.holdsAt, refute)
}

func newSearch(constraints system, step func() bool) *search {
	const sweeps = 12
	m, n := constraints.Dims()
	s := &search{
		system: constraints, step: step, residual: make([]float64, m),
		rows: slices.Repeat([]float64{1}, m), columns: slices.Repeat([]float64{1}, n),
	}
	// Dividing by the roots of the row and column sums bounds the norm (Pock and Chambolle).
	for sweep := 0; sweep < sweeps && s.proceeds(); sweep++ {
		rowSums, columnSums := absoluteProduct(s.A, s.columns, false), absoluteProduct(s.A, s.rows, true)
		for from, block := range curvedBlocks(s.k) {
			part := rowSums[from : from+block.Dim()]
			copy(part, slices.Repeat([]float64{slices.Max(part)}, len(part)))
		}
		rebalance(s.rows, rowSums)
		rebalance(s.columns, columnSums)
	}
	return s
}

func rebalance(scales, sums []float64) {
	for i, sum := range sums {
		if sum > 0 {
			scales[i] = math.Sqrt(scales[i] / sum)
		}
	}
}

func (s *search) proceeds() bool {
	s.spent = s.spent || !s.step()
	return !s.spent
}

// An aim is a way to get clear of curved boundaries: to go a depth into the cones,
// within the face on which entries below a share of the largest are zero.
type aim struct{ depth, share float64 }

var aims = []aim{{1e-2, 0}, {1e-3, 1e-4}, {1e-4, 0}, {1e-6, 0}}

// run tries each aim for twice as long as before, and returns the first point that accept
// takes. It returns nil when the steps are spent, or when refute, if there is one, finds
// in the residual a proof that the system has no solution.
func (s *search) run(x []float64, accept, refute func([]float64) bool) []float64 {
	s.box.Prox(x, 0)
	curved := s.isCurved()
	for steps := 64; !s.spent; steps *= 2 {
		found := s.descend(x, s.box, make([]float64, len(s.B)), steps, accept)
		if found != nil || refute != nil && refute(s.residual) {
			return found
		}
		for i := 0; curved && i < len(aims) && s.proceeds(); i++ {
			start, box, shift := s.take(aims[i], x)
			if found := s.descend(start, box, shift, steps, accept); found != nil {
				return found
			}
		}
	}
	return nil
}

// take returns the start, the box and the shift of an aim near x.
func (s *search) take(a aim, x []float64) (start []float64, box Box, shift []float64) {
	start, box = s.without(x, a.share), Box{slices.Clone(s.box.Lower), slices.Clone(s.box.Upper)}
	reached := slices.Repeat([]float64{1}, len(x))
	for j := range x {
		if a.share > 0 && start[j] == 0 {
			box.Lower[j], box.Upper[j], reached[j] = 0, 0, 0
		}
	}
	g, terms, filled := make([]float64, len(s.B)), s.terms(start), s.terms(reached)
	s.Value(g, start)
	floats.Mul(terms, s.rows)
	size := floats.Norm(terms, math.Inf(1))
	shift = make([]float64, len(s.B))
	for from, block := range curvedBlocks(s.k) {
		for i, e := range centre(block) {
			if i += from; filled[i] > 0 && math.Abs(g[i])*s.rows[i] >= a.share*size {
				shift[i] = a.depth * size * e
			}
		}
	}
	return start, box, shift
}

// without returns x with the entries below a share of the largest as near zero as the
// box allows.
func (s *search) without(x []float64, share float64) []float64 {
	scaled := floats.DivTo(make([]float64, len(x)), x, s.columns)
	least := share * floats.Norm(scaled, math.Inf(1))
	x = slices.Clone(x)
	for j, v := range scaled {
		if math.Abs(v) < least {
			x[j] = 0
		}
	}
	s.box.Prox(x, 0)
	return x
}

// descend moves x for some steps, and returns the first point that accept takes; or nil.
func (s *search) descend(x []float64, box Box, shift []float64, steps int, accept func([]float64) bool) []float64 {
	const checkEvery = 16
	y, next, gradient := slices.Clone(x), make([]float64, len(x)), make([]float64, len(x))
	streak := 0.0
	for k := 1; k <= steps && s.proceeds(); k++ {
		s.Value(s.residual, y)
		kernel.ScaledStep(s.residual, shift, 1, s.rows, s.residual)
		s.k.ProjectDual(s.residual)
		floats.Mul(s.residual, s.rows)
		clear(gradient)
		s.A.AddMulTrans(gradient, s.residual)
		floats.Mul(gradient, s.columns)
		kernel.ScaledStep(next, y, -1, s.columns, gradient)
		box.Prox(next, 0)

		uphill := 0.0
		for j, scale := range s.columns {
			uphill += float64((y[j] - next[j]) / scale * ((next[j] - x[j]) / scale))
		}
		if streak++; uphill > 0 {
			streak = 0
		}
		momentum := streak / (streak + 3)
		kernel.Store(y, kernel.Mix{A: 1 + momentum, X: next, B: -momentum, Y: x})
		copy(x, next)
		if k%checkEvery != 0 || !s.proceeds() {
			continue
		}
		// An entry that tends to zero never gets there, and then nothing cancels it.
		for _, candidate := range [][]float64{x, s.without(x, noise)} {
			if accept(candidate) {
				return candidate
			}
		}
	}
	return nil
}
