package baselines_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
)

// segment is min c·x subject to x = 1/2 over [0, 1], whose multiplier is −c.
func segment(t *testing.T, c float64) *conic.Problem {
	return &conic.Problem{
		F: conic.Linear{C: []float64{c}}, P: conic.UniformBox(1, 0, 1),
		G: conic.Affine{A: testkit.Matrix(t, []float64{1}), B: []float64{0.5}}, K: conic.Zero(1),
	}
}

func TestTheGuessDoubles(t *testing.T) {
	const epsilon = 0.01
	p := segment(t, 2000)
	norm := p.G.(conic.Affine).A.Norm()
	for method, penalty := range map[conic.Method]func(guess float64) float64{
		baselines.IAL1{}: func(guess float64) float64 {
			return 4 * math.Pow(guess, 0.75) * math.Pow(epsilon/norm, 0.25) / epsilon
		},
		baselines.IAL2{}: func(guess float64) float64 {
			return 4*guess/(epsilon*math.Sqrt(math.Log(math.Sqrt(guess)*norm/epsilon+math.Sqrt(norm/epsilon)+4))) + epsilon/2/norm/norm
		},
	} {
		result, trace := testkit.Trace(t, method, p, epsilon)
		guess, rounds := 1.0, 0.0
		for _, step := range trace {
			if N := math.Ceil(16 * math.Pow(guess/penalty(guess)/epsilon, 2)); rounds == N && step.Outer < len(trace) {
				guess, rounds = 2*guess, 0
			}
			if rounds++; !floats.EqualApprox([]float64{step.Rho}, []float64{penalty(guess)}, 1e-12) {
				t.Fatalf("%T: outer iteration %d has ρ = %v, want ρ(%v) = %v", method, step.Outer, step.Rho, guess, penalty(guess))
			}
		}
		if guess < 2 || math.Exp2(float64(result.Guesses-1)) != guess {
			t.Errorf("%T ended with the guess %v, and counts %d guesses", method, guess, result.Guesses)
		}
	}
}

func TestStopKKTEndsAtTheFirstIterateThatPasses(t *testing.T) {
	const epsilon = 0.05
	p := testkit.Generate(t, generators.LP{N: 60, M: 25, Density: 0.1, Scale: "rows"}, 1).Problem
	for _, pair := range [][2]conic.Method{
		{baselines.IAL1{InnerStep: "proximal"}, baselines.IAL1{InnerStep: "proximal", Stop: "kkt"}},
		{baselines.IAL2{Inner: "restarted"}, baselines.IAL2{Inner: "restarted", Stop: "kkt"}},
	} {
		whole, trace := testkit.Trace(t, pair[0], p, epsilon)
		early, _ := testkit.Trace(t, pair[1], p, epsilon)
		first := trace[slices.IndexFunc(trace, func(step conic.Progress) bool { return step.Residuals.Within(epsilon) })]
		if early.Iterations != first.Iterations || early.PostprocessingIterations != 0 || whole.PostprocessingIterations != trace[len(trace)-1].Inner {
			t.Errorf("%+v: %d iterations, want %d; post-processing took %d and %d", pair[1], early.Iterations, first.Iterations, early.PostprocessingIterations, whole.PostprocessingIterations)
		}
	}
}

func TestExternalTakesParametersAndGivesAnAccount(t *testing.T) {
	method := shell(t, `echo '{"x":{x},"lambda":-3,"iterations":1E+6,"seconds":0.25,"trace":{"iterations":[1,1E+6],"primal_residual":[2,null]}}' >"$1"`)
	method.Parameters = map[string]string{"x": "0.5"}
	result, _ := testkit.Solve(t, method, segment(t, 3), conic.Settings{Epsilon: 1e-6}, conic.Solved)
	if a := result.Account; result.Iterations != 1e6 || a.Seconds != 0.25 || len(a.Trace) != 2 || a.Trace[0].Residuals.Primal != 2 || !math.IsNaN(a.Trace[1].Residuals.Primal+a.Trace[0].Seconds) {
		t.Errorf("got %+v and %+v", result, a)
	}
	for _, trace := range []string{`{"iterations":[2,1]}`, `{"iterations":[1,2],"objective":[1]}`} {
		testkit.Solve(t, shell(t, `echo '{"x":0.5,"lambda":-3,"trace":`+trace+`}' >"$1"`), segment(t, 3), conic.Settings{Epsilon: 1e-6}, conic.Failed)
	}
	testkit.Solve(t, method, segment(t, 3), conic.Settings{Epsilon: 1e-6, X0: []float64{0.5}}, conic.Unsupported)
}

func shell(t *testing.T, script string) baselines.External {
	return baselines.External{Command: []string{testkit.Program(t, "sh"), "-c", script, "sh", "{solution}", "{problem}"}, Dir: t.TempDir()}
}

func TestExternalPointsAreJudged(t *testing.T) {
	for script, want := range map[string]conic.Status{
		`grep -q '"c":\[3\]' "$2" && echo '{"x":[0.5],"lambda":[-3]}' >"$1"`:  conic.Solved,
		`echo '{"x":[0.5],"lambda":[3],"status":"solved"}' >"$1"`:             conic.Inaccurate,
		`echo '{"x":[0],"lambda":[0],"status":"infeasible","ray":[1]}' >"$1"`: conic.Inaccurate,
		`echo '{"status":"unsupported"}' >"$1"`:                               conic.Unsupported,
		`echo '{"x":[0.5,1],"lambda":[-3]}' >"$1"`:                            conic.Failed,
		`echo '{"x":[NaN],"lambda":[-3]}' >"$1"`:                              conic.Failed,
		`echo '{"x":[0.5],"lambda":[-3]}' >"$1"; exit 1`:                      conic.Failed,
		`true`: conic.Failed,
	} {
		testkit.Solve(t, shell(t, script), segment(t, 3), conic.Settings{Epsilon: 1e-6}, want)
	}
}

func TestTheTimeLimitEndsTheWholeTree(t *testing.T) {
	testkit.Program(t, "setsid")
	method := shell(t, `loop='while :; do echo >>beat; sleep 0.02; done'; sh -c "$loop" & setsid sh -c "$loop" & wait`)
	testkit.Solve(t, method, segment(t, 3), conic.Settings{Epsilon: 1e-6, TimeLimit: 500 * time.Millisecond}, conic.TimeLimit)
	before := testkit.ReadFile(t, method.Dir, "beat")
	time.Sleep(200 * time.Millisecond)
	if testkit.ReadFile(t, method.Dir, "beat") != before {
		t.Error("a child outlived the limit")
	}
}

func TestHiGHSAbsent(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, verdict := testkit.Solve(t, baselines.HiGHS{}, segment(t, 3), conic.Settings{Epsilon: 1}, conic.Unsupported); !strings.Contains(verdict.Reason, "PATH") {
		t.Errorf("the reason is %q", verdict.Reason)
	}
}

// The stand-in is off by 100 times its tolerance, and reports that as its iterations.
func TestHiGHSIsTightenedUntilItPasses(t *testing.T) {
	testkit.Program(t, "awk")
	dir := t.TempDir()
	testkit.Check(t, os.Chmod(testkit.WriteFile(t, dir, "highs", `#!/bin/sh
if [ "$3" = --read_solution_file ] && [ -f "$4" ]; then echo 'Set option read_solution_file'; exit 1; fi
awk -F= '/^kkt_tolerance/ {
  printf "Model status        : Optimal\nPDLP      iterations: %.0f\n", 1 / $2
  printf "# Columns 1\nx0 %.17g\n# Rows 1\nr0 0.5\n\n# Columns 1\nx0 0\n# Rows 1\nr0 3\n", 0.5 + 100 * $2 >"solution.txt"
}' options.txt
`), 0o755))
	t.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH"))
	if result, _ := testkit.Solve(t, baselines.HiGHS{}, segment(t, 3), conic.Settings{Epsilon: 2e-3}, conic.Solved); result.Iterations != 1e5 {
		t.Errorf("the attempt reported is that at tolerance 1/%d, not 1e-5", result.Iterations)
	}
}

func TestRealHiGHSAgreesWithPDHG(t *testing.T) {
	testkit.Program(t, "highs")
	p, s := testkit.Generate(t, generators.LP{N: 100, M: 30, Density: 0.1}, 1).Problem, conic.Settings{Epsilon: 1e-5}
	p.K = conic.Product{conic.Zero(10), conic.Nonnegative(20)}
	_, ours := testkit.Solve(t, baselines.PDHG{}, p, s, conic.Solved)
	for _, solver := range []string{"pdlp", "hipdlp", "ipm", "simplex"} {
		if _, theirs := testkit.Solve(t, baselines.HiGHS{Solver: solver}, p, s, conic.Solved); math.Abs(theirs.Residuals.Objective-ours.Residuals.Objective) > 1e-3 {
			t.Errorf("%s found %v, and PDHG %v", solver, theirs.Residuals.Objective, ours.Residuals.Objective)
		}
	}
}
