package algorithms_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/sparse"
)

// perturbed is f(x) = x₁ + x₂ − δx₃ + (δ/2)‖x − (1, −1, −1)‖², where δ = ε/(2D_X).
type perturbed struct{ delta float64 }

func (perturbed) Dim() int              { return 3 }
func (f perturbed) Smoothness() float64 { return f.delta }

func (f perturbed) Value(x []float64) float64 {
	return x[0] + x[1] - f.delta*x[2] + f.delta/2*((x[0]-1)*(x[0]-1)+(x[1]+1)*(x[1]+1)+(x[2]+1)*(x[2]+1))
}

func (f perturbed) Gradient(dst, x []float64) {
	dst[0], dst[1], dst[2] = 1+f.delta*(x[0]-1), 1+f.delta*(x[1]+1), f.delta*x[2]
}

// The problem of the paper's Appendix A, whose multiplier (−1, −1/δ) grows like 1/ε.
// The half-space of its set X is a third row of g here, and is not active.
func Example_appendixA() {
	for _, delta := range []float64{0.1, 0.01, 0.001} {
		a, err := sparse.New(3, 3, []sparse.Entry{
			{Row: 0, Column: 0, Value: 1},
			{Row: 1, Column: 1, Value: delta},
			{Row: 2, Column: 1, Value: -1},
			{Row: 2, Column: 2, Value: delta / (1 - delta)},
		})
		if err != nil {
			log.Fatal(err)
		}
		problem := &conic.Problem{
			F: perturbed{delta}, P: conic.UniformBox(3, -2, 2),
			G: conic.Affine{A: a, B: []float64{1, -delta, 1 / (1 - delta)}},
			K: conic.Product{conic.Zero(2), conic.Nonnegative(1)},
		}
		result, verdict, err := conic.Solve(context.Background(), algorithms.Algorithm2Fast{}, problem, conic.Settings{Epsilon: 1e-8})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("δ = %g: %s, ‖λ‖ = %.0f\n", delta, verdict.Status, math.Hypot(result.Lambda[0], result.Lambda[1]))
	}
	// Output:
	// δ = 0.1: solved, ‖λ‖ = 10
	// δ = 0.01: solved, ‖λ‖ = 100
	// δ = 0.001: solved, ‖λ‖ = 1000
}
