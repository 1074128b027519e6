package report_test

import (
	"fmt"
	"os"
	"runtime"
	"testing"

	"ialbench/internal/present/report"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

// shapes grow along each axis of an experiment, by ten runs a step.
var shapes = map[string]string{
	"seeds":     `seeds = { from = 1, to = %d }` + "\n" + `instances = [{ family = "lp", n = [100, 200] }]` + "\n" + `methods = [{ name = "alg2", rho0 = [1, 2, 3, 4] }, { name = "pdhg" }]`,
	"instances": `seeds = [1, 2]` + "\n" + `instances = [{ family = "lp", m = { from = 1, to = %d } }]` + "\n" + `methods = [{ name = "alg2", rho0 = [1, 2, 3, 4] }, { name = "pdhg" }]`,
	"settings":  `seeds = [1, 2]` + "\n" + `instances = [{ family = "lp" }]` + "\n" + `methods = [{ name = "alg2", rho0 = { from = 1, to = %d, step = 1 }, beta = [0.1, 0.2, 0.3, 0.4, 0.5] }]`,
}

// reporter returns a function that writes the report of so many records.
func reporter(t testing.TB, shape string, records int) func() {
	dir := t.TempDir()
	s := studytest.Study(t, dir, fmt.Sprintf(shapes[shape], records/10), func(run plan.Run) *record.Record {
		return studytest.Took(run, 100+float64(run.ID[0])+float64(run.ID[1]))
	}, "figures.formats=svg")
	return func() {
		_, err := report.Write(t.Context(), s, report.DirsOf(dir, "e"))
		testkit.Check(t, err)
	}
}

// Allocation is counted, where time would depend on the machine's load. The benchmark
// has the times, for ten times these sizes.
func TestMemoryGrowsInProportionToTheRecords(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("it takes some seconds, so it runs only if CI is set")
	}
	allocated := func(work func()) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		work()
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	for shape := range shapes {
		if ratio := allocated(reporter(t, shape, 10_000)) / allocated(reporter(t, shape, 1_000)); ratio > 12 {
			t.Errorf("ten times the %s take %.1f times the memory", shape, ratio)
		}
	}
}

func BenchmarkReport(b *testing.B) {
	for _, shape := range []string{"seeds", "instances", "settings"} {
		for _, records := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", shape, records), func(b *testing.B) {
				write := reporter(b, shape, records)
				for b.ReportAllocs(); b.Loop(); {
					write()
				}
			})
		}
	}
}
