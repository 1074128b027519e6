// Package sparse provides the sparse matrices that problems are built from.
package sparse

import (
	"fmt"
	"iter"
	"math"

	"ialbench/internal/numeric/kernel"
)

// Entry is one element of a matrix. Rows and columns count from zero.
type Entry struct {
	Row, Column int
	Value       float64
}

// Matrix is an immutable sparse matrix, made by [New]. It is safe for concurrent
// use, and its products give the same bits on every CPU.
type Matrix kernel.Matrix

// New builds a matrix in time and memory proportional to its rows, columns and
// entries. Entries at one position are added up, and zeros are dropped.
func New(rows, columns int, entries []Entry) (*Matrix, error) {
	if rows < 0 || columns < 0 || max(rows, columns) >= math.MaxInt32-1 {
		return nil, fmt.Errorf("sparse: cannot make a %d×%d matrix", rows, columns)
	}
	// Bucketing by column and then transposing sorts the entries in linear time.
	byColumn := &kernel.CSR{
		Rows: columns, Columns: rows, Start: make([]int, columns+2),
		Index: make([]int32, len(entries)), Value: make([]float64, len(entries)),
	}
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Column < 0 || e.Column >= columns {
			return nil, fmt.Errorf("sparse: entry (%d, %d) lies outside a %d×%d matrix", e.Row, e.Column, rows, columns)
		}
		byColumn.Start[e.Column+2]++
	}
	for j := range columns {
		byColumn.Start[j+2] += byColumn.Start[j+1]
	}
	for _, e := range entries {
		at := byColumn.Start[e.Column+1]
		byColumn.Start[e.Column+1]++
		byColumn.Index[at], byColumn.Value[at] = int32(e.Row), e.Value
	}
	c := byColumn.Transposed()
	if err := merge(c); err != nil {
		return nil, err
	}
	return (*Matrix)(kernel.NewMatrix(c)), nil
}

// merge adds up neighbours in one column and drops zeros, in place.
func merge(c *kernel.CSR) error {
	kept, k := 0, 0
	for i := range c.Rows {
		for end := c.Start[i+1]; k < end; {
			column, sum := c.Index[k], 0.0
			for ; k < end && c.Index[k] == column; k++ {
				sum += c.Value[k]
			}
			if math.IsNaN(sum) || math.IsInf(sum, 0) {
				return fmt.Errorf("sparse: entry (%d, %d) is %v", i, column, sum)
			}
			if sum != 0 {
				c.Index[kept], c.Value[kept] = column, sum
				kept++
			}
		}
		c.Start[i+1] = kept
	}
	c.Index, c.Value = c.Index[:kept], c.Value[:kept]
	return nil
}

func (a *Matrix) kernel() *kernel.Matrix { return (*kernel.Matrix)(a) }

// Dims returns the numbers of rows and columns.
func (a *Matrix) Dims() (rows, columns int) {
	c := a.kernel().CSR()
	return c.Rows, c.Columns
}

// Nonzeros returns the number of stored entries.
func (a *Matrix) Nonzeros() int { return len(a.kernel().CSR().Value) }

// All yields the nonzero entries, row by row.
func (a *Matrix) All() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		c := a.kernel().CSR()
		for i := range c.Rows {
			columns, values := c.Row(i)
			for k, j := range columns {
				if !yield(Entry{i, int(j), values[k]}) {
					return
				}
			}
		}
	}
}

// AddMul sets dst += A·x. Like an index expression, it panics if a slice is too
// short. The slices must not overlap.
func (a *Matrix) AddMul(dst, x []float64) { a.kernel().AddMul(nil, dst, 1, x) }

// AddMulTrans sets dst += Aᵀ·y, under the conditions of [Matrix.AddMul].
func (a *Matrix) AddMulTrans(dst, y []float64) { a.kernel().AddMulTrans(nil, dst, y) }

// Norm returns an upper bound on the spectral norm, at most 0.51% above it. It
// is computed on first use, by the Lanczos method.
func (a *Matrix) Norm() float64 { return a.kernel().Norm() }
