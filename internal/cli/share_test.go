package cli_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"ialbench/internal/cli"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
	"ialbench/internal/run/store"
	"ialbench/internal/testkit"
)

// The instance with m = 10 is too small to share. The other has more runs than seats.
const sharedSweep = `
epsilon = 0.05
max_iterations = 1500

[[instances]]
family = "lp"
n = 100
m = [10, 40]
density = 0.5
scale = "rows"

[[methods]]
name = "alg2"
rho0 = [0.5, 5, 50, 500]
eta0 = [0.01, 0.1, 1]

[[methods]]
name = "alg1"

[[methods]]
name = "ial1"

[[methods]]
name = "ial2"

[[methods]]
name = "alg2-fast"

[[methods]]
name = "pdhg"
`

const sweepRuns = 17 // on an instance

// sweepArguments run the sweep under a name, and write no report.
func sweepArguments(t *testing.T, out, name string, flags ...string) []string {
	return append([]string{"run", testkit.WriteFile(t, out, name+".toml", sharedSweep), "--out", out, "--shard", "1/1", "--jobs", "1"}, flags...)
}

func sweepRecords(t *testing.T, out, name string) []*record.Record {
	all, err := store.Open(filepath.Join(out, "results", name, "records")).All(t.Context())
	testkit.Check(t, err)
	return all
}

// sweepResults returns all that is deterministic in the records, and how many are shared.
func sweepResults(t *testing.T, out, name string) (results []string, shared int) {
	for _, r := range sweepRecords(t, out, name) {
		text, err := json.Marshal([]any{r.Key, r.Status, r.Measures[measure.Iterations], r.Measures[measure.MatrixPasses], r.Measures[measure.Objective], r.Measures[measure.PrimalResidual], r.Measures[measure.DualResidual], r.Trace[measure.PrimalResidual]})
		testkit.Check(t, err)
		if results = append(results, string(text)); r.Shared {
			shared++
		}
	}
	return results, shared
}

func TestSharingChangesNoResult(t *testing.T) {
	alone := t.TempDir()
	bench(t, 0, sweepArguments(t, alone, "sweep")...)
	want, shared := sweepResults(t, alone, "sweep")
	if len(want) != 2*sweepRuns || shared != 0 {
		t.Fatalf("without --share, %d of %d runs are shared", shared, len(want))
	}
	for _, jobs := range []string{"1", "3"} {
		out := t.TempDir()
		bench(t, 0, sweepArguments(t, out, "sweep", "--share", "--jobs", jobs)...)
		got, shared := sweepResults(t, out, "sweep")
		if !reflect.DeepEqual(got, want) {
			t.Errorf("with %s jobs, sharing changed\n%v\nto\n%v", jobs, want, got)
		}
		if shared > sweepRuns || shared == 0 || jobs == "1" && shared != sweepRuns {
			t.Errorf("with %s jobs, %d runs are shared", jobs, shared)
		}
	}
}

func TestSharedRunsStandInForNoTimedOnes(t *testing.T) {
	out, short := t.TempDir(), "--set=max_iterations=30"
	bench(t, 0, sweepArguments(t, out, "first", short, "--share")...)
	_, log := bench(t, 0, sweepArguments(t, out, "limited", short, "--share", "--set=time_limit=1000")...)
	contains(t, log, "No run will share")
	bench(t, 0, sweepArguments(t, out, "timed", short)...)
	for _, name := range []string{"limited", "timed"} {
		if all, shared := sweepResults(t, out, name); len(all) != 2*sweepRuns || shared != 0 {
			t.Errorf("%d of the %d %s runs are shared", shared, len(all), name)
		}
	}
}

// writerFunc calls a function with what is written.
type writerFunc func(string)

func (f writerFunc) Write(text []byte) (int, error) {
	f(string(text))
	return len(text), nil
}

func TestASharedSweepSurvivesAnInterruptAndAClaim(t *testing.T) {
	whole, out := t.TempDir(), t.TempDir()
	arguments := func(out string) []string { return sweepArguments(t, out, "sweep", "--share", "--set=m=40") }
	bench(t, 0, arguments(whole)...)
	want, _ := sweepResults(t, whole, "sweep")

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	cli.Main(ctx, arguments(out), io.Discard, writerFunc(func(line string) {
		if strings.HasPrefix(line, "[2/") {
			interrupt()
		}
	}))
	folder, missing := store.Open(filepath.Join(out, "results", "sweep", "records")), ""
	for _, r := range sweepRecords(t, whole, "sweep") {
		if stored, _ := folder.Load(r.Key.ID()); stored == nil {
			missing = r.Key.ID()
		}
	}
	if missing == "" {
		t.Fatal("the interrupt stopped no run")
	}

	// Another runner holds a run until all the rest are done, so none may wait for it.
	release, _ := folder.Claim(t.Context(), missing, true)
	left := sweepRuns - len(sweepRecords(t, out, "sweep"))
	code := cli.Main(t.Context(), arguments(out), io.Discard, writerFunc(func(line string) {
		if strings.HasPrefix(line, fmt.Sprintf("[%d/", left-1)) {
			release()
		}
	}))
	if got, _ := sweepResults(t, out, "sweep"); code != 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("exit code %d, and the results changed from\n%v\nto\n%v", code, want, got)
	}
}
