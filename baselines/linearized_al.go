package baselines

import (
	"context"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// LinearizedAL is the linearised augmented Lagrangian method. An iteration is one proximal
// gradient step, whose L is found by backtracking, and one multiplier step:
//
//	xᵏ⁺¹ = prox_{P/L}(xᵏ − ∇ₓ𝓛(xᵏ, λᵏ; ρ)/L),  λᵏ⁺¹ = Π_{K*}(λᵏ + ρg(xᵏ⁺¹)).
//
// The pair is tested after every max{10, k/20} iterations. L is then halved, and ρ is doubled
// or halved if one residual is more than Balance times the other. It needs no constants.
type LinearizedAL struct {
	Rho0    float64 `param:"rho0" default:"1" range:"(0,inf)" doc:"first penalty ρ₀"`
	Balance float64 `param:"balance" default:"10" range:"[1,inf)" doc:"ratio of the residuals beyond which ρ is doubled or halved"`
}

// Solve implements [conic.Method].
func (m LinearizedAL) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	return outer.Do(ctx, p, s, m.iterate)
}

func (m LinearizedAL) iterate(ctx context.Context, run *outer.Run) (conic.Stop, error) {
	const mostChanges = 30 // of ρ, which must settle for the method to converge
	lagrangian := inner.NewBacktracking(run.Problem, run.Result.X, &run.Products)
	x, lambda, rho := run.Result.X, run.Result.Lambda, m.Rho0
	for changes := 0; ; {
		xk, lambdak := slices.Clone(x), slices.Clone(lambda)
		for range max(10, run.Result.Iterations/20) {
			lagrangian.Set(lambda, rho)
			if err := lagrangian.Step(); err != nil {
				return 0, err
			}
			x, lambda = lagrangian.Pair()
			run.Result.Iterations++
			if _, cut := run.Exhausted(ctx); cut {
				break
			}
		}

		residuals, err := run.Accept(x, lambda, rho, 0)
		if err != nil || residuals.Within(run.Settings.Epsilon) {
			return conic.StopConverged, err
		}
		if slices.Equal(x, xk) {
			run.Stall()
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		lagrangian.Relax(0.5)
		switch primal, dual := residuals.Primal, max(residuals.Dual, residuals.Gap); {
		case changes == mostChanges:
		case primal > m.Balance*dual:
			rho, changes = 2*rho, changes+1
		case dual > m.Balance*primal && primal > 0:
			rho, changes = rho/2, changes+1
		}
	}
}
