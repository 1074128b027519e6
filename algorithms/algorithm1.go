package algorithms

import (
	"context"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
)

// Algorithm1 is the paper's first-order inexact augmented Lagrangian method:
//
//	xᵏ⁺¹ ≈ argmin 𝓛(x, λᵏ; ρ_k),  λᵏ⁺¹ = Π_{K*}(λᵏ + ρ_k g(xᵏ⁺¹)),
//
// with a last, more accurate solve. It takes O(ε^(−7/4)) inner iterations
// (Theorem 2), and needs a bounded dom P.
type Algorithm1 struct {
	Rho0      float64 `param:"rho0" default:"100" range:"(0,inf)" doc:"first penalty ρ₀"`
	Eta0      float64 `param:"eta0" default:"1" range:"(0,inf)" doc:"first subproblem tolerance η₀"`
	EtaFactor string  `param:"eta_factor" choices:"sqrt-epsilon,none" doc:"the factor min{1, √ε} in η_k; none departs from the paper"`
	inner.Options
	// Schedule, unless nil, replaces the polynomial one that the fields above give.
	Schedule  Schedule
	InnerStep string `param:"inner_step" choices:"averaged,proximal" doc:"Step 3 of Algorithm 3; proximal departs from the paper"`
}

// Solve implements [conic.Method].
func (a Algorithm1) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&a); err != nil {
		return conic.Result{}, err
	}
	return outer.DoLagrangian(ctx, p, s, a.Options, a.iterate)
}

func (a Algorithm1) iterate(ctx context.Context, run *outer.Lagrangian) (conic.Stop, error) {
	if err := run.CheckBounded(); err != nil {
		return 0, err
	}
	algorithm3 := run.Subproblem.Algorithm3
	if a.InnerStep == "proximal" {
		algorithm3 = run.Subproblem.Algorithm3Proximal
	}
	minimise := func(x []float64, eta float64) error { return run.Charge(algorithm3(ctx, x, eta, run.Limit())) }

	// Step 0.
	epsilon, schedule := run.Settings.Epsilon, a.schedule(run.Run)
	x := slices.Clone(run.Result.X)
	for k := 0; ; k++ {
		rho, eta := schedule(k)
		xk, lambdak := slices.Clone(x), slices.Clone(run.Result.Lambda)

		// Step 1: find xᵏ⁺¹ with 𝓛(xᵏ⁺¹, λᵏ; ρ_k) − min 𝓛(·, λᵏ; ρ_k) ≤ η_k.
		if err := run.Subproblem.Set(lambdak, rho, 0, nil); err != nil {
			return 0, err
		}
		if err := minimise(x, eta); err != nil {
			return 0, err
		}

		// Step 2: λᵏ⁺¹ = Π_{K*}(λᵏ + ρ_k g(xᵏ⁺¹)).
		residuals, err := run.UpdateMultiplier(x, rho, eta)

		// Step 3: stop at an ε-KKT point.
		if err != nil || residuals.Within(epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		// Step 4: post-process once the multiplier has settled.
		settled := kernel.Distance(run.Result.Lambda, lambdak)/rho <= 3*epsilon/4 && eta/rho <= epsilon*epsilon/128
		if settled && run.IsAbsolute() {
			return postprocessing(run, x, rho, minimise)
		}

		// Step 5: k ← k + 1.
	}
}

// postprocessing is the subroutine Postprocessing(λ̃, ρ̃, x̃, ε), on the subproblem
// that is already set to λ̃ and ρ̃.
func postprocessing(run *outer.Lagrangian, x []float64, rho float64, minimise func([]float64, float64) error) (conic.Stop, error) {
	// Step 1.
	epsilon, L := run.Settings.Epsilon, run.Subproblem.Smoothness()
	eta := epsilon * epsilon * min(rho/128, 1/(8*L))

	// Step 2: solve the subproblem again, to η̃.
	// Step 3: x⁺ = prox_{P/L̃}(x̂ − ∇S(x̂)/L̃) and λ⁺ = Π_{K*}(λ̃ + ρ̃g(x⁺)).
	return conic.StopConverged, run.Postprocess(x, rho, eta, minimise)
}

func (a Algorithm1) schedule(run *outer.Run) Schedule {
	if a.Schedule != nil {
		return a.Schedule
	}
	run.Require(a.Rho0 >= 1, "ρ₀ < 1")
	run.Require(a.Eta0 <= 1, "η₀ > 1")
	run.Require(a.EtaFactor != "none", "η_k lacks √ε")
	if a.EtaFactor == "none" {
		return Polynomial(a.Rho0, a.Eta0, 1)
	}
	return Polynomial(a.Rho0, a.Eta0, run.Settings.Epsilon)
}
