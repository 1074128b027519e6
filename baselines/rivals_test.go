package baselines_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
)

var rivals = []conic.Method{baselines.ClassicalAL{}, baselines.LinearizedAL{}, baselines.Penalty{}}

// barrier is −Σ log xᵢ, which has no Lipschitz constant and is NaN below zero.
type barrier int

func (b barrier) Dim() int          { return int(b) }
func (barrier) Smoothness() float64 { return math.Inf(1) }

func (barrier) Value(x []float64) (value float64) {
	for _, v := range x {
		value -= math.Log(v)
	}
	return value
}

func (barrier) Gradient(dst, x []float64) {
	for i, v := range x {
		dst[i] = -1 / v
	}
}

// Under ⟨a, x⟩ ≤ 3 the optimum is xᵢ = 1/aᵢ, with λ = 1.
func TestTheRivalsNeedNoConstants(t *testing.T) {
	p := &conic.Problem{
		F: barrier(3), P: conic.UniformBox(3, 1e-6, math.Inf(1)),
		G: conic.Affine{A: testkit.Matrix(t, []float64{1, 4, 20}), B: []float64{3}}, K: conic.Nonnegative(1),
	}
	for _, method := range rivals {
		result, _ := testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-4, MaxIterations: 1e5}, conic.Solved)
		if !floats.EqualApprox(result.X, []float64{1, 0.25, 0.05}, 1e-3) || math.Abs(result.Lambda[0]-1) > 1e-3 {
			t.Errorf("%T: x = %v, λ = %v", method, result.X, result.Lambda)
		}
	}
}

// At this tolerance the steps change the Lagrangian by less than its rounding error.
func TestBacktrackingOutlastsRoundingError(t *testing.T) {
	p := testkit.Generate(t, generators.QCQP{N: 10, M: 2}, 1).Problem
	for _, method := range rivals[:2] {
		testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-10, MaxIterations: 2e4}, conic.Solved)
	}
	for _, method := range rivals {
		testkit.Solve(t, method, p, conic.Settings{Epsilon: 1e-20, MaxIterations: 2e6}, conic.Inaccurate)
	}
}

func TestTheRivalsSolveTheApplications(t *testing.T) {
	for _, family := range []generators.Family{generators.NeymanPearson{}, generators.Portfolio{}, generators.Transport{}, generators.Completion{}} {
		for _, method := range rivals {
			testkit.Solve(t, method, testkit.Generate(t, family, 201).Problem, conic.Settings{Epsilon: 1e-3, MaxIterations: 1e4}, conic.Solved)
		}
	}
}
