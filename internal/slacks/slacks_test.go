package slacks_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/slacks"
	"ialbench/internal/testkit"
)

// Columns 0 and 1 are slacks. Column 2 shares its equation with 1, column 3 has a bound,
// column 4 has a third entry, and column 5 is not alone in its cone's row.
func lifted(t *testing.T) *conic.Problem {
	p := &conic.Problem{
		F: conic.Linear{C: []float64{2, -1, 3, 1, 0.5, 1, -2}, Constant: 7},
		P: conic.UniformBox(7, math.Inf(-1), math.Inf(1)),
		G: conic.Affine{
			A: testkit.Matrix(t,
				[]float64{4, 0, 0, 0, 0, 0, 1},
				[]float64{0, -2, 3, 0, 0, 0, 5},
				[]float64{0, 0, 0, 1, 1, 1, 2},
				[]float64{0, 0, 0, 0, 1, 0, 1},
				[]float64{-3, 0, 0, 0, 0, 0, 0},
				[]float64{0, 0.5, 0, 0, 0, 0, 0},
				[]float64{0, 0, -1, 0, 0, 0, 0},
				[]float64{0, 0, 0, -1, 0, 0, 0},
				[]float64{0, 0, 0, 0, -1, 0, 0},
				[]float64{0, 0, 0, 0, 0, -1, 1}),
			B: []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10},
		},
		K: conic.Product{conic.Zero(2), conic.Zero(1), conic.Nonnegative(1), conic.Exponential{}, conic.SecondOrder(3)},
	}
	p.P.(conic.Box).Lower[3] = -100
	return p
}

func TestAPairKeepsItsResidualsAndObjective(t *testing.T) {
	p, r := lifted(t), random.New(1)
	reduced := slacks.Substitute(p)
	if m, n := reduced.Problem.G.Dims(); m != 8 || n != 5 {
		t.Fatalf("%d rows and %d columns are left", m, n)
	}
	for range 20 {
		innerX, innerLambda, x, lambda := r.Normals(5), r.Normals(8), r.Normals(7), r.Normals(10)
		reduced.Problem.K.ProjectDual(innerLambda)
		reduced.Leave(x, lambda, innerX, innerLambda)
		want, err := reduced.Problem.Residuals(innerX, innerLambda, conic.Absolute)
		testkit.Check(t, err)
		got, err := p.Residuals(x, lambda, conic.Absolute)
		testkit.Check(t, err)
		if !floats.EqualApprox([]float64{got.Primal, got.Dual, got.Objective}, []float64{want.Primal, want.Dual, want.Objective}, 1e-12) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		if x, lambda = reduced.Enter(x, lambda); !floats.Equal(x, innerX) || !floats.Equal(lambda, innerLambda) {
			t.Errorf("the pair comes back as %v and %v", x, lambda)
		}
	}
}

func TestALinearProgramIsKept(t *testing.T) {
	p := lifted(t)
	if p.K = (conic.Product{conic.Zero(3), conic.Nonnegative(7)}); slacks.Substitute(p).Problem != p {
		t.Error("it was reduced")
	}
}
