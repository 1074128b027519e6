package conic

import (
	"iter"
	"math"
	"slices"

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
// solve the problem for a method, so no entry borrows the scale of another.
func (e *examiner) isNear(from, to []float64) bool {
	for i, v := range from {
		if !(math.Abs(to[i]-v) <= math.Sqrt(e.settings.Epsilon)*(1+math.Abs(v))) {
			return false
		}
	}
	return true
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

// polished returns the first pair that passes of z and those snapped from it; or else
// the best of them. Snapping puts x on the bounds that it is near, and λ to zero on slack
// rows, which condition (5) asks for exactly.
func (e *examiner) polished(z pair) (pair, bool) {
	if e.passes(z) {
		return z, true
	}
	best := z
	g, gradient := e.derivatives(z)
	for _, t := range []float64{1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1} {
		x, lambda := e.snappedPoint(z.x, gradient, t), e.snappedMultiplier(z.lambda, g, t)
		for _, step := range []pair{{x: x, lambda: z.lambda}, {x: z.x, lambda: lambda}, {x: x, lambda: lambda}} {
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

// snappedPoint keeps of a proximal gradient step only the short moves that a bound or a
// kink of P ends. The rest of the step would be work on the method's behalf.
func (e *examiner) snappedPoint(x, gradient []float64, t float64) []float64 {
	free := slices.Clone(x)
	kernel.AddScaled(free, -t, gradient)
	next := slices.Clone(free)
	e.p.P.Prox(next, t)
	l1, boxed := asL1(e.p.P)
	if !boxed {
		e.undoUnless(!slices.Equal(next, free), x, next)
		return next
	}
	onCorner := func(j int, v float64) bool {
		return v == l1.Box.Lower[j] || v == l1.Box.Upper[j] || v == 0 && l1.Weight > 0
	}
	for j := range x {
		e.undoUnless(onCorner(j, next[j]) && !onCorner(j, x[j]), x[j:j+1], next[j:j+1])
	}
	return next
}

// snappedMultiplier is snappedPoint for λ, whose moves the boundary of K* must end.
func (e *examiner) snappedMultiplier(lambda, g []float64, t float64) []float64 {
	free := slices.Clone(lambda)
	kernel.AddScaled(free, t, g)
	next := slices.Clone(free)
	e.p.K.ProjectDual(next)
	for from, factor := range smallestBlocks(e.p.K) {
		to := from + factor.Dim()
		e.undoUnless(!slices.Equal(next[from:to], free[from:to]), lambda[from:to], next[from:to])
	}
	return next
}

// undoUnless takes back a move unless it has snapped, and is short.
func (e *examiner) undoUnless(snapped bool, from, to []float64) {
	if !snapped || !e.isNear(from, to) {
		copy(to, from)
	}
}

// smallestBlocks is [Blocks] with each row of an orthant or of equalities on its own.
func smallestBlocks(k Cone) iter.Seq2[int, Cone] {
	return func(yield func(int, Cone) bool) {
		for from, block := range Blocks(k) {
			end, factor := from+block.Dim(), block
			switch block.(type) {
			case Zero:
				factor = Zero(1)
			case Nonnegative:
				factor = Nonnegative(1)
			}
			for ; from < end; from += factor.Dim() {
				if !yield(from, factor) {
					return
				}
			}
		}
	}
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
		ray = candidates.rescue(e.Result.Ray, limited(patience, always))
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
