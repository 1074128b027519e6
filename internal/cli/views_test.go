package cli_test

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/internal/cli"
	"ialbench/internal/testkit"
)

const tinySweep = `epsilon = 0.5
instances = [{ family = "lp", n = 20, m = 4, density = 0.5, scale = "rows" }]
methods = [{ name = "alg2", rho0 = [1, 10] }]
figures = { formats = "svg" }
`

func TestOnlyACompleteReportDeletesFigures(t *testing.T) {
	out := t.TempDir()
	file := testkit.WriteFile(t, out, "e.toml", tinySweep)
	expectCurve := func(after string, want bool) {
		t.Helper()
		if _, err := os.Stat(filepath.Join(out, "plots", "e", "curve-rho0.svg")); (err == nil) != want {
			t.Fatalf("after %s, the curve should exist: %v", after, want)
		}
	}
	bench(t, 0, "run", file, "--out", out)
	expectCurve("a run", true)

	_, log := bench(t, 0, "report", file, "--out", out, "--set=figures.kinds=convergence")
	contains(t, log, "from an earlier report")
	expectCurve("a partial redraw", true)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cli.Main(ctx, []string{"run", file, "--out", out, "--jobs=1", "--set=seeds={from=1,to=200}"}, io.Discard, interrupter{"[1/", cancel})
	if done := len(runs(t, out, "e")); done <= 2 || done == 400 {
		t.Fatalf("%d runs are done, so the run was not interrupted", done)
	}
	expectCurve("an interrupted run", true)

	bench(t, 0, "report", file, "--out", out, "--plain", "--set=rho0=1", "--set=seeds=1,999", "--partial")
	expectCurve("the report of an unfinished experiment", true)

	bench(t, 0, "report", file, "--out", out, "--plain", "--set=rho0=1")
	expectCurve("a complete report that has no such curve", false)
}

// An interrupter is a log that cancels a context when it sees a text.
type interrupter struct {
	text   string
	cancel func()
}

func (i interrupter) Write(data []byte) (int, error) {
	if strings.Contains(string(data), i.text) {
		i.cancel()
	}
	return len(data), nil
}

func TestADifferentExperimentOfTheSameNameWarns(t *testing.T) {
	out := t.TempDir()
	warns := func(verb, file string) bool {
		_, log := bench(t, 0, verb, file, "--out", out, noFigures)
		return strings.Contains(log, "a different experiment")
	}
	first := testkit.WriteFile(t, out, "a/e.toml", tinySweep)
	if warns("run", first) || warns("run", testkit.WriteFile(t, out, "a/e.toml", "seeds = [1, 2]\n"+tinySweep)) {
		t.Error("a new or an edited experiment warns")
	}
	if !warns("run", testkit.WriteFile(t, out, "b/e.toml", tinySweep)) || !warns("report", first) {
		t.Error("another file of the same name does not warn")
	}
	if warns("run", testkit.WriteFile(t, out, "moved/e.toml", testkit.ReadFile(t, first))) {
		t.Error("a moved experiment warns")
	}
}

func TestAFaultyTableStopsTheCommandBeforeAnyRun(t *testing.T) {
	out := t.TempDir()
	_, log := bench(t, 2, "run", testkit.WriteFile(t, out, "e.toml", tinySweep+"[[table]]\nname = 't'\nrows = 'rho'"), "--out", out)
	if contains(t, log, `did you mean "rho0"?`); len(records(t, out)) > 0 {
		t.Error("runs were made")
	}
}
