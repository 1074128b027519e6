package spectral

import (
	"context"
	"math"

	"ialbench/internal/numeric/kernel"
)

// Project replaces a packed matrix of order n by the nearest positive semidefinite one.
func Project(ctx context.Context, n int, packed []float64) {
	var done bool
	if n <= smallOrder {
		done = projectSmall(n, packed)
	} else {
		s := borrow(n)
		done = s.project(ctx, packed)
		solvers.Put(s)
	}
	if !done {
		fillNaN(packed)
	}
}

// A part is the eigenpairs of one sign.
type part struct{ roots, deflated span }

func (p part) count() int { return p.roots.length() + p.deflated.length() }

// project forms the projection from the smaller side of the spectrum: as the sum of
// λqqᵀ over λ > 0, or as A plus that of |λ|qqᵀ over λ < 0.
func (s *solver) project(ctx context.Context, packed []float64) bool {
	if !s.load(ctx, packed) || !s.reduce(ctx) {
		return false
	}
	if s.isDefinite(1) {
		return true
	}
	if s.isDefinite(-1) {
		clear(packed)
		return true
	}
	if !s.divide(ctx, 0, s.n) {
		return false
	}
	negative, positive := s.split()
	if negative.count() == 0 {
		return true
	}
	if negative.count() < positive.count() {
		if !s.formVectors(ctx, negative.roots, negative.deflated) {
			return false
		}
		if weights := s.magnitudes(negative); s.survivesCancellation(packed, weights) {
			return s.addOuterProducts(ctx, packed, weights)
		}
	}
	clear(packed)
	return s.formVectors(ctx, positive.roots, positive.deflated) && s.addOuterProducts(ctx, packed, s.magnitudes(positive))
}

// isDefinite reports whether every pivot of the tridiagonal form has the given sign.
func (s *solver) isDefinite(sign float64) bool {
	pivot := s.diagonal[0]
	for i := 1; i < s.n && sign*pivot > negligible; i++ {
		pivot = s.diagonal[i] - s.off[i-1]*s.off[i-1]/pivot
	}
	return sign*pivot > negligible
}

// split returns the pairs with negative and with positive values. It moves the deflated
// ones so that those of a sign lie together, as the roots do.
func (s *solver) split() (negative, positive part) {
	values := s.diagonal[:s.n]
	swap := func(i, j int) {
		values[i], values[j] = values[j], values[i]
		a, b := s.basis.Row(i, s.n), s.basis.Row(j, s.n)
		for k := range a {
			a[k], b[k] = b[k], a[k]
		}
	}
	below, above := s.roots, s.n
	for i := below; i < above; {
		switch {
		case values[i] < 0:
			swap(i, below)
			i, below = i+1, below+1
		case values[i] > 0:
			above--
			swap(i, above)
		default:
			i++
		}
	}
	first := 0
	for first < s.roots && values[first] < 0 {
		first++
	}
	return part{span{0, first}, span{s.roots, below}}, part{span{first, s.roots}, span{above, s.n}}
}

// magnitudes returns |λ| for the pairs of a part, in the order of their vectors.
func (s *solver) magnitudes(p part) []float64 {
	list := s.z[:0]
	for _, pairs := range [...]span{p.roots, p.deflated} {
		for _, value := range s.diagonal[pairs.from:pairs.to] {
			list = append(list, math.Abs(value))
		}
	}
	return list
}

// survivesCancellation reports whether the projection may be formed by adding to A.
// That leaves errors in proportion to ‖A‖, which would push a much smaller result, or a
// much smaller row of it, out of the cone. A sum over λ > 0 never leaves it.
func (s *solver) survivesCancellation(packed, weights []float64) bool {
	const leastShare = 1.0 / 1024
	norm := 0.0
	for _, value := range s.diagonal[:s.n] {
		norm = max(norm, math.Abs(value))
	}
	for i := range s.n {
		entry := packedRow(packed, i)[i] / s.scale
		for c, weight := range weights {
			q := s.vectors.Data[c*s.vectors.Stride+i]
			entry += float64(weight * q * q)
		}
		if entry < leastShare*norm {
			return false
		}
	}
	return true
}

// addOuterProducts adds weight·qqᵀ to a packed matrix, for the first rows q of s.vectors.
func (s *solver) addOuterProducts(ctx context.Context, packed, weights []float64) bool {
	weighted, sum := s.basis, s.coefficients
	for c, weight := range weights {
		kernel.Store(weighted.Row(c, s.padded), kernel.Only(s.vectors.Row(c, s.padded)).Scaled(weight))
	}
	for i := range s.n {
		clear(sum.Row(i, i+1))
	}
	if !s.multiply(ctx, sum, weighted.Transposed(), s.vectors.AsIs(), shape{s.n, len(weights), s.n, true}) {
		return false
	}
	addPacked(packed, sum, s.n, s.scale)
	return true
}
