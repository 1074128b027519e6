package conic

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"ialbench/internal/numeric/kernel"
)

// NuclearBall is the indicator of the Rows×Columns matrices whose singular values
// add up to at most Radius. x holds the matrix row by row.
type NuclearBall struct {
	Rows, Columns int
	Radius        float64
}

// Dim implements [Regularizer].
func (b NuclearBall) Dim() int { return b.Rows * b.Columns }

// Value implements [Regularizer].
func (NuclearBall) Value([]float64) float64 { return 0 }

// Prox implements [Regularizer].
func (b NuclearBall) Prox(v []float64, _ float64) {
	svd := decompose(v, b.Rows, b.Columns, lapack.SVDStore)
	defer svd.memory.release()
	if floats.Sum(svd.values) <= b.Radius {
		return
	}
	Simplex{len(svd.values), b.Radius}.Prox(svd.values, 0)
	clear(v)
	for k, sigma := range svd.values {
		svd.addTerm(v, k, sigma)
	}
}

// MinimizeLinear implements [Regularizer].
func (b NuclearBall) MinimizeLinear(u []float64) float64 {
	svd := decompose(u, b.Rows, b.Columns, lapack.SVDNone)
	defer svd.memory.release()
	return -b.Radius * svd.values[0]
}

// Stationarity implements [Regularizer].
func (b NuclearBall) Stationarity(x, u []float64) float64 {
	svd := decompose(x, b.Rows, b.Columns, lapack.SVDStore)
	defer svd.memory.release()
	switch norm := floats.Sum(svd.values); {
	case !(norm <= b.Radius*(1+boundaryTolerance)):
		return math.Inf(1)
	case norm < b.Radius*(1-boundaryTolerance):
		return kernel.Norm(u)
	}
	rank := svd.rank()
	// A normal vector is t·UVᵀ + W, with t ≥ 0, W orthogonal to U and V, and
	// ‖W‖₂ ≤ t. Split −u into those parts and the rest.
	left := mat.NewDense(b.Rows, svd.u.Cols, svd.u.Data).Slice(0, b.Rows, 0, rank)
	right := mat.NewDense(rank, b.Columns, svd.vt.Data[:rank*b.Columns])
	var target, aligned, w, rest mat.Dense
	target.Scale(-1, mat.NewDense(b.Rows, b.Columns, u))
	aligned.Mul(left, right)
	w.Product(left, left.T(), &target)
	w.Sub(&target, &w)
	rest.Product(&w, right.T(), right)
	w.Sub(&w, &rest)
	rest.Sub(&target, &w)

	spectrum := decompose(w.RawMatrix().Data, b.Rows, b.Columns, lapack.SVDNone)
	defer spectrum.memory.release()
	t := max(0, waterLevel(spectrum.values, kernel.Dot(rest.RawMatrix().Data, aligned.RawMatrix().Data), float64(rank)))
	kernel.AddScaled(rest.RawMatrix().Data, -t, aligned.RawMatrix().Data)
	return math.Hypot(kernel.Norm(rest.RawMatrix().Data), math.Sqrt(misfitSquared(nil, spectrum.values, t)))
}

// Extent implements [Regularizer].
func (b NuclearBall) Extent() (diameter, radius float64) { return 2 * b.Radius, b.Radius }

func (b NuclearBall) validate() error {
	if b.Rows < 1 || b.Columns < 1 {
		return fmt.Errorf("the matrix is %d×%d", b.Rows, b.Columns)
	}
	return checkPositive("the radius", b.Radius)
}

// A singularDecomposition is a thin SVD in borrowed memory, largest value first.
// The values are NaN if the matrix is not finite.
type singularDecomposition struct {
	values []float64
	u, vt  blas64.General
	memory *scratch
}

// rank counts the singular values that are not taken for zero.
func (svd singularDecomposition) rank() int {
	return floats.Count(func(sigma float64) bool { return sigma > boundaryTolerance*svd.values[0] }, svd.values)
}

// addTerm adds sigma·uₖvₖᵀ to a matrix.
func (svd singularDecomposition) addTerm(matrix []float64, k int, sigma float64) {
	columns := svd.vt.Cols
	for i := 0; sigma != 0 && i < svd.u.Rows; i++ {
		kernel.AddScaled(matrix[i*columns:][:columns], sigma*svd.u.Data[i*svd.u.Stride+k], svd.vt.Data[k*columns:][:columns])
	}
}

func decompose(entries []float64, rows, columns int, job lapack.SVDJob) singularDecomposition {
	k := min(rows, columns)
	workSize := 64*(rows+columns) + k*k
	memory := borrow(rows*columns + k*(1+rows+columns) + workSize)
	free := memory.floats
	general := func(r, c int) blas64.General {
		data := free[:r*c]
		free = free[r*c:]
		return blas64.General{Rows: r, Cols: c, Stride: c, Data: data}
	}
	a := general(rows, columns)
	copy(a.Data, entries)
	svd := singularDecomposition{general(1, k).Data, general(rows, k), general(k, columns), memory}
	if !(kernel.Norm(entries) < math.Inf(1)) || !lapack64.Gesvd(job, job, a, svd.u, svd.vt, svd.values, free, workSize) {
		fillNaN(svd.values)
	}
	return svd
}

func fillNaN(v []float64) {
	for i := range v {
		v[i] = math.NaN()
	}
}
