package algorithms

import (
	"context"

	"ialbench/algorithms/internal/fast"
	"ialbench/algorithms/outer"
	"ialbench/conic"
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

	Slacks   string `param:"slacks" choices:"substitute,keep" doc:"variables that only carry an equation into a curved cone"`
	Centring string `param:"centring" choices:"adaptive,none" doc:"rescales exponential, power and rotated cones around the iterates"`
}

// Solve implements [conic.Method].
func (a Algorithm2Fast) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&a); err != nil {
		return conic.Result{}, err
	}
	return fast.Method(a).Solve(ctx, p, s)
}
