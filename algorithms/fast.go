package algorithms

import (
	"context"
	"math"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/numeric/scaling"
	"ialbench/internal/param"
)

// Algorithm2Fast is a practical variant of Algorithm 2. It is not in the paper.
//
//	x̃ ≈ argmin 𝓛(x, λᵏ; ρ) + ‖x − xᵏ‖²/(2σ),  λᵏ⁺¹ = Π_{K*}(λᵏ + ρg(x̃)),  xᵏ⁺¹ = x̃ − σe,
//
// where e is the subproblem's subgradient at x̃. The subproblem ends when σ‖e‖ is a
// fixed share of the move (the relative test of Solodov and Svaiter, 1999). With
// ρ = tω and σ = t/ω, the length t grows while progress is slow, and the weight ω
// balances x against λ. It covers all of problem (1), bounded or not, and uses no
// Lipschitz constant. Theorem 5's bound does not carry over.
//
// Each field turns one ingredient off, for the ablation.
type Algorithm2Fast struct {
	Scaling   string `param:"scaling" choices:"equilibrate,none" doc:"diagonal ρ and σ from the sizes of A's rows and columns"`
	Step      string `param:"step" choices:"adaptive,monotone" doc:"whether backtracking may also lengthen the inner step"`
	Restart   string `param:"restart" choices:"gradient,none" doc:"drops the inner momentum when it points uphill"`
	InnerTest string `param:"inner_test" choices:"relative,absolute" doc:"absolute is Algorithm 2's η_k = 0.1·0.8ᵏ"`
	Weight    string `param:"weight" choices:"balanced,tied" doc:"tied keeps σ = ρ, as in Algorithm 2"`
	Growth    string `param:"growth" choices:"adaptive,geometric" doc:"geometric is Algorithm 2's factor 1.1"`
}

// These were tuned on other seeds than the built-in experiments report.
const (
	relativeError = 0.3  // of the inner test
	firstLength   = 3    // t₀
	lengthGrowth  = 3    // t grows by this after a subproblem that is slow and cheap:
	slowProgress  = 0.5  // its move is above this share of the one before,
	cheapShare    = 0.03 // and its share of all iterations at most this above even
	weightShare   = 0.35 // of the way that ω moves to balance
)

// Solve implements [conic.Method].
func (a Algorithm2Fast) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := param.Resolve(&a); err != nil {
		return conic.Result{}, err
	}
	return outer.Do(ctx, p, s, a.iterate)
}

func (a Algorithm2Fast) iterate(ctx context.Context, run *outer.Run) (conic.Stop, error) {
	metric := scaling.Identity(run.Problem)
	if a.Scaling != "none" {
		metric = scaling.Equilibrate(ctx, run.Problem)
	}
	run.Products += 2 * metric.Sweeps
	s := newProximalStep(ctx, run, metric, a)
	t, omega, previous := float64(firstLength), 1.0, math.Inf(1)
	if a.Weight != "tied" {
		omega = metric.Weight(s.x.cost, s.x.g)
	}
	xk, lambdak := make([]float64, len(s.center)), s.lambda
	for k := 0; ; k++ {
		copy(xk, run.Result.X)
		s.rho, s.sigma = t*omega, t/omega
		if a.InnerTest == "absolute" {
			s.eta = 0.1 * math.Pow(0.8, float64(k))
		}
		before := run.Result.Iterations
		stalled, err := s.solve(ctx)
		if err != nil {
			return 0, err
		}
		residuals, err := run.Accept(s.x.x, s.x.w, s.rho, s.eta)
		if err != nil || residuals.Within(run.Settings.Epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}

		primal, dual := metric.Distances(s.x.x, s.center, s.x.w, s.lambda)
		move := math.Sqrt(float64(omega*primal*primal)+dual*dual/omega) / t
		share := float64(run.Result.Iterations-before) / float64(run.Result.Iterations)
		switch {
		case a.Growth == "geometric":
			t *= 1.1
		case stalled:
			t = max(firstLength, t/lengthGrowth) // a smaller ρ magnifies rounding error less
		case move > slowProgress*previous && share < cheapShare+1/float64(k+1):
			t *= lengthGrowth
		}
		previous = move
		if a.Weight != "tied" {
			omega = scaling.Reweigh(omega, primal, dual, weightShare)
		}
		copy(s.lambda, s.x.w)
		kernel.ScaledStep(s.center, s.x.x, -s.sigma, metric.Column, s.subgradient)
	}
}
