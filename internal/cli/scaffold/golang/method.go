package main

import (
	"context"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// Fixed is Algorithm 2 with a penalty that never grows. Its tags declare the parameters
// that an experiment can set, sweep and tune.
type Fixed struct {
	Rho  float64 `param:"rho" symbol:"ρ" default:"100" range:"(0,inf)" doc:"the penalty ρ"`
	Beta float64 `param:"beta" default:"0.8" range:"(0,1)" doc:"decay β of the tolerance"`
	inner.Options
}

// Solve implements [conic.Method].
func (m Fixed) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	return outer.DoLagrangian(ctx, p, s, m.Options, m.iterate)
}

func (m Fixed) iterate(ctx context.Context, run *outer.Lagrangian) (conic.Stop, error) {
	x := slices.Clone(run.Result.X)
	for eta := 0.1; ; eta *= m.Beta {
		xk, lambdak := slices.Clone(x), slices.Clone(run.Result.Lambda)

		// Minimise 𝓛(x, λᵏ; ρ) + ‖x − xᵏ‖²/(2ρ), to the tolerance η.
		if err := run.Subproblem.Set(lambdak, m.Rho, 1/m.Rho, xk); err != nil {
			return 0, err
		}
		if err := run.Charge(run.Subproblem.Algorithm4(ctx, x, inner.Subgradient, eta, run.Limit())); err != nil {
			return 0, err
		}

		// Take the multiplier step, and stop at an ε-KKT point or at a limit.
		residuals, err := run.UpdateMultiplier(x, m.Rho, eta)
		if err != nil || residuals.Within(run.Settings.Epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}
	}
}
