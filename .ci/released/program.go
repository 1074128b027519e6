// A program written for the first release. It must print the same under every later one.
package main

import (
	"context"
	"fmt"
	"log"

	"ialbench/algorithms"
	"ialbench/algorithms/inner"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/experiments"
	"ialbench/generators"
	"ialbench/sparse"
)

// oneStep is a method of one's own, on the subproblem alone.
type oneStep struct{}

func (oneStep) Solve(ctx context.Context, p *conic.Problem, _ conic.Settings) (conic.Result, error) {
	m, n := p.G.Dims()
	x := make([]float64, n)
	s, err := inner.NewSubproblem(p)
	check(err)
	check(s.Set(make([]float64, m), 1e3, 0, nil))
	outcome, err := s.Algorithm3(ctx, x, 1e-3, 500)
	check(err)
	lambda, err := s.Multiplier(x)
	return conic.Result{X: x, Lambda: lambda, Iterations: outcome.Iterations, Stop: conic.StopIterationLimit}, err
}

func main() {
	instance, err := generators.LP{N: 60, M: 25, Density: 0.1, Scale: "rows"}.Generate(1)
	check(err)
	a, err := sparse.New(1, 2, []sparse.Entry{{Row: 0, Column: 0, Value: 1}, {Row: 0, Column: 1, Value: 1}})
	check(err)
	own := &conic.Problem{F: conic.Linear{C: []float64{1, 2}}, P: conic.UniformBox(2, 0, 1), G: conic.Affine{A: a, B: []float64{1}}, K: conic.Zero(1)}
	capped := inner.Options{MaxInner: 20000}
	for _, p := range []*conic.Problem{instance.Problem, own} {
		for _, method := range []conic.Method{
			algorithms.Algorithm1{Rho0: 10}, algorithms.Algorithm2{Schedule: algorithms.Geometric(10, 0.1, 1.2, 0.7)},
			baselines.IAL1{Options: capped}, baselines.IAL2{Options: capped}, baselines.PDHG{}, oneStep{},
		} {
			observed := 0
			result, verdict, err := conic.Solve(context.Background(), method, p, conic.Settings{Epsilon: 0.05, Observer: func(conic.Progress) { observed++ }})
			check(err)
			fmt.Printf("%T %s %d %d %d %v\n", method, verdict.Status, observed, result.Iterations, result.MatrixPasses, verdict.Residuals.Objective)
		}
		// This method has a later revision, with other counts.
		_, verdict, err := conic.Solve(context.Background(), algorithms.Algorithm2Fast{Weight: "tied"}, p, conic.Settings{Epsilon: 1e-6})
		check(err)
		fmt.Printf("%s %.3f\n", verdict.Status, verdict.Residuals.Objective+1e-5)
	}
	rows, err := experiments.Table1()
	check(err)
	fmt.Println(len(rows), rows[0].Iterations["alg2"])
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
