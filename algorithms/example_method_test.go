package algorithms_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"ialbench/algorithms/inner"
	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/generators"
)

// Fixed is Algorithm 2 with a penalty that never grows.
type Fixed struct {
	Rho float64 `param:"rho" default:"100" range:"(0,inf)" doc:"the penalty ρ"`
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
	eta := run.Settings.Epsilon / 2
	for {
		xk, lambdak := slices.Clone(run.Result.X), slices.Clone(run.Result.Lambda)
		if err := run.Subproblem.Set(lambdak, m.Rho, 1/m.Rho, xk); err != nil {
			return 0, err
		}
		x := slices.Clone(xk)
		if err := run.Charge(run.Subproblem.Algorithm4(ctx, x, inner.Subgradient, eta, run.Limit())); err != nil {
			return 0, err
		}
		residuals, err := run.UpdateMultiplier(x, m.Rho, eta)
		if err != nil || residuals.Within(run.Settings.Epsilon) {
			return conic.StopConverged, err
		}
		if stop, over := run.GivesUp(ctx, xk, lambdak); over {
			return stop, nil
		}
	}
}

// A method within this module, as docs/extending.md adds one.
func Example_newMethod() {
	instance, err := generators.QP{}.Generate(1)
	if err != nil {
		log.Fatal(err)
	}
	_, verdict, err := conic.Solve(context.Background(), Fixed{}, instance.Problem, conic.Settings{Epsilon: 1e-4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Status)
	// Output: solved
}
