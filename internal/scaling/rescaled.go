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
	separable   bool      // whether each column has a scale of its own
	shears      []shear   // of the rows, before R
	shifts      []float64 // those of each centred cone, from its first row on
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
	if _, affine := p.G.(conic.Affine); !affine {
		return Unchanged(p)
	}
	_, separable := p.P.(conic.Box)
	switch p.F.(type) {
	case conic.Linear, conic.Quadratic:
	default:
		separable = false
	}
	s := Identity(p)
	if separable {
		s.equilibrate(ctx, p, true, hessian(p.F), ruizSweeps)
	} else { // the rows take over the columns' common scale
		s.equilibrate(ctx, p, false, nil, ruizSweeps)
		floats.Scale(s.Column[0], s.Row)
		s.Column = Identity(p).Column
	}
	return Rescaled{Problem: s.apply(p, separable), Sweeps: s.Sweeps + 1, original: p, row: s.Row, column: s.Column, separable: separable}
}

// hessian returns nil unless f is quadratic.
func hessian(f conic.Objective) *kernel.CSR {
	if f, quadratic := f.(conic.Quadratic); quadratic {
		return (*kernel.Matrix)(f.Q).CSR()
	}
	return nil
}

// apply returns a copy of p in the variables C⁻¹x and R⁻¹λ. C is the identity unless separable is set.
func (s Scaling) apply(p *conic.Problem, separable bool) *conic.Problem {
	scaled, g := *p, p.G.(conic.Affine)
	if separable {
		box := p.P.(conic.Box)
		scaled.F = scaleObjective(p.F, s.Column)
		scaled.P = conic.Box{Lower: quotient(box.Lower, s.Column), Upper: quotient(box.Upper, s.Column)}
	}
	scaled.G = conic.Affine{A: scaleMatrix(g.A, s.Row, s.Column), B: product(g.B, s.Row)}
	return &scaled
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
	lambda = slices.Clone(lambda)
	for _, h := range r.shears {
		lambda[h.from] -= float64(h.t * lambda[h.to])
	}
	return quotient(x, r.column), quotient(lambda, r.row)
}

// Leave sets (x, λ) to a pair of the rescaled problem in the original variables. An
// entry that is on a bound stays exactly on it.
func (r Rescaled) Leave(x, lambda, scaledX, scaledLambda []float64) {
	floats.MulTo(x, scaledX, r.column)
	floats.MulTo(lambda, scaledLambda, r.row)
	for _, h := range r.shears {
		lambda[h.from] += float64(h.t * lambda[h.to])
	}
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
