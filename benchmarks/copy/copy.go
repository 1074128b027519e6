package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms"
	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// Copy is Algorithm 2 at the paper's parameters, as a user would write it.
type Copy struct{ inner.Options }

// Solve implements [conic.Method].
func (m Copy) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	return outer.DoLagrangian(ctx, p, s, m.Options, func(ctx context.Context, run *outer.Lagrangian) (conic.Stop, error) {
		x, schedule := slices.Clone(run.Result.X), algorithms.Geometric(100, 0.1, 1.1, 0.8)
		for k := 0; ; k++ {
			rho, eta := schedule(k)
			xk, lambdak := slices.Clone(x), slices.Clone(run.Result.Lambda)
			if err := run.Subproblem.Set(lambdak, rho, 1/rho, xk); err != nil {
				return 0, err
			}
			if err := run.Charge(run.Subproblem.Algorithm4(ctx, x, inner.Subgradient, eta, run.Limit())); err != nil {
				return 0, err
			}
			residuals, err := run.UpdateMultiplier(x, rho, eta)
			if err != nil || residuals.Within(s.Epsilon) {
				return conic.StopConverged, err
			}
			if stop, over := run.GivesUp(ctx, xk, lambdak); over {
				return stop, nil
			}
			move := math.Hypot(floats.Distance(x, xk, 2), floats.Distance(run.Result.Lambda, lambdak, 2))
			if move/rho <= s.Epsilon/2 && eta <= s.Epsilon/2 && run.IsAbsolute() {
				return conic.StopConverged, nil
			}
		}
	})
}
