package conic

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
)

// cause says why the result's pair fails the test.
func (e *examiner) cause() string {
	z := e.current()
	cause := e.defect(z)
	if kernel.Norm(z.lambda) > 0 {
		flipped := floats.ScaleTo(make([]float64, len(z.lambda)), -1, z.lambda)
		if _, passed := e.polished(e.projected(e.measured(z.x, flipped))); passed {
			cause += "; it would pass with the sign of λ flipped, since the Lagrangian here is f + P + ⟨λ, g(x)⟩"
		}
	}
	return cause
}

func (e *examiner) defect(z pair) string {
	epsilon, relative := e.settings.Epsilon, e.settings.Criterion == Relative
	g, gradient := e.derivatives(z)
	var which string
	switch {
	case math.IsInf(z.Primal, 1) && kernel.Norm(g) < math.Inf(1):
		inside := slices.Clone(z.lambda)
		e.p.K.ProjectDual(inside)
		where, by := e.worstRow(func(_ Cone, from, to int) float64 { return kernel.Distance(inside[from:to], z.lambda[from:to]) })
		return fmt.Sprintf("λ lies outside the dual cone, by %.3g in %s", by, where)
	case math.IsInf(z.Dual, 1) && kernel.Norm(gradient) < math.Inf(1):
		inside := slices.Clone(z.x)
		e.p.P.Prox(inside, 0)
		where, by := e.worstColumn(func(j int) float64 { return math.Abs(inside[j] - z.x[j]) })
		return fmt.Sprintf("x lies outside dom P, by %.3g in %s", by, where)
	case !(z.Max()+math.Abs(z.Objective) < math.Inf(1)):
		return "the objective or a residual is not finite at the point"
	case z.Within(epsilon) && e.p.uncertainty(z.x, z.lambda) > max(epsilon, mostUncertainty):
		return "λ is so large that rounding error could hide any residual"
	case z.Within(epsilon):
		return fmt.Sprintf("the pair is off a curved boundary by less than a relative %g, and on it has a residual of %.3g, above ε = %g",
			boundaryTolerance, e.p.settledResiduals(z.x, z.lambda, z.Residuals, e.settings.Criterion, epsilon).Max(), epsilon)
	case z.Max() == z.Primal:
		where, _ := e.worstRow(func(k Cone, from, to int) float64 {
			if relative {
				return infeasibility(k, g[from:to])
			}
			return k.NormalDistance(g[from:to], z.lambda[from:to])
		})
		which = "the primal residual, largest in " + where
	case z.Max() == z.Dual:
		which = "the dual residual"
		if l1, boxed := asL1(e.p.P); boxed {
			where, _ := e.worstColumn(func(j int) float64 {
				column := L1{l1.Weight, Box{l1.Box.Lower[j : j+1], l1.Box.Upper[j : j+1]}}
				if relative {
					return absorb(column, gradient[j:j+1])
				}
				return column.Stationarity(z.x[j:j+1], gradient[j:j+1])
			})
			which += ", largest in " + where
		}
	default:
		which = "the duality gap"
	}
	return fmt.Sprintf("the method stopped with a residual of %.3g, above ε = %g: %s", z.Max(), epsilon, which)
}

// far is how many times ε a row or a column must be off, by its own measure, to draw a warning.
const far = 100

// measureViolations finds the worst single violation, which the relative test divides
// by all of B. It warns if that lets a row pass that is far off by its own measure.
func (e *examiner) measureViolations(passed bool) {
	violation := make([]float64, len(e.Result.Lambda))
	e.p.G.Value(violation, e.Result.X)
	e.p.K.ProjectDual(violation)
	_, e.WorstViolation = e.worstRow(func(_ Cone, from, to int) float64 { return kernel.Norm(violation[from:to]) })
	b := rightHandSide(e.p.G)
	if !passed || b == nil {
		return
	}
	where, by := e.worstRow(func(_ Cone, from, to int) float64 {
		if size := kernel.Norm(violation[from:to]); size > far*e.settings.Epsilon*(1+kernel.Norm(b[from:to])) {
			return size
		}
		return 0
	})
	if by > 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf(
			"%s is violated by %.3g, which the relative test allows only because ‖b‖ = %.3g; the problem may be infeasible", where, by, kernel.Norm(b)))
	}
}

// warnOfHiddenColumn is the like for the reduced costs, which the relative test divides by
// all of ∇f(x).
func (e *examiner) warnOfHiddenColumn() {
	if e.settings.Criterion != Relative || e.Residuals.Dual == 0 {
		return
	}
	_, reduced := e.derivatives(e.current())
	costs, absorbed := make([]float64, len(reduced)), slices.Clone(reduced)
	e.p.F.Gradient(costs, e.Result.X)
	absorb(e.p.P, absorbed)
	where, by := e.worstColumn(func(j int) float64 {
		if size := math.Abs(reduced[j] - absorbed[j]); size > far*e.settings.Epsilon*(1+math.Abs(costs[j])) {
			return size
		}
		return 0
	})
	if by > 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf(
			"%s has a reduced cost of %.3g with the wrong sign, which the relative test allows only because ‖∇f‖ = %.3g; the optimum may be far off, or the problem unbounded",
			where, by, kernel.Norm(costs)))
	}
}

func (e *examiner) warnOfRounding() {
	if hidden := e.p.uncertainty(e.Result.X, e.Result.Lambda); hidden > e.settings.Epsilon {
		e.Warnings = append(e.Warnings, fmt.Sprintf("λ is so large that rounding error could hide a relative dual residual of %.1g", hidden))
	}
}

// worstRow returns the row, or the curved cone, with the largest size; or with NaN.
func (e *examiner) worstRow(size func(k Cone, from, to int) float64) (where string, largest float64) {
	first, rows := 0, 0
	for from, factor := range smallestBlocks(e.p.K) {
		if v := size(factor, from, from+factor.Dim()); v > largest || math.IsNaN(v) {
			first, rows, largest = from, factor.Dim(), v
		}
	}
	if rows > 1 {
		return fmt.Sprintf("the cone of rows %s to %s", name(e.names.Row, first), name(e.names.Row, first+rows-1)), largest
	}
	if rows == 1 {
		where = "row " + name(e.names.Row, first)
	}
	return where, largest
}

func (e *examiner) worstColumn(size func(j int) float64) (where string, largest float64) {
	sizes := make([]float64, e.p.P.Dim())
	for j := range sizes {
		sizes[j] = size(j)
	}
	worst := floats.MaxIdx(sizes)
	return "column " + name(e.names.Column, worst), sizes[worst]
}

func name(lookUp func(int) string, index int) (name string) {
	if lookUp != nil {
		name = lookUp(index)
	}
	return cmp.Or(name, strconv.Itoa(index))
}
