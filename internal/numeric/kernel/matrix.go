package kernel

import (
	"math"
	"slices"
	"sync"
)

// From oneCopyEntries on, two copies of a matrix no longer fit in cache, and it
// pays to read one copy for both products.
const oneCopyEntries = 1 << 20

// groups is the number of partial sums that a one-copy Aᵀw is added up from.
// It is fixed so that the result does not depend on the number of threads.
const groups = 8

// Matrix is an immutable sparse matrix, safe for concurrent use.
type Matrix struct {
	csr *CSR

	layoutOnce sync.Once
	forward    []band
	transposed []band // nil in the one-copy form
	oneCopy    bool

	normOnce sync.Once
	norm     float64

	semidefiniteOnce sync.Once
	semidefinite     bool

	products sync.Pool
}

// NewMatrix wraps c, which must not change afterwards.
func NewMatrix(c *CSR) *Matrix { return &Matrix{csr: c} }

// CSR returns the entries, which must not be changed.
func (a *Matrix) CSR() *CSR { return a.csr }

// Prepare lays the matrix out for products, if that has not been done.
func (a *Matrix) Prepare() {
	a.layoutOnce.Do(func() {
		entries := len(a.csr.Value)
		a.forward = layOut(a.csr)
		a.oneCopy = entries >= oneCopyEntries && entries >= 8*groups*a.csr.Columns
		if !a.oneCopy {
			a.transposed = layOut(a.csr.Transposed())
		}
	})
}

// Norm returns an upper bound on ‖A‖₂, within 0.51% of it. It is computed once.
func (a *Matrix) Norm() float64 {
	a.normOnce.Do(func() {
		if len(a.csr.Value) == 0 {
			return
		}
		// Lanczos takes fourth powers, so it works on A over a power of two near its size.
		_, exponent := math.Frexp(max(slices.Max(a.csr.Value), -slices.Min(a.csr.Value)))
		shrink, image := math.Ldexp(1, -exponent), make([]float64, a.csr.Rows)
		squared := BoundEigenvalue(a.csr.Columns, 0.01, func(dst, x []float64) {
			clear(image)
			clear(dst)
			a.AddBoth(nil, image, shrink, x, dst)
			Store(dst, Only(dst).Scaled(shrink))
		})
		a.norm = math.Sqrt(squared) / shrink
	})
	return a.norm
}

// AddMul sets dst += α·A·x. The team may be nil, here and below.
func (a *Matrix) AddMul(team *Team, dst []float64, alpha float64, x []float64) {
	a.Prepare()
	dst, x = dst[:a.csr.Rows], x[:a.csr.Columns]
	if team.shares(a) {
		team.seat.addMul(dst, alpha, x)
		return
	}
	a.gather(team, a.forward, dst, alpha, x)
}

// AddMulTrans sets dst += Aᵀ·w.
func (a *Matrix) AddMulTrans(team *Team, dst, w []float64) {
	a.Prepare()
	dst, w = dst[:a.csr.Columns], w[:a.csr.Rows]
	if team.shares(a) {
		team.seat.addMulTrans(dst, w)
		return
	}
	if a.oneCopy {
		a.sweep(team, w, 0, nil, dst)
		return
	}
	a.gather(team, a.transposed, dst, 1, w)
}

// AddBoth is AddMul(s, α, x) followed by AddMulTrans(dst, s), with the same
// bits, but reads a large matrix only once. x and dst must not overlap.
func (a *Matrix) AddBoth(team *Team, s []float64, alpha float64, x, dst []float64) {
	a.Prepare()
	if a.oneCopy && !team.shares(a) {
		a.sweep(team, s[:a.csr.Rows], alpha, x[:a.csr.Columns], dst[:a.csr.Columns])
		return
	}
	a.AddMul(team, s, alpha, x)
	a.AddMulTrans(team, dst, s)
}
