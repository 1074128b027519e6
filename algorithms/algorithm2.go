package algorithms

import (
	"context"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/portable"
)

// Algorithm2 is the paper's adaptively regularised method:
//
//	xᵏ⁺¹ ≈ argmin 𝓛(x, λᵏ; ρ_k) + ‖x − xᵏ‖²/(2ρ_k),  λᵏ⁺¹ = Π_{K*}(λᵏ + ρ_k g(xᵏ⁺¹)).
//
// It takes O(ε⁻¹ log ε⁻¹) inner iterations (Theorem 5). For affine g it also runs
// on an unbounded dom P, outside that theorem.
type Algorithm2 struct {
	Rho0  float64 `param:"rho0" default:"100" range:"(0,inf)" doc:"first penalty ρ₀"`
	Eta0  float64 `param:"eta0" default:"0.1" range:"(0,inf)" doc:"first subproblem tolerance η₀"`
	Alpha float64 `param:"alpha" default:"1.1" range:"[1,inf)" log_from:"1" doc:"growth α of the penalty"`
	Beta  float64 `param:"beta" default:"0.8" range:"(0,1)" log_from:"1" doc:"decay β of the tolerance"`
	inner.Options
	// Schedule, unless nil, replaces the geometric one that the fields above give.
	Schedule Schedule
}

// Solve implements [conic.Method].
func (a Algorithm2) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&a); err != nil {
		return conic.Result{}, err
	}
	return outer.DoLagrangian(ctx, p, s, a.Options, a.iterate)
}

func (a Algorithm2) iterate(ctx context.Context, run *outer.Lagrangian) (conic.Stop, error) {
	// Step 0.
	epsilon, schedule := run.Settings.Epsilon, a.schedule(run.Run)
	x := slices.Clone(run.Result.X)
	for k := 0; ; k++ {
		rho, eta := schedule(k)
		xk, lambdak := slices.Clone(x), slices.Clone(run.Result.Lambda)

		// Step 1: find xᵏ⁺¹ with dist(0, ∂φ_k(xᵏ⁺¹)) ≤ η_k.
		if err := run.Subproblem.Set(lambdak, rho, 1/rho, xk); err != nil {
			return 0, err
		}
		if err := run.Charge(run.Subproblem.Algorithm4(ctx, x, inner.Subgradient, eta, run.Limit())); err != nil {
			return 0, err
		}

		// Step 2: λᵏ⁺¹ = Π_{K*}(λᵏ + ρ_k g(xᵏ⁺¹)).
		residuals, err := run.UpdateMultiplier(x, rho, eta)

		// Step 3: stop at an ε-KKT point, or once the pair has settled.
		if err != nil || residuals.Within(epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}
		move := portable.Hypot(kernel.Distance(x, xk), kernel.Distance(run.Result.Lambda, lambdak))
		if move/rho <= epsilon/2 && eta <= epsilon/2 && run.IsAbsolute() {
			return conic.StopConverged, nil
		}

		// Step 4: k ← k + 1.
	}
}

func (a Algorithm2) schedule(run *outer.Run) Schedule {
	if a.Schedule != nil {
		return a.Schedule
	}
	run.Require(a.Rho0 >= 1, "ρ₀ < 1")
	run.Require(a.Eta0 <= 1, "η₀ > 1")
	run.Require(a.Alpha > 1, "α = 1")
	run.Require(a.Alpha*a.Beta < 1, "αβ ≥ 1")
	return Geometric(a.Rho0, a.Eta0, a.Alpha, a.Beta)
}
