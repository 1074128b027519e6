package kernel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// IsSemidefinite reports whether the matrix is symmetric and, once scaled to a
// unit diagonal, has no eigenvalue below −10⁻⁶. It is computed once.
func (a *Matrix) IsSemidefinite() bool {
	a.semidefiniteOnce.Do(func() { a.semidefinite = isSemidefinite(a.csr) })
	return a.semidefinite
}

func isSemidefinite(c *CSR) bool {
	const (
		tolerance    = 1e-6 // files round their coefficients
		denseOrder   = 2000
		lanczosSteps = 2000
	)
	t := c.Transposed()
	if c.Rows != c.Columns || !slices.Equal(c.Start, t.Start) || !slices.Equal(c.Index, t.Index) || !slices.Equal(c.Value, t.Value) {
		return false
	}
	unit, ok := unitDiagonal(c)
	if !ok || unit.Rows == 0 {
		return ok
	}
	if unit.Rows > denseOrder {
		scaled := NewMatrix(unit)
		return LargestEigenvalue(unit.Rows, lanczosSteps, func(dst, x []float64) {
			clear(dst)
			scaled.AddMul(nil, dst, -1, x)
		}) <= tolerance
	}
	dense := mat.NewSymDense(unit.Rows, nil)
	for i := range unit.Rows {
		columns, values := unit.Row(i)
		for k, j := range columns {
			dense.SetSym(i, int(j), values[k])
		}
		dense.SetSym(i, i, 1+tolerance)
	}
	var factor mat.Cholesky
	return factor.Factorize(dense)
}

// unitDiagonal drops the empty rows and columns of a symmetric matrix and scales
// the rest to a unit diagonal. It fails if a diagonal entry is not positive.
func unitDiagonal(c *CSR) (*CSR, bool) {
	unit := &CSR{Start: []int{0}}
	position, root := make([]int32, c.Rows), make([]float64, c.Rows)
	for i := range c.Rows {
		columns, values := c.Row(i)
		if len(columns) == 0 {
			continue
		}
		k, found := slices.BinarySearch(columns, int32(i))
		if !found || values[k] <= 0 {
			return nil, false
		}
		position[i], root[i] = int32(unit.Rows), math.Sqrt(values[k])
		unit.Rows++
		unit.Start = append(unit.Start, c.Start[i+1])
	}
	unit.Columns = unit.Rows
	for i := range c.Rows {
		columns, values := c.Row(i)
		for k, j := range columns {
			unit.Index = append(unit.Index, position[j])
			unit.Value = append(unit.Value, values[k]/root[i]/root[j])
		}
	}
	return unit, true
}
