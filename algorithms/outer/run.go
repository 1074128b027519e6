// Package outer does the bookkeeping that methods share, so that each can be
// written as its paper states it: limits, counts, the observer, the ε-KKT check
// and the search for certificates.
package outer

import (
	"context"
	"errors"
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// Run is one call of a method.
type Run struct {
	Problem  *conic.Problem
	Settings conic.Settings
	Result   conic.Result
	// Products counts evaluations of g and of ∇g·λ.
	Products int

	observed int // Result.Iterations at the last observation
	// best is the least residual so far, and fruitless counts the stalled
	// subproblems since it was reached.
	best      float64
	fruitless int
}

// Body is a method's loop. It starts from Result.X and Result.Lambda, leaves its
// answer there, and returns why it stopped.
type Body func(ctx context.Context, run *Run) (conic.Stop, error)

// Do checks the input and runs the body under the time limit, from x = Π(0), λ = 0.
func Do(ctx context.Context, p *conic.Problem, s conic.Settings, body Body) (conic.Result, error) {
	if err := errors.Join(p.Validate(), s.Validate()); err != nil {
		return conic.Result{}, err
	}
	limited := ctx
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}
	m, n := p.G.Dims()
	run := &Run{Problem: p, Settings: s, best: math.Inf(1), Result: conic.Result{X: make([]float64, n), Lambda: make([]float64, m)}}
	p.P.Prox(run.Result.X, 0)
	stop, err := body(limited, run)
	run.Result.Stop = stop
	run.Result.MatrixPasses = (run.Products + 1) / 2
	if err == nil && stop == conic.StopTimeLimit {
		err = ctx.Err()
	}
	return run.Result, err
}

// Exhausted reports whether a limit has been reached, and which.
func (r *Run) Exhausted(ctx context.Context) (conic.Stop, bool) {
	if r.Settings.MaxIterations > 0 && r.Result.Iterations >= r.Settings.MaxIterations {
		return conic.StopIterationLimit, true
	}
	return conic.StopTimeLimit, ctx.Err() != nil
}

// Require records a condition of the method's theory if it does not hold.
func (r *Run) Require(holds bool, otherwise string) {
	if !holds {
		r.Result.OutsideTheory = append(r.Result.OutsideTheory, otherwise)
	}
}

// Measure returns the residuals of a pair, or an error if it is not finite.
func (r *Run) Measure(x, lambda []float64) (conic.Residuals, error) {
	r.Products += 2
	if !(kernel.Norm(x)+kernel.Norm(lambda) < math.Inf(1)) {
		return conic.Residuals{}, errors.New("the iterates are no longer finite")
	}
	return r.Problem.Residuals(x, lambda, r.Settings.Criterion)
}

// Observe ends an outer iteration and tells the observer.
func (r *Run) Observe(rho, eta float64, residuals conic.Residuals) {
	r.Result.OuterIterations++
	if residuals.Max() < 0.99*r.best {
		r.best, r.fruitless = residuals.Max(), 0
	}
	if r.Settings.Observer != nil {
		r.Settings.Observer(conic.Progress{
			Outer: r.Result.OuterIterations, Inner: r.Result.Iterations - r.observed,
			Iterations: r.Result.Iterations, Rho: rho, Eta: eta, Residuals: residuals,
		})
	}
	r.observed = r.Result.Iterations
}

// Accept takes a pair as the answer so far, measures it and ends an outer iteration.
func (r *Run) Accept(x, lambda []float64, rho, eta float64) (conic.Residuals, error) {
	copy(r.Result.X, x)
	copy(r.Result.Lambda, lambda)
	residuals, err := r.Measure(x, lambda)
	if err == nil {
		r.Observe(rho, eta, residuals)
	}
	return residuals, err
}

// Stall counts a subproblem that rounding error ended.
func (r *Run) Stall() {
	r.Result.StalledSubproblems++
	r.fruitless++
}

// Indistinguishable reports whether two points differ by rounding error at most.
func Indistinguishable(a, b []float64) bool { return kernel.Distance(a, b) <= 0x1p-50*kernel.Norm(a) }

// GivesUp reports whether the run must end without an ε-KKT point, given the pair
// (x, λ) that the last outer iteration started from.
func (r *Run) GivesUp(ctx context.Context, x, lambda []float64) (conic.Stop, bool) {
	const patience = 20
	if stop, proved := r.Certify(x, lambda); proved {
		return stop, true
	}
	if stop, cut := r.Exhausted(ctx); cut {
		return stop, true
	}
	return conic.StopStalled, r.fruitless >= patience
}
