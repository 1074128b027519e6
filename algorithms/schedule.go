// Package algorithms holds the inexact augmented Lagrangian methods of Z. Lu and
// Z. Zhou, "Iteration complexity of first-order augmented Lagrangian methods for
// convex conic programming", SIAM J. Optim. 33(2), 2023, and a practical variant.
//
// Each method is a struct whose zero value has the paper's parameters. A field's
// tag gives its name in experiment files, its range, and the default that zero
// stands for.
package algorithms

import "math"

// Schedule gives the penalty ρ_k and the subproblem tolerance η_k, for k = 0, 1, ….
type Schedule func(k int) (rho, eta float64)

// Polynomial is the schedule of Theorem 2: ρ_k = ρ₀(k+1)^(3/2) and
// η_k = η₀(k+1)^(−5/2)·min{1, √ε}.
func Polynomial(rho0, eta0, epsilon float64) Schedule {
	return func(k int) (rho, eta float64) {
		t := float64(k + 1)
		return rho0 * t * math.Sqrt(t), eta0 / (t * t * math.Sqrt(t)) * min(1, math.Sqrt(epsilon))
	}
}

// Geometric is the schedule of Theorem 5: ρ_k = ρ₀αᵏ and η_k = η₀βᵏ.
func Geometric(rho0, eta0, alpha, beta float64) Schedule {
	return func(k int) (rho, eta float64) {
		// A whole power is computed by multiplication, alike on every CPU.
		return rho0 * math.Pow(alpha, float64(k)), eta0 * math.Pow(beta, float64(k))
	}
}
