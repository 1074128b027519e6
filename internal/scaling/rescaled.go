package scaling

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// Rescaled is a copy of a problem in the variables C⁻¹x and R⁻¹λ. It takes the memory
// of a second matrix, and in return a method's loops need no scales.
type Rescaled struct {
	Problem *conic.Problem
	// Sweeps counts the passes over A that were made.
	Sweeps int

	original    *conic.Problem
	row, column []float64 // R and C
}

// Unchanged returns a problem as its own rescaling.
func Unchanged(p *conic.Problem) Rescaled {
	s := Identity(p)
	return Rescaled{Problem: p, original: p, row: s.Row, column: s.Column}
}

// Rescale balances the matrix [Q Aᵀ; A 0] as [Equilibrate] balances A. The columns
// are scaled only if f is linear or quadratic and P is a box, and nothing is unless
// g is affine.
func Rescale(ctx context.Context, p *conic.Problem) Rescaled {
	g, affine := p.G.(conic.Affine)
	if !affine {
		return Unchanged(p)
	}
	box, separable := p.P.(conic.Box)
	var q *kernel.CSR
	switch f := p.F.(type) {
	case conic.Linear:
	case conic.Quadratic:
		if separable {
			q = (*kernel.Matrix)(f.Q).CSR()
		}
	default:
		separable = false
	}
	s := equilibrate(ctx, p, separable, q)
	scaled := *p
	if separable {
		scaled.F = scaleObjective(p.F, s.Column)
		scaled.P = conic.Box{Lower: quotient(box.Lower, s.Column), Upper: quotient(box.Upper, s.Column)}
	} else { // the rows take over the columns' common scale
		floats.Scale(s.Column[0], s.Row)
		s.Column = Identity(p).Column
	}
	scaled.G = conic.Affine{A: scaleMatrix(g.A, s.Row, s.Column), B: product(g.B, s.Row)}
	return Rescaled{Problem: &scaled, Sweeps: s.Sweeps + 1, original: p, row: s.Row, column: s.Column}
}

func scaleObjective(f conic.Objective, column []float64) conic.Objective {
	switch f := f.(type) {
	case conic.Linear:
		return conic.Linear{C: product(f.C, column), Constant: f.Constant}
	case conic.Quadratic:
		return conic.Quadratic{Q: scaleMatrix(f.Q, column, column), C: product(f.C, column), Constant: f.Constant}
	}
	return f
}

func scaleMatrix(a *sparse.Matrix, row, column []float64) *sparse.Matrix {
	scaled := *(*kernel.Matrix)(a).CSR()
	scaled.Value = slices.Clone(scaled.Value)
	for i := range scaled.Rows {
		columns, values := scaled.Row(i)
		for k, j := range columns {
			values[k] *= row[i] * column[j]
		}
	}
	return (*sparse.Matrix)(kernel.NewMatrix(&scaled))
}

func product(a, b []float64) []float64  { return floats.MulTo(make([]float64, len(a)), a, b) }
func quotient(a, b []float64) []float64 { return floats.DivTo(make([]float64, len(a)), a, b) }

// Enter returns a pair of the original problem in the new variables.
func (r Rescaled) Enter(x, lambda []float64) (scaledX, scaledLambda []float64) {
	return quotient(x, r.column), quotient(lambda, r.row)
}

// Leave sets (x, λ) to a pair of the rescaled problem in the original variables. An
// entry that is on a bound stays exactly on it.
func (r Rescaled) Leave(x, lambda, scaledX, scaledLambda []float64) {
	floats.MulTo(x, scaledX, r.column)
	floats.MulTo(lambda, scaledLambda, r.row)
	if scaled, ok := r.Problem.P.(conic.Box); ok {
		box := r.original.P.(conic.Box)
		for j, v := range scaledX {
			switch v {
			case scaled.Lower[j]:
				x[j] = box.Lower[j]
			case scaled.Upper[j]:
				x[j] = box.Upper[j]
			}
		}
		box.Prox(x, 0)
	}
}
