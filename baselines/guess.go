// Package baselines holds the methods that the paper's are compared with: the two
// of Lan and Monteiro, a restarted primal-dual method, and solvers that run as
// other programs. Parameters are declared as in package algorithms.
package baselines

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// staticLagrangian is the method I-AL of G. Lan and R. Monteiro, Math. Program.
// 155 (2016), for min f(x) + (γ/2)‖x − x⁰‖² subject to Ax = b and x ∈ X. Its
// constants are a reconstruction, not checked against that paper's text.
type staticLagrangian struct {
	run *outer.Lagrangian
	// stop and carry are the parameters of those names.
	stop, carry string
	x0, lambda0 []float64
	gamma       float64
	// penalty gives ρ for a guess t of D_Λ.
	penalty func(t float64) float64
	// minimise replaces x by an η-minimiser of the subproblem that is set.
	minimise func(x []float64, eta float64) error
	// share is the 8 of post-processing's tolerance ε²/(8M), or its replacement.
	share float64
}

// solveEqualities runs a body, which is given ‖A‖, if the problem is in Lan and
// Monteiro's class.
func solveEqualities(ctx context.Context, p *conic.Problem, s conic.Settings, options inner.Options,
	body func(ctx context.Context, run *outer.Lagrangian, norm float64) (conic.Stop, error),
) (conic.Result, error) {
	if err := p.Validate(); err != nil {
		return conic.Result{}, err
	}
	norm, err := equalityNorm(counting.Bare(p))
	if err != nil {
		return conic.Result{}, err
	}
	return outer.DoLagrangian(ctx, p, s, options, func(ctx context.Context, run *outer.Lagrangian) (conic.Stop, error) {
		if err := run.CheckBounded(); err != nil {
			return 0, err
		}
		return body(ctx, run, norm)
	})
}

// equalityNorm returns ‖A‖ if the problem is in Lan and Monteiro's class.
func equalityNorm(p *conic.Problem) (float64, error) {
	g, affine := p.G.(conic.Affine)
	if !affine {
		return 0, fmt.Errorf("%w: I-AL needs affine constraints", conic.ErrUnsupported)
	}
	if !conic.IsZero(p.K) {
		return 0, fmt.Errorf("%w: I-AL covers equality constraints only", conic.ErrUnsupported)
	}
	if l1, ok := p.P.(conic.L1); ok && l1.Weight > 0 {
		return 0, fmt.Errorf("%w: I-AL needs P to be the indicator of a set", conic.ErrUnsupported)
	}
	if g.A.Nonzeros() == 0 {
		return 0, fmt.Errorf("%w: I-AL needs at least one constraint", conic.ErrUnsupported)
	}
	return g.A.Norm(), nil
}

// guessAndCheck runs I-AL from (x⁰, λ⁰), doubling the guess t until it succeeds.
// Every attempt's iterations count.
func (m staticLagrangian) guessAndCheck(ctx context.Context, t0 float64) (conic.Stop, error) {
	epsilon := m.run.Settings.Epsilon
	m.x0, m.lambda0 = slices.Clone(m.run.Result.X), slices.Clone(m.run.Result.Lambda)
	for t := t0; ; t *= 2 {
		m.run.Result.Guesses++
		rho := m.penalty(t)
		N := max(1, math.Ceil(16*t*t/(rho*rho*epsilon*epsilon)))
		eta := rho * epsilon * epsilon / (128 * N)
		if stop, over, err := m.attempt(ctx, rho, eta, N); over || err != nil {
			return stop, err
		}
	}
}

// attempt is I-AL(ρ, η, N). It is not over if N rounds were too few.
func (m staticLagrangian) attempt(ctx context.Context, rho, eta, N float64) (stop conic.Stop, over bool, err error) {
	run, epsilon := m.run, m.run.Settings.Epsilon
	x, lambda := slices.Clone(m.x0), slices.Clone(m.lambda0)
	if m.carry == "pair" {
		copy(x, run.Result.X)
		copy(lambda, run.Result.Lambda)
	}
	// Under the relative test, all methods stop at the first point that passes.
	checks := m.stop == "kkt" || !run.IsAbsolute()
	for k := 0.0; k < N; k++ {
		xk := slices.Clone(x)
		if err := run.Subproblem.Set(lambda, rho, m.gamma, m.x0); err != nil {
			return 0, true, err
		}
		if err := m.minimise(x, eta); err != nil {
			return 0, true, err
		}
		if residuals, err := run.UpdateMultiplier(x, rho, eta); err != nil || checks && residuals.Within(epsilon) {
			return conic.StopConverged, true, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambda); over {
			return stop, true, nil
		}
		// λ_{k+1} − λ_k = ρ(Ax − b).
		if kernel.Distance(run.Result.Lambda, lambda)/rho <= 3*epsilon/4 {
			eta = epsilon * epsilon * min(rho/128, 1/(m.share*run.Subproblem.Smoothness()))
			return conic.StopConverged, true, run.Postprocess(x, rho, eta, m.minimise)
		}
		copy(lambda, run.Result.Lambda)
	}
	return 0, false, nil
}
