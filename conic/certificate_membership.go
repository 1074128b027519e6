package conic

import (
	"context"
	"math"
	"slices"

	"ialbench/internal/numeric/spectral"

	"gonum.org/v1/gonum/floats"
)

// contains reports whether v lies in a cone that is no product. A flat part of the
// boundary may be missed by the allowed errors; otherwise v must stay inside when each
// entry moves by its margin.
func contains(k Cone, v, allowed, margins []float64) bool {
	switch k := k.(type) {
	case Zero:
		return floats.Norm(v, 1) == 0 && floats.Norm(margins, 1) == 0
	case Nonnegative:
		for i := range v {
			if !(v[i] >= -allowed[i]) {
				return false
			}
		}
		return true
	case SecondOrder:
		if nonzero := func(entry float64) bool { return entry != 0 }; floats.Count(nonzero, v[1:]) == 1 {
			j := 1 + slices.IndexFunc(v[1:], nonzero)
			return v[0]-math.Abs(v[j]) >= -allowed[0]-allowed[j] // two linear inequalities
		}
		heads, tail := worstCase(v, margins, 1)
		return heads[0] >= tail
	case RotatedSecondOrder:
		heads, tail := worstCase(v, margins, 2)
		return math.Sqrt(2*heads[0])*math.Sqrt(heads[1]) >= tail
	case Power:
		heads, tail := worstCase(v, margins, len(k.Alpha))
		return k.mean(heads, 1, false) >= tail
	case DualPower:
		heads, tail := worstCase(v, margins, len(k.Alpha))
		return Power(k).mean(heads, 1, true) >= tail
	case Exponential:
		return atCorners(v, margins, inExponential)
	case DualExponential:
		return atCorners(v, margins, func(corner triple) bool { return inExponential(fromDual(corner)) })
	case Semidefinite:
		return k.containsAround(v, margins)
	}
	return projectionContains(k, v, margins)
}

// worstCase returns the least values of the first entries of v, and the largest norm
// of the rest.
func worstCase(v, margins []float64, first int) (heads []float64, tail float64) {
	for i := first; i < len(v); i++ {
		tail = math.Hypot(tail, math.Abs(v[i])+margins[i])
	}
	return floats.SubTo(make([]float64, first), v[:first], margins[:first]), tail
}

func atCorners(v, margins []float64, inside func(triple) bool) bool {
	for signs := range 8 {
		corner := triple(v)
		for i := range corner {
			corner[i] += math.Copysign(margins[i], float64(signs>>i&1)-0.5)
		}
		if !inside(corner) {
			return false
		}
	}
	return true
}

// containsAround scales the matrix to a unit diagonal, so that a huge eigenvalue hides
// no other. A zero on the diagonal needs a zero row.
func (k Semidefinite) containsAround(v, margins []float64) bool {
	roots, unit := make([]float64, int(k)), make([]float64, len(v))
	radius := 0.0
	for i := range roots {
		diagonal, _ := k.Index(i, i)
		roots[i] = math.Sqrt(v[diagonal])
		for j := range i + 1 {
			if position, _ := k.Index(i, j); v[position] != 0 || margins[position] != 0 {
				unit[position] = v[position] / roots[i] / roots[j]
				radius = math.Hypot(radius, margins[position]/roots[i]/roots[j])
			}
		}
		unit[diagonal] = 1
	}
	if !(radius < 1) {
		return false
	}
	e := spectral.Decompose(context.Background(), int(k), unit)
	defer e.Release()
	return e.Values[0] >= radius
}

// projectionContains asks the projection of a cone from another package, whose shape
// is not known, about a move of each entry.
func projectionContains(k Cone, v, margins []float64) bool {
	inside := func(i int, move float64) bool {
		g := floats.ScaleTo(make([]float64, len(v)), -1, v)
		g[i] += move
		return infeasibility(k, g) == 0
	}
	for i, margin := range margins {
		if (i == 0 || margin > 0) && !(inside(i, margin) && inside(i, -margin)) {
			return false
		}
	}
	return true
}

// centre returns a point inside both a curved cone and its dual; zero if none is known.
func centre(k Cone) []float64 {
	e, ones := make([]float64, k.Dim()), 0
	switch k := k.(type) {
	case SecondOrder:
		ones = 1
	case RotatedSecondOrder:
		ones = 2
	case Power:
		ones = len(k.Alpha)
	case DualPower:
		ones = len(k.Alpha)
	case Exponential, DualExponential:
		copy(e, []float64{1, 0.5, -0.5})
	case Semidefinite:
		for i := range int(k) {
			diagonal, _ := k.Index(i, i)
			e[diagonal] = 1
		}
	}
	floats.AddConst(1, e[:ones])
	return e
}
