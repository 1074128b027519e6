package progress

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/measure"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/spec"
	"ialbench/internal/run/store"
	"ialbench/internal/testkit"
)

func table1(t *testing.T, overrides ...string) []plan.Run {
	t.Helper()
	s, err := spec.Load("table1", overrides)
	testkit.Check(t, err)
	p, err := plan.New(s)
	testkit.Check(t, err)
	return p.Distinct()
}

// replay carries out runs of known lengths on a simulated clock, and returns the
// estimate over the truth at each twentieth of the way, and the same of its range.
func replay(runs []plan.Run, jobs int, seconds func(plan.Run) float64) (ratios []float64, ranges [][2]float64) {
	type event struct {
		at     float64
		run    plan.Run
		notify func(*estimator, plan.Run, float64)
	}
	var events []event
	free := make([]float64, jobs)
	for _, run := range runs {
		worker := slices.Index(free, slices.Min(free))
		events = append(events, event{free[worker], run, (*estimator).start}, event{free[worker] + seconds(run), run, (*estimator).finish})
		free[worker] += seconds(run)
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
	e, end := newEstimator(runs, jobs), slices.Max(free)
	for step := 1.0; step < 20; step++ {
		now := end * step / 20
		for ; events[0].at <= now; events = events[1:] {
			events[0].notify(e, events[0].run, events[0].at)
		}
		low, high := e.between(now)
		ratios, ranges = append(ratios, e.left(now)/(end-now)), append(ranges, [2]float64{low / (end - now), high / (end - now)})
	}
	return ratios, ranges
}

func TestEstimateOnThePublishedTable1(t *testing.T) {
	records := store.Open(testkit.Root("results", "published", "table1", "records"))
	lengths, runs := map[string]float64{}, table1(t)
	for _, run := range runs {
		r, err := records.Load(run.ID)
		if r == nil {
			t.Fatalf("%+v has no record: %v", run.Key(), err)
		}
		lengths[run.ID] = r.Measures[measure.WallSeconds]
	}
	ratios, ranges := replay(runs, 2, func(run plan.Run) float64 { return lengths[run.ID] })
	if missed := slices.DeleteFunc(slices.Clone(ranges), func(r [2]float64) bool { return r[0] <= 1 && 1 <= r[1] }); len(missed) > 2 {
		t.Errorf("the ranges over the truth are %.2f", ranges)
	}
	if median := slices.Sorted(slices.Values(ratios))[len(ratios)/2]; math.Abs(math.Log(median)) > math.Log(1.3) {
		t.Errorf("the estimates over the truth are %.2f", ratios)
	}
}

func TestEstimateLearnsEachMethodsPace(t *testing.T) {
	runs := table1(t, "seeds={from=1,to=10}", "n=5000", "m=500", "density=0.01,0.02,0.04,0.08,0.16", "methods=ial1,ial2")
	ratios, ranges := replay(runs, 2, func(run plan.Run) float64 {
		return run.Cost() * map[string]float64{"ial1": 0.5, "ial2": 10}[run.Variant.Method.Name]
	})
	if slices.Min(ratios[1:]) < 1/1.5 || slices.Max(ratios[1:]) > 1.5 {
		t.Errorf("the estimates over the truth are %.2f", ratios)
	}
	if first, late := ranges[0], ranges[15]; strings.HasPrefix(span(600*first[0], 600*first[1]), "about") || late[1]/late[0] > 0.7*first[1]/first[0] {
		t.Errorf("a range should come first, and then narrow: %.2f", ranges)
	}
}

func TestEstimateLearnsFromRunsUnderWay(t *testing.T) {
	runs := table1(t, "seeds={from=1,to=8}", "n=5000", "m=500", "density=0.01", "methods=ial1")
	e, late := newEstimator(runs, 1), 50*runs[0].Cost()
	e.start(runs[0], 0)
	if left := e.left(late); left < 7*late || left > 20*late {
		t.Errorf("the first of 8 like runs has taken %.0f s, and %.0f s are said to be left", late, left)
	}
	limited := table1(t, "seeds={from=1,to=8}", "n=5000", "m=500", "density=0.01", "methods=ial1", "time_limit=10")
	e = newEstimator(limited, 1)
	e.start(limited[0], 0)
	if _, left := e.between(9); left > 71 {
		t.Errorf("the limits allow 71 s more, and %.0f s are said to be left", left)
	}
}

func TestEstimateOfRunsThatShareAWorker(t *testing.T) {
	runs := table1(t, "seeds={from=1,to=48}", "n=5000", "m=500", "density=0.01", "methods=ial1")
	e := newEstimator(runs, 1)
	for _, run := range runs[:16] {
		e.start(run, 0)
	}
	for _, run := range runs[:16] {
		e.finish(run, 100)
	}
	if left := e.left(100); math.Abs(left-200) > 10 {
		t.Errorf("a third of the runs took 100 s together, and %.0f s are said to be left", left)
	}
}
