package algorithms_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"ialbench/algorithms"
	"ialbench/conic"
)

// gain is f(x) = −x₀ − x₁.
type gain struct{}

func (gain) Dim() int                  { return 2 }
func (gain) Value(x []float64) float64 { return -x[0] - x[1] }
func (gain) Gradient(dst, _ []float64) { dst[0], dst[1] = -1, -1 }
func (gain) Smoothness() float64       { return 0 }

// budget is g(x) = exp(x₀) + exp(x₁) − 3. Its constants hold on [−1, 1]².
type budget struct{}

func (budget) Dims() (m, n int)       { return 1, 2 }
func (budget) Value(dst, x []float64) { dst[0] = math.Exp(x[0]) + math.Exp(x[1]) - 3 }

func (budget) AddGradient(dst, x, lambda []float64) {
	dst[0] += lambda[0] * math.Exp(x[0])
	dst[1] += lambda[0] * math.Exp(x[1])
}

func (budget) Constants(float64) conic.Constants {
	return conic.Constants{Lipschitz: math.Sqrt2 * math.E, Smoothness: math.E, Bound: 2*math.E - 3}
}

// ridge is P(x) = ‖x‖²/2 on a box, whose Dim and Extent it keeps.
type ridge struct{ conic.Box }

func (ridge) Value(x []float64) float64 { return (x[0]*x[0] + x[1]*x[1]) / 2 }

func (p ridge) Prox(v []float64, t float64) {
	v[0], v[1] = v[0]/(1+t), v[1]/(1+t)
	p.Box.Prox(v, t)
}

func (p ridge) MinimizeLinear(u []float64) float64 {
	x := []float64{-u[0], -u[1]}
	p.Box.Prox(x, 0)
	return u[0]*x[0] + u[1]*x[1] + p.Value(x)
}

func (p ridge) Stationarity(x, u []float64) float64 {
	return p.Box.Stationarity(x, []float64{u[0] + x[0], u[1] + x[1]})
}

// A problem whose f, g and P are all the user's own, with g not affine. By symmetry
// the optimum is xᵢ = log(3/2), and λ = (1 − xᵢ)/exp(xᵢ).
func Example_ownFunctions() {
	problem := &conic.Problem{F: gain{}, P: ridge{conic.UniformBox(2, -1, 1)}, G: budget{}, K: conic.Nonnegative(1)}
	for _, method := range []conic.Method{algorithms.Algorithm1{}, algorithms.Algorithm2{}, algorithms.Algorithm2Fast{}} {
		result, verdict, err := conic.Solve(context.Background(), method, problem, conic.Settings{Epsilon: 1e-5})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: x = %.3f, λ = %.3f\n", verdict.Status, result.X, result.Lambda)
	}
	// Output:
	// solved: x = [0.405 0.405], λ = [0.396]
	// solved: x = [0.405 0.405], λ = [0.396]
	// solved: x = [0.405 0.405], λ = [0.396]
}
