package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/internal/numeric/kernel"
)

// A pair is (x, λ) with its residuals.
type pair struct {
	x, lambda []float64
	Residuals
}

// measured returns a pair whose sizes are known to be right.
func (e *examiner) measured(x, lambda []float64) pair {
	r, _ := e.p.Residuals(x, lambda, e.settings.Criterion)
	return pair{x, lambda, r}
}

func (e *examiner) current() pair { return pair{e.Result.X, e.Result.Lambda, e.Residuals} }

func (e *examiner) take(z pair) {
	e.Result.X, e.Result.Lambda, e.Residuals = z.x, z.lambda, z.Residuals
}

// isNear reports whether the clean-up may go from one vector to another. It must not
// solve the problem for a method.
func (e *examiner) isNear(from, to []float64) bool {
	return floats.Distance(from, to, math.Inf(1)) <= math.Sqrt(e.settings.Epsilon)*(1+floats.Norm(from, math.Inf(1)))
}

// projected moves a pair that lies just outside dom P or K* into them.
func (e *examiner) projected(z pair) pair {
	x, lambda := z.x, z.lambda
	if math.IsInf(z.Dual, 1) {
		x = slices.Clone(x)
		if e.p.P.Prox(x, 0); !e.isNear(z.x, x) {
			x = z.x
		}
	}
	if math.IsInf(z.Primal, 1) {
		lambda = slices.Clone(lambda)
		if e.p.K.ProjectDual(lambda); !e.isNear(z.lambda, lambda) {
			lambda = z.lambda
		}
	}
	if slices.Equal(x, z.x) && slices.Equal(lambda, z.lambda) {
		return z
	}
	return e.measured(x, lambda)
}

// polish takes the polished pair for the result's, and reports whether it passes.
func (e *examiner) polish() bool {
	z, passed := e.polished(e.current())
	e.take(z)
	return passed
}

// polished returns the first pair that passes of z and the projected gradient steps from
// it; or else the best of them. A step puts x on the bounds that it is near, and λ to
// zero on slack rows, which condition (5) asks for exactly.
func (e *examiner) polished(z pair) (pair, bool) {
	if e.passes(z) {
		return z, true
	}
	best := z
	g, gradient := e.derivatives(z)
	for _, t := range []float64{1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1} {
		x, lambda := slices.Clone(z.x), slices.Clone(z.lambda)
		kernel.AddScaled(x, -t, gradient)
		e.p.P.Prox(x, t)
		kernel.AddScaled(lambda, t, g)
		e.p.K.ProjectDual(lambda)
		for _, step := range []pair{{x: x, lambda: z.lambda}, {x: z.x, lambda: lambda}, {x: x, lambda: lambda}} {
			if !e.isNear(z.x, step.x) || !e.isNear(z.lambda, step.lambda) {
				continue
			}
			if step = e.measured(step.x, step.lambda); e.passes(step) {
				return step, true
			}
			if step.Max() < best.Max()/2 { // a slight gain is not worth changing the answer for
				best = step
			}
		}
	}
	return best, false
}

// derivatives returns those of the Lagrangian's smooth part, in λ and in x.
func (e *examiner) derivatives(z pair) (g, gradient []float64) {
	g, gradient = make([]float64, len(z.lambda)), make([]float64, len(z.x))
	e.p.G.Value(g, z.x)
	e.p.F.Gradient(gradient, z.x)
	e.p.G.AddGradient(gradient, z.x, z.lambda)
	return g, gradient
}

const (
	// settlingAllowance keeps rounding error from failing a pair that only just passes.
	settlingAllowance = 1.1
	// mostUncertainty is reached where terms cancel to thirteen digits.
	mostUncertainty = 1e-3
)

// passes is the whole test of a pair.
func (e *examiner) passes(z pair) bool {
	epsilon := e.settings.Epsilon
	return z.Within(epsilon) && e.p.uncertainty(z.x, z.lambda) <= max(epsilon, mostUncertainty) &&
		e.p.settledResiduals(z.x, z.lambda, z.Residuals, e.settings.Criterion, settlingAllowance*epsilon).Within(settlingAllowance*epsilon)
}

// checkClaim checks the certificate of a result, after refining one that is nearly
// exact. It returns why it fails, or nothing.
func (e *examiner) checkClaim() string {
	const failed, patience = "the certificate failed its check: ", 2000
	always := func() bool { return true }
	claim, candidates := e.Result.Stop, e.p.raysFor(e.Result.Stop, e.Result.Ray)
	if candidates.system == nil {
		return failed + "the ray is missing or has the wrong length, or the problem is of a kind that has no certificates"
	}
	ray := candidates.check(e.Result.Ray)
	if ray == nil {
		ray = candidates.refine(e.Result.Ray, roughTolerance, limited(patience, always))
	}
	if ray == nil {
		return failed + "no exact ray is near the one given"
	}
	if claim == StopUnbounded && !e.p.isFeasible(e.Result.X) { // most solvers give the ray alone
		x := e.p.points().solve(limited(patience, always), nil)
		if x == nil {
			return failed + "the ray descends without end, but no feasible point was given or found"
		}
		e.Result.X = x
	}
	e.Result.Ray = ray
	return ""
}
