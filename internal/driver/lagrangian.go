package driver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/conic"
)

// Lagrangian is a run of an augmented Lagrangian method.
type Lagrangian struct {
	*Run
	Subproblem *inner.Subproblem
	// Diameter is D_X, after the radius has been applied.
	Diameter float64

	maxInner int
	// best is the least residual so far, and fruitless counts the stalled
	// subproblems since it was reached.
	best      float64
	fruitless int
}

// DoLagrangian is [Do] for a method built on package inner. If bounded is set,
// the method needs a bounded dom P even for affine g.
func DoLagrangian(ctx context.Context, p *conic.Problem, s conic.Settings, options inner.Options, bounded bool,
	body func(context.Context, *Lagrangian) (conic.Stop, error),
) (conic.Result, error) {
	return Do(ctx, p, s, func(ctx context.Context, run *Run) (conic.Stop, error) {
		original, _ := p.P.Extent()
		run.Require(original < math.Inf(1), "dom P is unbounded")
		run.Problem = restrict(p, options.Radius)
		run.Problem.P.Prox(run.Result.X, 0)
		diameter, radius := run.Problem.P.Extent()
		if !(diameter < math.Inf(1)) && (bounded || p.G.Constants(radius).Smoothness > 0) {
			return 0, fmt.Errorf("%w: the method needs a bounded dom P; set radius", conic.ErrUnsupported)
		}
		subproblem, err := inner.NewSubproblem(run.Problem)
		if err != nil {
			return 0, err
		}
		stop, err := body(ctx, &Lagrangian{Run: run, Subproblem: subproblem, Diameter: diameter, maxInner: options.MaxInner, best: math.Inf(1)})
		run.Products += subproblem.Products()
		return stop, err
	})
}

// restrict replaces the infinite bounds of a box by ±radius, or by the opposite
// bound if that lies beyond.
func restrict(p *conic.Problem, radius float64) *conic.Problem {
	if radius == 0 {
		return p
	}
	clip := func(box conic.Box) conic.Box {
		lower, upper := slices.Clone(box.Lower), slices.Clone(box.Upper)
		for i := range lower {
			if math.IsInf(lower[i], -1) {
				lower[i] = min(-radius, upper[i])
			}
			if math.IsInf(upper[i], 1) {
				upper[i] = max(radius, lower[i])
			}
		}
		return conic.Box{Lower: lower, Upper: upper}
	}
	restricted := *p
	switch domain := p.P.(type) {
	case conic.Box:
		restricted.P = clip(domain)
	case conic.L1:
		restricted.P = conic.L1{Weight: domain.Weight, Box: clip(domain.Box)}
	}
	return &restricted
}

// Limit returns the most iterations that the next subproblem may take; 0 for any.
func (l *Lagrangian) Limit() int {
	left := l.Settings.MaxIterations - l.Result.Iterations
	if left > 0 && (l.maxInner == 0 || left < l.maxInner) {
		return left
	}
	return l.maxInner
}

// Charge counts what an inner method returned, and passes its error on.
func (l *Lagrangian) Charge(outcome inner.Outcome, err error) error {
	l.Result.Iterations += outcome.Iterations
	switch {
	case outcome.End == inner.Capped && outcome.Iterations == l.maxInner:
		l.Result.CappedSubproblems++
	case outcome.End == inner.Stalled:
		l.Result.StalledSubproblems++
		l.fruitless++
	}
	return err
}

// UpdateMultiplier takes (x, Π_{K*}(λ + ρg(x))) as the answer so far, and ends an
// outer iteration.
func (l *Lagrangian) UpdateMultiplier(x []float64, rho, eta float64) (conic.Residuals, error) {
	lambda, err := l.Subproblem.Multiplier(x)
	if err != nil {
		return conic.Residuals{}, err
	}
	residuals, err := l.Accept(x, lambda, rho, eta)
	if residuals.Max() < 0.99*l.best {
		l.best, l.fruitless = residuals.Max(), 0
	}
	return residuals, err
}

// Postprocess takes the last step of Postprocessing from x̂: a proximal gradient
// step, then a multiplier step.
func (l *Lagrangian) Postprocess(ctx context.Context, x []float64, rho, eta float64) (conic.Stop, error) {
	if err := l.Subproblem.ProxGradientStep(x); err != nil {
		return 0, err
	}
	residuals, err := l.UpdateMultiplier(x, rho, eta)
	if stop, cut := l.Exhausted(ctx); cut && !residuals.Within(l.Settings.Epsilon) {
		return stop, err
	}
	return conic.StopConverged, err
}

// GivesUp reports whether the run must end without an ε-KKT point, given the pair
// (x, λ) that the last outer iteration started from.
func (l *Lagrangian) GivesUp(ctx context.Context, x, lambda []float64) (conic.Stop, bool) {
	const patience = 20
	if stop, proved := l.Certify(x, lambda); proved {
		return stop, true
	}
	if stop, cut := l.Exhausted(ctx); cut {
		return stop, true
	}
	return conic.StopStalled, l.fruitless >= patience
}

// IsAbsolute reports whether the test is the paper's, which its sufficient
// conditions for stopping are made for.
func (l *Lagrangian) IsAbsolute() bool { return l.Settings.Criterion != conic.Relative }
