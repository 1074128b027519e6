// Package scaling equilibrates a problem's matrix. The scales are used as the
// metrics of the steps in x and λ, so the problem itself is never changed.
package scaling

import (
	"context"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// Scaling has the squares of diagonal matrices R and C that balance R·A·C. R is
// constant on each cone that is not an orthant, and C is constant unless P is a
// box, so that Euclidean projections stay right in these metrics.
type Scaling struct {
	Row, Column []float64
	// Sweeps counts the passes over A that were made.
	Sweeps int
}

// Identity returns the scaling that changes nothing.
func Identity(p *conic.Problem) Scaling {
	m, n := p.G.Dims()
	return Scaling{Row: slices.Repeat([]float64{1}, m), Column: slices.Repeat([]float64{1}, n)}
}

// Equilibrate runs Ruiz's method in the maximum norm, and then one step in the
// 1-norm after Pock and Chambolle. It is [Identity] unless g is affine.
func Equilibrate(ctx context.Context, p *conic.Problem) Scaling {
	_, box := p.P.(conic.Box)
	_, linear := p.F.(conic.Linear) // scales from A alone would unbalance the curvature of f
	s := Identity(p)
	s.equilibrate(ctx, p, box && linear, nil, ruizSweeps)
	for _, scales := range [][]float64{s.Row, s.Column} {
		for i, scale := range scales {
			scales[i] = scale * scale
		}
	}
	return s
}

const ruizSweeps = 10

// equilibrate refines R and C themselves. C is constant unless separable is set. If
// q is not nil, the columns of C·Q·C count beside those of R·A·C.
func (s *Scaling) equilibrate(ctx context.Context, p *conic.Problem, separable bool, q *kernel.CSR, sweeps int) {
	g, affine := p.G.(conic.Affine)
	if !affine {
		return
	}
	a := (*kernel.Matrix)(g.A).CSR()
	rowSize, columnSize := make([]float64, a.Rows), make([]float64, a.Columns)
	for ; s.Sweeps <= sweeps && ctx.Err() == nil; s.Sweeps++ {
		s.measure(a, rowSize, columnSize, s.Sweeps == sweeps)
		if q != nil {
			s.measureHessian(q, columnSize, s.Sweeps == sweeps)
		}
		for from, block := range conic.Blocks(p.K) {
			if !isFlat(block) {
				level(rowSize[from : from+block.Dim()])
			}
		}
		if !separable {
			level(columnSize)
		}
		shrink(s.Row, rowSize)
		shrink(s.Column, columnSize)
	}
}

// isFlat reports whether each row of a cone may have a scale of its own.
func isFlat(k conic.Cone) bool {
	switch k.(type) {
	case conic.Zero, conic.Nonnegative:
		return true
	}
	return false
}

// measureHessian adds the scaled columns of Q to those that measure found.
func (s Scaling) measureHessian(q *kernel.CSR, columnSize []float64, sum bool) {
	for j := range q.Rows {
		rows, values := q.Row(j)
		for k, i := range rows {
			if v := math.Abs(s.Column[i] * values[k] * s.Column[j]); sum {
				columnSize[j] += v
			} else {
				columnSize[j] = max(columnSize[j], v)
			}
		}
	}
}

// measure finds the largest magnitude, or their sum, in each scaled row and column.
func (s Scaling) measure(a *kernel.CSR, rowSize, columnSize []float64, sum bool) {
	clear(columnSize)
	for i := range a.Rows {
		columns, values := a.Row(i)
		size, scale := 0.0, s.Row[i]
		for k, j := range columns {
			v := math.Abs(scale * values[k] * s.Column[j])
			if sum {
				size, columnSize[j] = size+v, columnSize[j]+v
				continue
			}
			if v > size {
				size = v
			}
			if v > columnSize[j] {
				columnSize[j] = v
			}
		}
		rowSize[i] = size
	}
}

func level(sizes []float64) {
	if len(sizes) > 0 {
		copy(sizes, slices.Repeat([]float64{slices.Max(sizes)}, len(sizes)))
	}
}

func shrink(scales, sizes []float64) {
	for i, size := range sizes {
		if size > 0 {
			scales[i] /= math.Sqrt(size)
		}
	}
}

// Distances returns ‖C⁻¹(x − x₀)‖ and ‖R⁻¹(λ − λ₀)‖.
func (s Scaling) Distances(x, x0, lambda, lambda0 []float64) (primal, dual float64) {
	return distance(x, x0, s.Column), distance(lambda, lambda0, s.Row)
}

func distance(a, b, squaredScales []float64) float64 {
	sum := 0.0
	for i, scale := range squaredScales {
		sum += (a[i] - b[i]) * (a[i] - b[i]) / scale
	}
	return math.Sqrt(sum)
}

// Weight returns a first guess of the primal weight ω, the ratio of the distances
// that λ and x have to go: the size of the scaled costs over that of the scaled
// constraints.
func (s Scaling) Weight(costs, constraints []float64) float64 {
	size := func(v, squaredScales []float64) float64 {
		sum := 0.0
		for i, scale := range squaredScales {
			sum += float64(v[i] * v[i] * scale)
		}
		return math.Sqrt(sum)
	}
	if cost, constraint := size(costs, s.Column), size(constraints, s.Row); min(cost, constraint) > 1e-10 {
		return cost / constraint
	}
	return 1
}

// Reweigh moves ω the given share of the way, on a log scale, to the ratio of the
// distances that λ and x have just gone.
func Reweigh(omega, primal, dual, share float64) float64 {
	if ratio := dual / primal; ratio > 1e-12 && ratio < 1e12 {
		return omega * portable.Exp(share*portable.Log(ratio/omega))
	}
	return omega
}
