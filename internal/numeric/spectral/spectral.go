// Package spectral decomposes dense symmetric matrices, and projects them onto the
// positive semidefinite cone.
//
// A matrix is reduced to tridiagonal form, whose eigenvalues are found by divide and
// conquer. Eigenvectors, the larger half of the work, are formed only as far as they
// are needed. Results are backward stable, and have the same bits on every CPU.
//
// Matrices are packed: the lower triangle row by row, with the entries off the
// diagonal multiplied by √2. A result is NaN if the matrix is not finite, or if the
// context ends before the work does.
package spectral

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"ialbench/internal/numeric/kernel"
)

const (
	// roundoff is the relative error of one operation.
	roundoff = 0x1p-53
	// negligible counts as zero in a matrix scaled to a norm near 1. It is far below
	// rounding error, and keeps the products of what is left far from underflow.
	negligible = 0x1p-150
)

// A solver is the working memory for one matrix A, which it holds as A/scale.
type solver struct {
	n, padded int
	scale     float64

	// Row i of reflectors is the vector v of the reflection I − tau[i]·vvᵀ.
	reflectors kernel.Dense
	tau        []float64
	// The tridiagonal form; off[i] joins rows i and i+1. Its eigenvalues replace the diagonal.
	diagonal, off []float64
	// vectors has an eigenvector in each row.
	vectors kernel.Dense
	merger

	panel, partner kernel.Dense // the updates that the reduction has put off
	strip, tile    []float64    // the operands that reflections and products keep in cache
	memory         []float64
}

var solvers = sync.Pool{New: func() any { return new(solver) }}

// borrow returns a solver for order n, whose memory has arbitrary contents.
func borrow(n int) *solver {
	s, _ := solvers.Get().(*solver)
	if s.n != n {
		s.resize(n)
	}
	return s
}

func (s *solver) resize(n int) {
	s.n, s.padded = n, pad(n, kernel.BlockColumns)
	// An odd number of cache lines a row spreads a column over the whole cache.
	stride, rows := s.padded|kernel.BlockColumns, s.padded+kernel.BlockRows
	squares := [...]*kernel.Dense{&s.reflectors, &s.vectors, &s.basis, &s.coefficients}
	lists := [...]*[]float64{&s.tau, &s.diagonal, &s.off, &s.z, &s.poles, &s.weights, &s.exactZ, &s.deflatedValues}
	size := (len(squares)*rows+len(lists)+2*panelRows+kernel.BlockColumns)*stride + tileDepth*tileColumns
	if len(s.memory) < size {
		s.memory = make([]float64, size)
	}
	free := s.memory
	take := func(rows int) kernel.Dense {
		taken := free[: rows*stride : rows*stride]
		free = free[len(taken):]
		return kernel.Dense{Data: taken, Stride: stride}
	}
	for _, square := range squares {
		*square = take(rows)
	}
	for _, list := range lists {
		*list = take(1).Data
	}
	s.panel, s.partner, s.strip = take(panelRows), take(panelRows), take(kernel.BlockColumns).Data
	s.tile = free
	s.sides = slices.Grow(s.sides[:0], n)[:n]
}

// pad rounds n up to a multiple of unit, a power of two.
func pad(n, unit int) int { return (n + unit - 1) &^ (unit - 1) }

// ascending returns the indices of values, least value first, in the memory of order.
func ascending(order []int, values []float64) []int {
	order = order[:0]
	for i := range values {
		order = append(order, i)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(values[a], values[b]), a-b) })
	return order
}

// Decomposition is A = QΛQᵀ, in borrowed memory.
type Decomposition struct {
	// Values are the eigenvalues, least first.
	Values []float64
	s      *solver
}

// Decompose returns all eigenvalues and eigenvectors of a packed matrix of order n ≥ 1.
func Decompose(ctx context.Context, n int, packed []float64) Decomposition {
	s := borrow(n)
	d := Decomposition{s.z[:n], s}
	if !s.load(ctx, packed) || !s.reduce(ctx) || !s.divide(ctx, 0, n) || !s.formVectors(ctx, span{0, s.roots}, span{s.roots, n}) {
		fillNaN(d.Values)
		return d
	}
	s.order = ascending(s.order, s.diagonal[:n])
	for c, i := range s.order {
		d.Values[c] = s.scale * s.diagonal[i]
		copy(d.Vector(c), s.vectors.Row(i, n))
	}
	return d
}

// Vector returns the unit eigenvector of Values[c].
func (d Decomposition) Vector(c int) []float64 { return d.s.basis.Row(c, d.s.n) }

// Rotate returns QᵀGQ for a packed G, in a new slice.
func (d Decomposition) Rotate(ctx context.Context, g []float64) []float64 {
	rotated := make([]float64, len(g))
	if math.IsNaN(d.Values[0]) || !d.s.changeBasis(ctx, rotated, g) {
		fillNaN(rotated)
	}
	return rotated
}

func (s *solver) changeBasis(ctx context.Context, dst, g []float64) bool {
	dense, image, result := s.reflectors, s.coefficients, s.vectors
	unpack(dense, s.n, g, 1)
	clear(image.Data)
	if !s.multiply(ctx, image, s.basis.AsIs(), dense.AsIs(), shape{s.n, s.n, s.n, false}) {
		return false
	}
	clear(result.Data)
	if !s.multiply(ctx, result, image.AsIs(), s.basis.Transposed(), shape{s.n, s.n, s.n, true}) {
		return false
	}
	addPacked(dst, result, s.n, 1)
	return true
}

// Release gives the memory back. Nothing of d may be used afterwards.
func (d Decomposition) Release() { solvers.Put(d.s) }
