package algorithms_test

import (
	"context"
	"fmt"
	"log"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/sparse"
)

// Minimise x₀ + 2x₁ subject to x₀ + x₁ = 1, over [0, 1]².
func Example() {
	a, err := sparse.New(1, 2, []sparse.Entry{{Row: 0, Column: 0, Value: 1}, {Row: 0, Column: 1, Value: 1}})
	if err != nil {
		log.Fatal(err)
	}
	problem := &conic.Problem{
		F: conic.Linear{C: []float64{1, 2}},
		P: conic.UniformBox(2, 0, 1),
		G: conic.Affine{A: a, B: []float64{1}},
		K: conic.Zero(1),
	}
	result, verdict, err := conic.Solve(context.Background(), algorithms.Algorithm2{Rho0: 10}, problem, conic.Settings{Epsilon: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s at %.3f\n", verdict.Status, result.X)
	// Output: solved at [1.000 0.000]
}
