package conic

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"

	"ialbench/internal/numeric/kernel"
)

// Semidefinite is the cone of positive semidefinite matrices of the given order.
// A vector holds the lower triangle row by row, with the entries off the diagonal
// multiplied by √2 so that inner products are kept.
type Semidefinite int

// Index returns the position of entry (i, j) in a vector, and the factor that the
// entry is stored with.
func (Semidefinite) Index(i, j int) (position int, factor float64) {
	if i == j {
		return i * (i + 3) / 2, 1
	}
	i, j = max(i, j), min(i, j)
	return i*(i+1)/2 + j, math.Sqrt2
}

// Dim implements [Cone].
func (k Semidefinite) Dim() int { return int(k) * (int(k) + 1) / 2 }

// ProjectDual implements [Cone].
func (k Semidefinite) ProjectDual(v []float64) {
	e := k.eigen(v)
	defer e.memory.release()
	if e.values[0] >= 0 {
		return
	}
	clear(v)
	for c, value := range e.values {
		if !(value <= 0) {
			k.addOuter(v, value, e.vector(c))
		}
	}
	k.scaleOffDiagonal(v, math.Sqrt2)
}

func (k Semidefinite) validate() error { return checkDimension("semidefinite", int(k), 1) }

func (k Semidefinite) unpack(dense, v []float64) {
	n := int(k)
	for i := range n {
		for j := range i + 1 {
			position, factor := k.Index(i, j)
			dense[i*n+j] = v[position] / factor
			dense[j*n+i] = dense[i*n+j]
		}
	}
}

// addOuter adds the lower triangle of t·qqᵀ to v.
func (k Semidefinite) addOuter(v []float64, t float64, q []float64) {
	for i := range int(k) {
		kernel.AddScaled(v[i*(i+1)/2:][:i+1], t*q[i], q[:i+1])
	}
}

func (k Semidefinite) scaleOffDiagonal(v []float64, t float64) {
	for i := range int(k) {
		row := v[i*(i+1)/2:][:i]
		kernel.Store(row, kernel.Only(row).Scaled(t))
	}
}

// An eigenDecomposition lies in borrowed memory, least value first. The values
// are NaN if the matrix is not finite.
type eigenDecomposition struct {
	values, vectors []float64
	memory          *scratch
}

func (e eigenDecomposition) vector(c int) []float64 {
	return e.vectors[c*len(e.values):][:len(e.values)]
}

func (k Semidefinite) eigen(v []float64) eigenDecomposition {
	n := int(k)
	workSize := 3 * n // the unblocked routines, which do not allocate
	memory := borrow(n*n + n + workSize)
	e := eigenDecomposition{memory.floats[n*n:][:n], memory.floats[:n*n], memory}
	k.unpack(e.vectors, v)
	a := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: e.vectors}
	if !(kernel.Norm(v) < math.Inf(1)) || !lapack64.Syev(lapack.EVCompute, a, e.values, memory.floats[n*n+n:], workSize) {
		fillNaN(e.values)
	}
	for i := range n { // LAPACK leaves the vectors in columns
		for j := range i {
			e.vectors[i*n+j], e.vectors[j*n+i] = e.vectors[j*n+i], e.vectors[i*n+j]
		}
	}
	return e
}
