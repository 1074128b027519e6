package conic

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// rowTolerance is the error that a row of a certificate may have, relative to the
// terms that add up to it. No scaling of rows or columns changes that ratio.
const rowTolerance = 1e-12

// A system asks for x in a box with B − Ax in a cone. A feasible point, a Farkas ray
// and a ray of descent each solve one.
type system struct {
	Affine
	k   Cone
	box Box
	// anchored is set where x is a point, whose size must not loosen the test.
	anchored bool
}

// homogeneous returns the system with B = 0, from entries of valid matrices.
func homogeneous(entries []sparse.Entry, k Cone, box Box) system {
	a, _ := sparse.New(k.Dim(), box.Dim(), entries)
	return system{Affine: Affine{a, make([]float64, k.Dim())}, k: k, box: box}
}

// holdsAt reports whether x solves the system: each row to rowTolerance, and clear of
// any curved boundary by proofMargin.
func (s system) holdsAt(x []float64) bool {
	if !(s.box.Stationarity(x, make([]float64, len(x))) == 0) {
		return false
	}
	slack := make([]float64, len(s.B))
	s.Value(slack, x)
	floats.Scale(-1, slack)
	terms := s.terms(x)
	if !(floats.Sum(terms) < math.Inf(1)) {
		return false
	}
	data := terms
	if s.anchored {
		data = s.terms(slices.Repeat([]float64{1}, len(x)))
	}
	margins := make([]float64, len(slack))
	for i, size := range terms {
		// This is negative where rounding error could hide a violation.
		allowed := min(rowTolerance*size, float64(proofMargin*data[i])-float64(0x1p-52*size))
		if math.Abs(slack[i]) <= allowed {
			slack[i] = 0
		} else {
			margins[i] = proofMargin * size
		}
		terms[i] = allowed
	}
	for from, block := range Blocks(s.k) {
		to := from + block.Dim()
		if !contains(block, slack[from:to], terms[from:to], margins[from:to]) {
			return false
		}
	}
	return true
}

// terms returns |B| + |A|·|x|.
func (s system) terms(x []float64) []float64 {
	terms := absoluteProduct(s.A, x, false)
	for i, b := range s.B {
		terms[i] += math.Abs(b)
	}
	return terms
}

// curvedBlocks is [Blocks] without the cones whose rows stand alone.
func curvedBlocks(k Cone) iter.Seq2[int, Cone] {
	return func(yield func(int, Cone) bool) {
		for from, block := range Blocks(k) {
			if !isSeparable(block) && !yield(from, block) {
				return
			}
		}
	}
}

func isSeparable(k Cone) bool {
	switch k.(type) {
	case Zero, Nonnegative:
		return true
	}
	return false
}

// level replaces the sizes of each curved cone's rows, which its projection mixes, by
// their norm.
func level(k Cone, sizes []float64) {
	for from, block := range curvedBlocks(k) {
		part := sizes[from : from+block.Dim()]
		copy(part, slices.Repeat([]float64{kernel.Norm(part)}, len(part)))
	}
}
