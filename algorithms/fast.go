package algorithms

import (
	"context"
	"math"
	"slices"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/scaling"
)

// Algorithm2Fast is a practical variant of Algorithm 2. It is not in the paper.
//
//	x̃ ≈ argmin 𝓛(x, λᵏ; ρ) + ‖x − xᵏ‖²/(2σ),  λᵏ⁺¹ = Π_{K*}(λᵏ + ρg(x̃)),  xᵏ⁺¹ = x̃ − σe,
//
// where e is the subproblem's subgradient at x̃. The subproblem ends when σ‖e‖ is a
// fixed share of the move (the relative test of Solodov and Svaiter, 1999). With
// ρ = tω and σ = t/ω, the length t grows while progress is slow, and the weight ω
// balances x against λ. It covers all of problem (1), bounded or not, and uses no
// Lipschitz constant and no factorisation. It converges if there is a KKT point, but
// Theorem 5's bound does not carry over. A run that ends without a verdict returns
// the pair with the least residual that it has measured, the start included.
//
// Each field turns one ingredient off, for the ablation. Step and Restart belong to the
// accelerated inner method, so turning either off also selects that method.
type Algorithm2Fast struct {
	Scaling   string `param:"scaling" choices:"equilibrate,none" doc:"balances the rows and columns of A, together with Q"`
	Step      string `param:"step" choices:"adaptive,monotone" doc:"whether backtracking may also lengthen the accelerated step"`
	Restart   string `param:"restart" choices:"gradient,none" doc:"drops the accelerated method's momentum when it points uphill"`
	InnerTest string `param:"inner_test" choices:"relative,absolute" doc:"absolute is Algorithm 2's η_k = 0.1·0.8ᵏ"`
	Weight    string `param:"weight" choices:"balanced,tied,unguarded" doc:"tied keeps σ = ρ, as in Algorithm 2; unguarded lets ρ/σ change freely"`
	Growth    string `param:"growth" choices:"adaptive,geometric" doc:"geometric is Algorithm 2's factor 1.1"`

	Inner          string `param:"inner" choices:"automatic,conjugate,accelerated" doc:"conjugate never takes quasi-Newton steps; accelerated takes proximal gradient steps only"`
	Preconditioner string `param:"preconditioner" choices:"diagonal,none" doc:"of conjugate gradient and quasi-Newton steps"`
}

// Solve implements [conic.Method].
func (a Algorithm2Fast) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&a); err != nil {
		return conic.Result{}, err
	}
	return outer.Do(ctx, p, s, func(ctx context.Context, run *outer.Run) (conic.Stop, error) {
		residuals, err := run.Measure(run.Result.X, run.Result.Lambda)
		if err != nil {
			return 0, err
		}
		if residuals.Within(s.Epsilon) {
			run.Observe(0, 0, residuals)
			return conic.StopConverged, nil
		}
		best := &incumbent{slices.Clone(run.Result.X), slices.Clone(run.Result.Lambda), residuals.Max()}
		stop, err := a.iterate(ctx, run, best)
		if err != nil || stop != conic.StopConverged && stop != conic.StopInfeasible && stop != conic.StopUnbounded {
			run.Result.X, run.Result.Lambda = best.x, best.lambda
		}
		return stop, err
	})
}

// An incumbent is the pair with the least residual so far.
type incumbent struct {
	x, lambda []float64
	residual  float64
}

func (b *incumbent) offer(x, lambda []float64, residual float64) {
	if residual < b.residual || math.IsNaN(b.residual) {
		copy(b.x, x)
		copy(b.lambda, lambda)
		b.residual = residual
	}
}

func (a Algorithm2Fast) iterate(ctx context.Context, run *outer.Run, best *incumbent) (conic.Stop, error) {
	scaled := scaling.Unchanged(run.Problem)
	if a.Scaling != "none" {
		scaled = scaling.Rescale(ctx, run.Problem)
	}
	run.Products += 2 * scaled.Sweeps
	s := newProximalStep(ctx, run, scaled, a)
	onFaces, general := newFaceDescent(s), newAccelerated(s)
	pace := newPace(a, s.firstWeight())
	answer := &run.Result
	xk, lambdak := slices.Clone(answer.X), slices.Clone(answer.Lambda)
	for k := 0; ; k++ {
		copy(xk, answer.X)
		copy(lambdak, answer.Lambda)
		s.rho, s.sigma = pace.t*pace.omega, pace.t/pace.omega
		if a.InnerTest == "absolute" {
			s.eta = 0.1 * math.Pow(0.8, float64(k))
		}
		before, stalled := answer.Iterations, false
		if onFaces == nil || !onFaces.solve(ctx) {
			var err error
			if stalled, err = general.solve(ctx); err != nil {
				return 0, err
			}
		}
		share := float64(answer.Iterations-before) / float64(answer.Iterations)

		scaled.Leave(answer.X, answer.Lambda, s.x.x, s.x.w)
		residuals, err := run.Accept(answer.X, answer.Lambda, s.rho, s.eta)
		if err != nil || residuals.Within(run.Settings.Epsilon) {
			return conic.StopConverged, err
		}
		best.offer(answer.X, answer.Lambda, residuals.Max())
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		primal, dual := s.moves()
		pace.lengthen(primal, dual, share-1/float64(k+1), stalled)
		imbalance := dual / (primal * pace.omega)
		if stalled { // the moves are rounding error, which grows with ω in λ and with 1/ω in x
			imbalance = residuals.Primal / residuals.Dual
		}
		pace.reweigh(imbalance, residuals.Max())
		copy(s.lambda, s.x.w)
		copy(s.center, s.x.x)
		if a.InnerTest != "absolute" { // which does not keep σe small
			kernel.AddScaled(s.center, -s.sigma, s.subgradient)
		}
	}
}
