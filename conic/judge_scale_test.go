package conic_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

func TestALargeCostDrawsAWarning(t *testing.T) {
	// min cost·s − y subject to y − s ≤ 1000, whose optimum is (0, 1000) with λ = 1.
	for _, c := range []struct {
		cost, y, lambda float64
		status          conic.Status
		warning         string
	}{
		{1e7, 0, 0, conic.Solved, "column 1 has a reduced cost of 1 "},
		{1e7, 1000, 1, conic.Solved, ""},
		{1e7, 999.99, 0.99999, conic.Solved, ""},
		{1e7, 999, 0.999, conic.Solved, "column 1 has a reduced cost of 0.001 "},
		{10, 0, 0, conic.Inaccurate, ""},
	} {
		p := dense{[][]float64{{-1, 1}}, []float64{1000}, []float64{c.cost, -1}, conic.UniformBox(2, 0, math.Inf(1)), conic.Nonnegative(1)}.problem(t)
		found := examine(p, conic.Relative, []float64{0, c.y}, []float64{c.lambda})
		if warning := strings.Join(found.Warnings, ""); found.Status != c.status || !strings.HasPrefix(warning, c.warning) || (warning == "") != (c.warning == "") {
			t.Errorf("%+v: got %+v", c, found)
		}
	}
}

// beside returns d with one more variable, which stands alone in a row of its own.
func (d dense) beside(cost, lower, upper, b float64) dense {
	wide := dense{
		b: append(slices.Clone(d.b), b), c: append(slices.Clone(d.c), cost), k: conic.Product{d.k, conic.Nonnegative(1)},
		box: conic.Box{Lower: append(slices.Clone(d.box.Lower), lower), Upper: append(slices.Clone(d.box.Upper), upper)},
	}
	for _, row := range d.a {
		wide.a = append(wide.a, append(slices.Clone(row), 0))
	}
	wide.a = append(wide.a, append(make([]float64, len(d.c)), 1))
	return wide
}

// One huge number, in a part of the problem that is solved exactly, must not let an answer
// through in silence that is far off in the rest.
func TestOneHugeNumberExcusesNoWrongAnswer(t *testing.T) {
	r, wrong := random.New(5), 0
	for trial := range trials(150, 1500) {
		d := plant(r, []conic.Status{conic.Solved, conic.Infeasible, conic.Unbounded}[trial%3], r.Index(2))
		x, lambda := make([]float64, len(d.c)), make([]float64, len(d.b)) // no work
		if trial%2 == 1 {
			x, lambda = r.Normals(len(x)), r.Normals(len(lambda))
			d.box.Prox(x, 0)
			d.k.ProjectDual(lambda)
		}
		if alone, _ := d.problem(t).Residuals(x, lambda, conic.Relative); max(alone.Primal, alone.Dual) < 0.01 {
			continue
		}
		wrong++
		huge := math.Pow(10, float64(4+r.Index(12)))
		for kind, c := range map[string]struct {
			dense
			x, lambda float64
		}{
			"cost":            {d.beside(huge, 0, math.Inf(1), 1), 0, 0},
			"bound":           {d.beside(0, -huge, huge, 1), 0, 0},
			"right-hand side": {d.beside(0, 0, 1, huge), 0, 0},
			"variable":        {d.beside(-1, math.Inf(-1), -huge, 0), -huge, 0},
			"multiplier":      {d.beside(-huge, math.Inf(-1), math.Inf(1), 0), 0, huge},
		} {
			for _, criterion := range criteria {
				found := examine(c.problem(t), criterion, append(slices.Clone(x), c.x), append(slices.Clone(lambda), c.lambda))
				if found.Status == conic.Solved && (criterion == conic.Absolute || found.Warnings == nil) {
					t.Errorf("a %s of %g, %s: (%v, %v) solves %+v", kind, huge, criterion, x, lambda, d)
				}
			}
		}
	}
	if wrong < 100 {
		t.Errorf("only %d answers were wrong", wrong)
	}
}

// One gradient step of length 1 solves min ½‖x − target‖², from anywhere.
func TestTheCleanUpTakesNoStepForAMethod(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		domain    conic.Regularizer
		x, target []float64
	}{
		"beside a huge variable":       {conic.Box{Lower: []float64{0, 1e4}, Upper: []float64{inf, inf}}, []float64{0, 1e4}, []float64{6, 1e4}},
		"to a bound, beside one":       {conic.Box{Lower: []float64{0, 1e4}, Upper: []float64{5, inf}}, []float64{1, 1e4}, []float64{6, 1e4}},
		"from outside, beside one":     {conic.Box{Lower: []float64{0, 1e4}, Upper: []float64{5, inf}}, []float64{9, 1e4}, []float64{6, 1e4}},
		"in a huge variable":           {free(2), []float64{0, 1e4}, []float64{0, 1e4 + 5}},
		"across a narrow box":          {conic.UniformBox(2, 1e4, 1e4+5), []float64{1e4, 1e4}, []float64{1e4, 1e4 + 6}},
		"in a tiny problem":            {free(2), []float64{0, 0}, []float64{5e-4, 0}},
		"inside a ball":                {conic.Ball{N: 2, Radius: 1}, []float64{0, 0}, []float64{5e-4, 0}},
		"to the boundary of a ball":    {conic.Ball{N: 2, Radius: 1e4}, []float64{1e4, 0}, []float64{1e4 + 1, 5}},
		"away from the kink of a norm": {conic.L1{Weight: 1, Box: free(2)}, []float64{0, 0}, []float64{1 + 5e-4, 0}},
	} {
		p := &conic.Problem{
			F: conic.Quadratic{Q: testkit.Matrix(t, []float64{1, 0}, []float64{0, 1}), C: scaled(-1, c.target)}, P: c.domain,
			G: conic.Affine{A: testkit.Matrix(t, []float64{0, 0}), B: []float64{1}}, K: conic.Nonnegative(1),
		}
		if found := examine(p, conic.Absolute, c.x, []float64{0}); found.Status != conic.Inaccurate {
			t.Errorf("%s: %+v", name, found)
		}
	}
}

func TestTheCleanUpMovesEachEntryByItsOwnScale(t *testing.T) {
	r, moved := random.New(6), 0
	for range trials(200, 2000) {
		d := plant(r, conic.Solved, r.Index(3)).rescale(r, 8)
		x, lambda := r.Normals(len(d.c)), r.Normals(len(d.b))
		for _, v := range [][]float64{x, lambda} {
			for i := range v {
				v[i] *= math.Pow(10, r.Uniform(-8, 1))
			}
			v[r.Index(len(v))] = 1e9
		}
		found := examine(d.problem(t), criteria[r.Index(2)], x, lambda)
		given, cleaned := slices.Concat(x, lambda), slices.Concat(found.Result.X, found.Result.Lambda)
		for i, v := range given {
			if math.Abs(cleaned[i]-v) > 2.01e-3*(1+math.Abs(v)) { // a projection, and a snap
				t.Errorf("%v became %v", v, cleaned[i])
			}
		}
		if !slices.Equal(given, cleaned) {
			moved++
		}
	}
	if moved < 20 {
		t.Errorf("only %d answers were cleaned", moved)
	}
}

func TestAnInteriorPointIsSnappedOntoCurvedFaces(t *testing.T) {
	// min x₀ over a ball, whose cone constraint is slack.
	p := dense{a: [][]float64{{0, 0}, {0, -1}}, b: []float64{1, 0}, c: []float64{1, 0}, k: conic.SecondOrder(2)}.problem(t)
	p.P = conic.Ball{N: 2, Radius: 1}
	if found := examine(p, conic.Absolute, []float64{-1 + 1e-8, 0}, []float64{1e-8, 0}); found.Status != conic.Solved {
		t.Errorf("got %+v", found)
	}
}

// boaster claims to have converged, however long it took.
type boaster struct {
	conic.Result
	takes time.Duration
}

func (m boaster) Solve(context.Context, *conic.Problem, conic.Settings) (conic.Result, error) {
	time.Sleep(m.takes)
	return m.Result, nil
}

func TestARunThatReachesALimitHasItsStatus(t *testing.T) {
	optimum := conic.Result{X: []float64{2}, Lambda: []float64{1}, Iterations: 10}
	timed := optimum
	timed.Timing = &conic.Timing{Wall: time.Minute}
	proof := conic.Result{X: []float64{0}, Lambda: []float64{1}, Ray: []float64{1}, Stop: conic.StopInfeasible, Iterations: 10}
	for _, c := range []struct {
		method     boaster
		iterations int
		time       time.Duration
		want       conic.Status
	}{
		{boaster{optimum, 0}, 11, time.Hour, conic.Solved},
		{boaster{optimum, 0}, 10, 0, conic.IterationLimit},
		{boaster{optimum, 0}, 9, 0, conic.IterationLimit},
		{boaster{optimum, 2 * time.Millisecond}, 0, time.Millisecond, conic.TimeLimit},
		{boaster{timed, 0}, 0, time.Minute, conic.TimeLimit},
		{boaster{timed, 0}, 0, time.Hour, conic.Solved},
		{boaster{proof, 0}, 11, 0, conic.Infeasible},
		{boaster{proof, 0}, 10, 0, conic.IterationLimit},
	} {
		p := line(t, -1, 1, 2, 5)
		if c.method.Ray != nil {
			p = line(t, 1, 1, -1, 5)
		}
		_, verdict, err := conic.Solve(t.Context(), c.method, p, conic.Settings{Epsilon: 1e-6, MaxIterations: c.iterations, TimeLimit: c.time})
		if err != nil || verdict.Status != c.want {
			t.Errorf("%+v: got %+v, %v", c, verdict, err)
		}
	}
}
