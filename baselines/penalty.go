package baselines

import (
	"context"
	"fmt"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// Penalty is the quadratic penalty method, with continuation:
//
//	xᵏ⁺¹ ≈ argmin f(x) + P(x) + (ρ_k/2)·dist²(g(x), −K),  ρ_{k+1} = αρ_k,  η_{k+1} = βη_k.
//
// Its multiplier Π_{K*}(ρ_k g(xᵏ⁺¹)) is only reported. The subproblems are solved, and ρ and η
// wait, as in [ClassicalAL]. The infeasibility falls like 1/ρ, so the last step of ρ is
// cut to what that predicts for 0.9ε. It needs no constants.
type Penalty struct {
	Rho0  float64 `param:"rho0" default:"1" range:"(0,inf)" doc:"first penalty ρ₀"`
	Eta0  float64 `param:"eta0" default:"0.1" range:"(0,inf)" doc:"first subproblem tolerance η₀"`
	Alpha float64 `param:"alpha" default:"10" range:"(1,inf)" doc:"growth α of the penalty"`
	Beta  float64 `param:"beta" default:"0.1" range:"(0,1]" doc:"decay β of the tolerance"`
}

// Solve implements [conic.Method].
func (m Penalty) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	if slices.ContainsFunc(s.Lambda0, func(v float64) bool { return v != 0 }) {
		return conic.Result{}, fmt.Errorf("%w: the penalty method cannot start from a multiplier", conic.ErrUnsupported)
	}
	return outer.Do(ctx, p, s, m.iterate)
}

func (m Penalty) iterate(ctx context.Context, run *outer.Run) (conic.Stop, error) {
	penalised := inner.NewBacktracking(run.Problem, run.Result.X, &run.Products)
	epsilon, rho, eta := run.Settings.Epsilon, m.Rho0, m.Eta0
	for {
		xk, lambdak := slices.Clone(run.Result.X), slices.Clone(run.Result.Lambda)

		penalised.Set(nil, rho)
		solved, err := run.Minimise(ctx, penalised, eta)
		if err != nil {
			return 0, err
		}

		x, lambda := penalised.Pair()
		residuals, err := run.Accept(x, lambda, rho, eta)
		if err != nil || residuals.Within(epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		if excess := max(residuals.Primal, residuals.Gap) / epsilon; solved && excess > 1 {
			rho *= min(m.Alpha, excess/0.9)
		}
		if solved && max(residuals.Dual, residuals.Gap) > epsilon {
			eta *= m.Beta
		}
	}
}
