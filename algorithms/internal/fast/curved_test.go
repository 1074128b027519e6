package fast_test

import (
	"math"
	"testing"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
	"ialbench/sparse"
)

// geometric returns min Σ⟨wᵢ, yᵢ⟩ subject to Σexp(−yᵢ) ≤ 1 as a modelling tool writes it, with
// a slack for each row of each cone, and its optimal value. The terms are wᵢ/Σw there.
func geometric(t *testing.T, n int, seed uint64) (*conic.Problem, float64) {
	const perTerm = 5 // yᵢ, the term, and three slacks
	r, cones := random.New(seed), conic.Product{conic.Zero(3 * n), conic.Nonnegative(1)}
	c, b := make([]float64, perTerm*n), make([]float64, 6*n+1)
	var entries []sparse.Entry
	add := func(row, column int, value float64) {
		entries = append(entries, sparse.Entry{Row: row, Column: column, Value: value})
	}
	sum, entropy := 0.0, 0.0
	for i := range n {
		y, term := perTerm*i, perTerm*i+1
		c[y] = math.Pow(10, r.Uniform(-3, 0))
		sum, entropy = sum+c[y], entropy-c[y]*math.Log(c[y])
		for k := range 3 {
			add(3*i+k, term+1+k, 1)
			add(3*n+1+3*i+k, term+1+k, -1)
		}
		add(3*i, term, -1)
		add(3*i+2, y, 1)
		add(3*n, term, 1)
		b[3*i+1], b[3*n], cones = 1, 1, append(cones, conic.Exponential{})
	}
	a, err := sparse.New(len(b), len(c), entries)
	testkit.Check(t, err)
	return &conic.Problem{
		F: conic.Linear{C: c}, P: conic.UniformBox(len(c), math.Inf(-1), math.Inf(1)), G: conic.Affine{A: a, B: b}, K: cones,
	}, entropy + sum*math.Log(sum)
}

func TestSlacksAndCentringPayOnAGeometricProgram(t *testing.T) {
	p, want := geometric(t, 60, 1)
	for _, criterion := range []conic.Criterion{conic.Absolute, conic.Relative} {
		s := conic.Settings{Epsilon: 1e-8, Criterion: criterion, MaxIterations: 1000}
		result, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, p, s, conic.Solved)
		if got := verdict.Residuals.Objective; math.Abs(got-want) > 1e-6*want {
			t.Errorf("%s: the objective is %v, want %v", criterion, got, want)
		}
		s.MaxIterations = 3 * result.Iterations
		testkit.Solve(t, algorithms.Algorithm2Fast{Slacks: "keep"}, p, s, conic.IterationLimit)
		testkit.Solve(t, algorithms.Algorithm2Fast{Centring: "none"}, p, s, conic.IterationLimit)
	}
}

func TestAnInfeasibleProblemWithSlacksIsProved(t *testing.T) {
	p, _ := geometric(t, 4, 1)
	p.G.(conic.Affine).B[3*4] = -1 // no sum of exponentials is negative
	testkit.Solve(t, algorithms.Algorithm2Fast{}, p, conic.Settings{Epsilon: 1e-6, MaxIterations: 20_000}, conic.Infeasible)
}
