package fast_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/param"
	"ialbench/internal/testkit"
	"ialbench/sparse"
)

// The problem is to minimise 10b + b²/2 subject to a = big and b ≥ ½.
func TestFastSolvesAQPWithALargeRightHandSide(t *testing.T) {
	for _, big := range []float64{1, 1e4, 1e7, 1e8} {
		p := &conic.Problem{
			F: conic.Quadratic{Q: testkit.Matrix(t, []float64{0, 0}, []float64{0, 1}), C: []float64{0, 10}},
			P: conic.UniformBox(2, math.Inf(-1), math.Inf(1)),
			G: conic.Affine{A: testkit.Matrix(t, []float64{1, 0}, []float64{0, -1}), B: []float64{big, -0.5}},
			K: conic.Product{conic.Zero(1), conic.Nonnegative(1)},
		}
		for _, criterion := range []conic.Criterion{conic.Absolute, conic.Relative} {
			s := conic.Settings{Epsilon: 1e-6, Criterion: criterion, MaxIterations: 1000}
			if _, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, p, s, conic.Solved); math.Abs(verdict.Residuals.Objective-5.125) > 1e-4 {
				t.Errorf("a = %g, %s: the objective is %v, want 5.125", big, criterion, verdict.Residuals.Objective)
			}
		}
	}
}

// inOtherUnits returns a planted QP whose rows and columns are multiplied by up to 10^±3,
// and its optimal value.
func inOtherUnits(t *testing.T, seed uint64) (*conic.Problem, float64) {
	planted, r := testkit.Generate(t, generators.QP{N: 40, M: 20, Density: 0.2}, seed), random.New(seed)
	f, box, g := planted.Problem.F.(conic.Quadratic), planted.Problem.P.(conic.Box), planted.Problem.G.(conic.Affine)
	units := func(n int) []float64 {
		v := r.Normals(n)
		for i := range v {
			v[i] = math.Pow(10, math.Round(3*math.Tanh(v[i])))
		}
		return v
	}
	row, column := units(len(g.B)), units(len(f.C))
	scale := func(a *sparse.Matrix, row []float64) *sparse.Matrix {
		entries := slices.Collect(a.All())
		for k, e := range entries {
			entries[k].Value *= row[e.Row] * column[e.Column]
		}
		scaled, err := sparse.New(len(row), len(column), entries)
		testkit.Check(t, err)
		return scaled
	}
	return &conic.Problem{
		F: conic.Quadratic{Q: scale(f.Q, column), C: floats.MulTo(slices.Clone(f.C), f.C, column)},
		P: conic.Box{Lower: floats.DivTo(slices.Clone(column), box.Lower, column), Upper: floats.DivTo(slices.Clone(column), box.Upper, column)},
		G: conic.Affine{A: scale(g.A, row), B: floats.MulTo(slices.Clone(row), g.B, row)},
		K: planted.Problem.K,
	}, f.Value(planted.X)
}

// The absolute test also needs the active bounds to be met exactly, in the units given.
func TestFastSolvesABadlyScaledQP(t *testing.T) {
	for seed := range uint64(10) {
		p, want := inOtherUnits(t, seed)
		_, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, p, conic.Settings{Epsilon: 1e-6, MaxIterations: 3000}, conic.Solved)
		if got := verdict.Residuals.Objective; math.Abs(got-want) > 1e-5*math.Abs(want) {
			t.Errorf("seed %d: the objective is %v, want %v", seed, got, want)
		}
	}
}

func TestFastReturnsItsBestPairAtALimit(t *testing.T) {
	rose := false
	for seed := range uint64(5) {
		p, _ := inOtherUnits(t, seed)
		for _, criterion := range []conic.Criterion{conic.Absolute, conic.Relative} {
			for limit := 1; limit < 40; limit += 3 {
				x := make([]float64, p.P.Dim())
				p.P.Prox(x, 0)
				start, err := p.Residuals(x, make([]float64, p.K.Dim()), criterion)
				testkit.Check(t, err)
				seen := []float64{start.Max()}
				s := conic.Settings{Epsilon: 1e-9, Criterion: criterion, MaxIterations: limit, Observer: func(step conic.Progress) { seen = append(seen, step.Residuals.Max()) }}
				if _, verdict := testkit.Solve(t, algorithms.Algorithm2Fast{}, p, s, conic.IterationLimit); verdict.Residuals.Max() != slices.Min(seen) {
					t.Errorf("seed %d: it ends at %v after %v", seed, verdict.Residuals.Max(), seen)
				}
				rose = rose || seen[len(seen)-1] > start.Max()
			}
		}
	}
	if !rose {
		t.Error("no last iterate was worse than the start, so nothing was tested")
	}
}

func TestEachSwitchOfFastChangesTheRunAndKeepsTheOptimum(t *testing.T) {
	for _, declared := range param.Declared[algorithms.Algorithm2Fast]() {
		for _, choice := range declared.Choices[1:] {
			method, err := param.Build[algorithms.Algorithm2Fast](param.Set{declared.Name: param.Text(choice)})
			testkit.Check(t, err)
			changed := false
			for _, family := range []generators.Family{generators.QP{N: 20, M: 10, Density: 0.4}, generators.SDP{N: 6, Order: 5, Density: 0.5}} {
				planted, s := testkit.Generate(t, family, 1), conic.Settings{Epsilon: 1e-7, MaxIterations: 1e6}
				usual, _ := testkit.Solve(t, algorithms.Algorithm2Fast{}, planted.Problem, s, conic.Solved)
				result, _ := testkit.Solve(t, method, planted.Problem, s, conic.Solved)
				if distance := floats.Distance(result.X, planted.X, 2); distance > 1e-4 {
					t.Errorf("%s = %s, %T: x is %v from the optimum", declared.Name, choice, family, distance)
				}
				changed = changed || !slices.Equal(result.X, usual.X)
			}
			if !changed && choice != "unguarded" && declared.Name != "slacks" && declared.Name != "centring" { // which have tests of their own
				t.Errorf("%s = %s changes nothing", declared.Name, choice)
			}
		}
	}
}

func TestFastReachesHighAccuracy(t *testing.T) {
	for _, family := range []generators.Family{
		generators.LP{N: 30, M: 10, Density: 0.4}, generators.QP{N: 20, M: 10, Density: 0.4}, generators.QCQP{N: 10, M: 2},
		generators.SOCP{N: 10, Cones: 6, Density: 0.4}, generators.SDP{N: 6, Order: 5, Density: 0.5}, generators.ExpPower{N: 20, Cones: 12, Density: 0.4},
	} {
		for seed := range uint64(10) {
			testkit.Solve(t, algorithms.Algorithm2Fast{}, testkit.Generate(t, family, seed).Problem, conic.Settings{Epsilon: 1e-11, MaxIterations: 1e5}, conic.Solved)
		}
	}
}

// Far from λ*, the moves ask for a huge ω. Unguarded, it takes ρ to where rounding error spoils λ.
func TestTheSafeguardSavesARunFromAFarStart(t *testing.T) {
	p := testkit.Generate(t, generators.QP{N: 5, M: 4, Density: 0.8}, 140).Problem
	greatestRho := func(weight string, want conic.Status) (rho float64) {
		testkit.Solve(t, algorithms.Algorithm2Fast{Weight: weight}, p, conic.Settings{
			Epsilon: 1e-8, MaxIterations: 5000, Lambda0: []float64{1e4, 1e4, 1e4, 1e4},
			Observer: func(step conic.Progress) { rho = max(rho, step.Rho) },
		}, want)
		return rho
	}
	guarded, unguarded := greatestRho("balanced", conic.Solved), greatestRho("unguarded", conic.Inaccurate)
	if !(guarded < 1e8 && unguarded > 1e16) {
		t.Errorf("ρ reaches %v with the safeguard, and %v without", guarded, unguarded)
	}
}

func TestFastKeepsItsLeadInPasses(t *testing.T) {
	p, s := testkit.Generate(t, generators.LP{N: 1000, M: 500, Density: 0.01, Scale: "rows"}, 1).Problem, conic.Settings{Epsilon: 0.01}
	paper, _ := testkit.Solve(t, algorithms.Algorithm2{}, p, s, conic.Solved)
	if ours, _ := testkit.Solve(t, algorithms.Algorithm2Fast{}, p, s, conic.Solved); 5*ours.MatrixPasses > paper.MatrixPasses {
		t.Errorf("%d passes against Algorithm 2's %d", ours.MatrixPasses, paper.MatrixPasses)
	}
}
