package spectral

import (
	"context"
	"math"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// A span is the indices from to to−1.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

// A side says in which halves of a divided matrix a vector is not zero.
type side uint8

const (
	upper side = 1 << iota
	lower
	both = upper | lower
)

// A merger joins the solved halves of a tridiagonal matrix (Cuppen, 1981). In their
// eigenvectors the matrix is D + ρzzᵀ. A deflated pair of a half is one of the whole
// as well; the other eigenvalues are the roots of a secular equation.
type merger struct {
	size, half int // the orders of the matrix and of its upper half
	// roots is the number of pairs that are not deflated. They come first in basis,
	// those of one side together: upper, both, lower.
	roots                 int
	usesUpper, usesLower  span
	basis                 kernel.Dense // the halves' eigenvectors
	coefficients          kernel.Dense // row j combines them into the eigenvector of root j
	z, deflatedValues     []float64
	sides                 []side
	order, kept, deflated []int
	secular
}

// divide finds the eigenvalues of rows from to to−1 of the tridiagonal form: first
// the roots, ascending, and then the deflated ones. Their vectors are left to
// combine. It fails if the context ends.
func (s *solver) divide(ctx context.Context, from, to int) bool {
	d, q := s.diagonal[from:to], s.vectors.From(from, from)
	width := pad(len(d), kernel.BlockColumns)
	if len(d) <= leafOrder {
		for i := range d {
			clear(s.basis.Row(i, width))
		}
		solveLeaf(d, s.off[from:], s.basis)
		s.size, s.roots = len(d), 0
		return true
	}
	half := pad(len(d)/2, kernel.BlockColumns)
	coupling := s.off[from+half-1]
	rho := math.Abs(coupling)
	d[half-1] -= rho
	d[half] -= rho
	if ctx.Err() != nil {
		return false
	}
	for i := range d {
		clear(q.Row(i, width))
	}
	for _, part := range [...]span{{from, from + half}, {from + half, to}} {
		if !s.divide(ctx, part.from, part.to) || !s.combine(ctx, s.vectors.From(part.from, part.from), span{0, s.roots}, span{s.roots, s.size}) {
			return false
		}
	}
	s.size, s.half = len(d), half
	for i := range d {
		if i < half {
			s.z[i], s.sides[i] = q.Row(i, half)[half-1], upper
		} else {
			s.z[i], s.sides[i] = math.Copysign(1, coupling)*q.Row(i, half+1)[half], lower
		}
	}
	s.deflate(d, q, rho)
	s.arrange(d, q, rho)
	copy(d[s.roots:], s.deflatedValues)
	return s.solve(ctx, d[:s.roots], s.coefficients)
}

// deflate sorts the halves' pairs into kept, ascending, and deflated: those whose z
// is rounding error, or can be rotated into a neighbour's of almost the same value.
func (m *merger) deflate(d []float64, q kernel.Dense, rho float64) {
	m.order, m.kept, m.deflated = ascending(m.order, d), m.kept[:0], m.deflated[:0]
	for _, i := range m.order {
		tolerance := negligible + float64(4*roundoff*max(rho, math.Abs(d[i])))
		if rho*math.Abs(m.z[i]) <= tolerance {
			m.deflated = append(m.deflated, i)
			continue
		}
		if last := len(m.kept) - 1; last >= 0 {
			p := m.kept[last]
			r, gap := portable.Hypot(m.z[i], m.z[p]), d[i]-d[p]
			if c, s := m.z[i]/r, m.z[p]/r; math.Abs(gap*c*s) <= tolerance {
				rotate(q.Row(i, m.size), q.Row(p, m.size), c, s)
				d[i], d[p] = max(d[i]-float64(s*s*gap), d[p]), d[p]+float64(s*s*gap)
				m.z[i], m.sides[i] = r, m.sides[i]|m.sides[p]
				m.kept, m.deflated = m.kept[:last], append(m.deflated, p)
			}
		}
		m.kept = append(m.kept, i)
	}
	m.roots = len(m.kept)
}

// arrange fills the basis and states the secular equation.
func (m *merger) arrange(d []float64, q kernel.Dense, rho float64) {
	width := pad(m.size, kernel.BlockColumns)
	var count [both + 1]int
	for _, i := range m.kept {
		count[m.sides[i]]++
	}
	m.usesUpper, m.usesLower = span{0, count[upper] + count[both]}, span{count[upper], m.roots}
	next := [...]int{upper: 0, both: m.usesLower.from, lower: m.usesUpper.to}
	m.places = m.places[:0]
	for _, i := range m.kept {
		place := next[m.sides[i]]
		next[m.sides[i]]++
		m.places = append(m.places, place)
		m.poles[place], m.weights[place], m.exactZ[place] = d[i], rho*m.z[i]*m.z[i], math.Copysign(1, m.z[i])
		copy(m.basis.Row(place, width), q.Row(i, width))
	}
	for k, i := range m.deflated {
		m.deflatedValues[k] = d[i]
		copy(m.basis.Row(m.roots+k, width), q.Row(i, width))
	}
}

// combine writes the eigenvectors of some roots of the last merge to the first rows of
// q, and then those of some deflated pairs. It fails if the context ends.
func (s *solver) combine(ctx context.Context, q kernel.Dense, roots, deflated span) bool {
	width, count := pad(s.size, kernel.BlockColumns), roots.length()
	for j := range count {
		s.finishVector(s.coefficients.Row(roots.from+j, s.roots))
		clear(q.Row(j, width))
	}
	product := func(uses, columns span) bool {
		return s.multiply(ctx, q.From(0, columns.from), s.coefficients.From(roots.from, uses.from).AsIs(),
			s.basis.From(uses.from, columns.from).AsIs(), shape{rows: count, depth: uses.length(), columns: columns.length()})
	}
	if count > 0 && (!product(s.usesUpper, span{0, s.half}) || !product(s.usesLower, span{s.half, width})) {
		return false
	}
	for k := range deflated.length() {
		copy(q.Row(count+k, width), s.basis.Row(deflated.from+k, width))
	}
	return true
}

// formVectors writes eigenvectors of the matrix to the first rows of s.vectors, once
// divide has found the values. No root may be asked for twice.
func (s *solver) formVectors(ctx context.Context, roots, deflated span) bool {
	return s.combine(ctx, s.vectors, roots, deflated) && s.reflectBack(ctx, roots.length()+deflated.length())
}
