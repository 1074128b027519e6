package conic

import (
	"cmp"
	"errors"
	"fmt"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// Quadratic is the objective f(x) = ½⟨x, Qx⟩ + ⟨C, x⟩ + Constant. Q holds both
// triangles of a positive semidefinite matrix.
type Quadratic struct {
	Q        *sparse.Matrix
	C        []float64
	Constant float64
}

// Dim implements [Objective].
func (f Quadratic) Dim() int { return len(f.C) }

// Value implements [Objective].
func (f Quadratic) Value(x []float64) float64 {
	return halfForm(f.Q, x) + kernel.Dot(f.C, x) + f.Constant
}

// Gradient implements [Objective].
func (f Quadratic) Gradient(dst, x []float64) {
	copy(dst, f.C)
	f.Q.AddMul(dst, x)
}

// Smoothness implements [Objective].
func (f Quadratic) Smoothness() float64 { return f.Q.Norm() }

func (f Quadratic) validate() error {
	return cmp.Or(Linear{f.C, f.Constant}.validate(), checkHessian(f.Q, len(f.C)))
}

// halfForm returns ½⟨x, Qx⟩.
func halfForm(q *sparse.Matrix, x []float64) float64 {
	image := borrow(len(x))
	defer image.release()
	clear(image.floats)
	q.AddMul(image.floats, x)
	return kernel.Dot(image.floats, x) / 2
}

func checkHessian(q *sparse.Matrix, n int) error {
	if err := checkMatrix("Q", q); err != nil {
		return err
	}
	if rows, columns := q.Dims(); rows != n || columns != n {
		return fmt.Errorf("the matrix Q is %d×%d, for %d variables", rows, columns, n)
	}
	if !(*kernel.Matrix)(q).IsSemidefinite() {
		return errors.New("nonconvex: Q is not symmetric positive semidefinite")
	}
	return nil
}
