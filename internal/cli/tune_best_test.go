package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

func TestAWinnerKeepsItsLabelAndGoesStale(t *testing.T) {
	testkit.Program(t, "sh")
	const search = `epsilon = 1e-6
[[instances]]
files = "half.lp"
[[test_instances]]
files = "other.lp"
[[methods]]
name = "external"
command = ["sh", "solver.sh", "{solution}", "{k}"]
parameters = { k = [30, 10, 20] }
winner = { label = "Ours", color = "red" }
`
	const solver = `echo "{\"x\": 0.5, \"lambda\": -3, \"iterations\": $2}" >"$1"`
	dir := t.TempDir()
	for name, text := range map[string]string{"half.lp": halfLP, "other.lp": "\\ another\n" + halfLP, "solver.sh": solver, "s.toml": search} {
		testkit.WriteFile(t, dir, name, text)
	}
	testkit.WriteFile(t, dir, "paper.toml", "include = ['results/s/best.toml']\n[[table]]\nname = 't'\nrows = 'label'\nvalues = ['iterations']\nwhere = { label = 'Ours' }")
	call := func(verb, file string) string {
		stdout, stderr := bench(t, 0, verb, filepath.Join(dir, file), "--out", dir, "--allow-exec", noFigures)
		return stdout + stderr
	}
	paper := func(stale bool, when string) {
		t.Helper()
		printed := call("run", "paper.toml")
		if table := testkit.ReadFile(t, dir, "results", "paper", "t.tex"); !strings.Contains(table, "Ours") || strings.Contains(table, "Ours (stale)") != stale || strings.Contains(printed, "is stale") != stale {
			t.Errorf("%s, the table is:\n%s\nand the command prints:\n%s", when, table, printed)
		}
	}
	call("tune", "s.toml")
	paper(false, "after the search")
	best := testkit.ReadFile(t, dir, "results", "s", "best.toml")
	contains(t, best, `label = "Ours"`, `color = "red"`, "k = 10")

	testkit.WriteFile(t, dir, "solver.sh", "# edited\n"+solver)
	paper(true, "after an edit")
	call("tune", "s.toml")
	paper(false, "after a second search")
	if _, err := os.Stat(filepath.Join(dir, "results", "s", "best.edited.toml")); err == nil {
		t.Error("a best.toml that nobody edited was set aside")
	}

	pin := "build = " + regexp.MustCompile(`tuned_for = (".*")`).FindStringSubmatch(best)[1]
	testkit.WriteFile(t, dir, "s.toml", search+pin)
	testkit.WriteFile(t, dir, "results/s/best.toml", strings.Replace(best, "Ours", "Mine", 1))
	contains(t, call("tune", "s.toml"), "best.edited.toml")
	contains(t, testkit.ReadFile(t, dir, "results", "s", "best.edited.toml"), "Mine")
	contains(t, testkit.ReadFile(t, dir, "results", "s", "best.toml"), pin, `label = "Ours"`, `color = "red"`)
	paper(false, "with the first version pinned")
}

// A report generates no instance, so only the records can tell it that more return is better.
func TestAReportKeepsTheWinnerOfAMeasureThatShouldBeHigh(t *testing.T) {
	for _, values := range []string{"[1, 100]", "{ from = 0.1, to = 100, log = true }"} {
		dir := t.TempDir()
		file := testkit.WriteFile(t, dir, "s.toml", `seeds = [1, 2]
budget = { gradient_evaluations = 50 }
metric = "mean_return"
instances = [{ family = "portfolio" }]
methods = [{ name = "alg2", rho0 = `+values+` }]
tune = { trials = 12, test_seeds = [11, 12], map_budget = 0 }
`)
		outcome := func() string {
			return testkit.ReadFile(t, dir, "results", "s", "best.toml") + testkit.ReadFile(t, dir, "results", "s", "trials.csv")
		}
		bench(t, 0, "tune", file, "--out", dir, "--jobs=1", noFigures)
		want := outcome()
		if bench(t, 0, "report", file, "--out", dir); outcome() != want {
			t.Errorf("the search found:\n%s\nand its report has:\n%s", want, outcome())
		}
		bench(t, 0, "verify", file, "--out", dir, "--jobs=1")
	}
}

// Such a search may make every run of its grid, but on the seeds that chose the winner.
func TestASearchOverAListIsNotReportedAsAGrid(t *testing.T) {
	dir := t.TempDir()
	file := testkit.WriteFile(t, dir, "s.toml", `seeds = [1, 2]
budget = { gradient_evaluations = 50 }
instances = [{ family = "lp", n = 30, m = 10 }]
methods = [{ name = "alg2", rho0 = [1, 100] }]
tune = { test_seeds = [11, 12] }
`)
	for _, verb := range []string{"tune", "run", "tune"} {
		want, _ := bench(t, 0, verb, file, "--out", dir, "--jobs=1", noFigures)
		if got, _ := bench(t, 0, "report", file, "--out", dir); got != want {
			t.Errorf("%s prints:\n%s\nand then report prints:\n%s", verb, want, got)
		}
	}
}

func TestASearchOnADataFileIsIncludedWithItsMetric(t *testing.T) {
	dir, rows := t.TempDir(), "a,b,label\n"
	for i := range 40 {
		rows += fmt.Sprintf("%d,%d,%d\n", i%7+3*(i%2), i%5-2, i%2)
	}
	testkit.WriteFile(t, dir, "data/d.csv", rows)
	search := testkit.WriteFile(t, dir, "s.toml", `
seeds = [1, 2]
budget = { gradient_evaluations = 20 }
metric = "test_error"
instances = [{ family = "neyman-pearson", data = "data/d.csv" }]
methods = [{ name = "linearized-al", rho0 = { from = 0.01, to = 100, log = true } }]
tune = { trials = 4, test_seeds = [11, 12], map_budget = 0 }
`)
	bench(t, 0, "tune", search, "--out", dir, noFigures)
	contains(t, testkit.ReadFile(t, dir, "results", "s", "tune.md"), "An infeasible point may score better")
	final := testkit.WriteFile(t, dir, "final.toml", "include = ['results/s/best.toml']\ntable = [{ name = 'own', rows = 'label', columns = 'value' }]")
	out, log := bench(t, 0, "run", final, "--out", dir, noFigures)
	contains(t, out, "Test error, ranked by mean")
	contains(t, log, "0 to do")
	if strings.Contains(out+log, "no run has a value") {
		t.Errorf("the word that places the values is taken for a measure:\n%s", out)
	}
}
