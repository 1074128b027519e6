package baselines

import (
	"context"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// ClassicalAL is the inexact augmented Lagrangian method with a geometric penalty:
//
//	xᵏ⁺¹ ≈ argmin 𝓛(x, λᵏ; ρ_k),  λᵏ⁺¹ = Π_{K*}(λᵏ + ρ_k g(xᵏ⁺¹)),  ρ_{k+1} = αρ_k,  η_{k+1} = βη_k.
//
// FISTA with backtracking and restarts solves each subproblem, until its gradient mapping
// is at most η_k. ρ waits while the pair is feasible within ε, and η while it is
// stationary within ε. It needs no constants.
type ClassicalAL struct {
	Rho0  float64 `param:"rho0" default:"1" range:"(0,inf)" doc:"first penalty ρ₀"`
	Eta0  float64 `param:"eta0" default:"0.1" range:"(0,inf)" doc:"first subproblem tolerance η₀"`
	Alpha float64 `param:"alpha" default:"1.2" range:"[1,inf)" doc:"growth α of the penalty"`
	Beta  float64 `param:"beta" default:"0.5" range:"(0,1]" doc:"decay β of the tolerance"`
}

// Solve implements [conic.Method].
func (m ClassicalAL) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	return outer.Do(ctx, p, s, m.iterate)
}

func (m ClassicalAL) iterate(ctx context.Context, run *outer.Run) (conic.Stop, error) {
	lagrangian := inner.NewBacktracking(run.Problem, run.Result.X, &run.Products)
	epsilon, rho, eta := run.Settings.Epsilon, m.Rho0, m.Eta0
	for {
		xk, lambdak := slices.Clone(run.Result.X), slices.Clone(run.Result.Lambda)

		lagrangian.Set(lambdak, rho)
		solved, err := run.Minimise(ctx, lagrangian, eta)
		if err != nil {
			return 0, err
		}

		x, lambda := lagrangian.Pair()
		residuals, err := run.Accept(x, lambda, rho, eta)
		if err != nil || residuals.Within(epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		if solved && max(residuals.Primal, residuals.Gap) > epsilon {
			rho *= m.Alpha
		}
		if solved && max(residuals.Dual, residuals.Gap) > epsilon {
			eta *= m.Beta
		}
	}
}
