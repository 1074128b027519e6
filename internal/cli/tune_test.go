package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

const smallSearch = `
seeds = [1, 2]
max_iterations = 20000
metric = "matrix_passes"
[[instances]]
family = "lp"
n = 30
m = 10
density = 0.3
scale = "rows"
[[methods]]
name = "alg2"
rho0 = { from = 0.1, to = 1e5, log = true }
beta = { from = 0.5, to = 0.99 }
[tune]
trials = 20
test_seeds = [11, 12, 13, 14]
theory = "inside"
`

func TestTuneIsTheSameForAnyJobsAndAfterAKill(t *testing.T) {
	file, first, second := testkit.WriteFile(t, t.TempDir(), "s.toml", smallSearch), t.TempDir(), t.TempDir()
	outcome := func(out string) string {
		return testkit.ReadFile(t, out, "results", "s", "trials.csv") + testkit.ReadFile(t, out, "results", "s", "tune.csv")
	}
	stdout, _ := bench(t, 0, "tune", file, "--out", first, "--jobs=1", noFigures)
	contains(t, stdout, "a gain", "refused", "(default)")
	contains(t, outcome(first), ",capped,", ",winner,")

	// Records of another search, under other caps, must not steer this one.
	bench(t, 0, "tune", file, "--out", second, "--jobs=3", "--set=tune.batch=5", noFigures)
	bench(t, 0, "tune", file, "--out", second, "--jobs=3", noFigures)
	if outcome(first) != outcome(second) {
		t.Errorf("one job gives\n%s\nand three give\n%s", outcome(first), outcome(second))
	}
	for i, path := range records(t, second) {
		if i%3 == 0 {
			testkit.Check(t, os.Remove(path))
		}
	}
	bench(t, 0, "tune", file, "--out", second, "--jobs=2", noFigures)
	if outcome(first) != outcome(second) {
		t.Errorf("with records lost, the outcome is\n%s", outcome(second))
	}
	stdout, _ = bench(t, 0, "tune", file, "--out", second, "--dry-run")
	contains(t, stdout, "20 have their records")
	_, log := bench(t, 0, "tune", file, "--out", second, "--fresh", noFigures)
	contains(t, log, "of which 0 were reused")

	_, log = bench(t, 0, "run", filepath.Join(first, "results", "s", "best.toml"), "--out", first, noFigures)
	contains(t, log, "8 runs, 8 reused")
}

func TestTuneOnFilesTestsOnOthers(t *testing.T) {
	dir, out := t.TempDir(), t.TempDir()
	for _, seed := range []string{"1", "2", "3"} {
		bench(t, 0, "generate", "lp", "--set=n=20", "--set=m=5", "--set=density=0.5", "--seed="+seed, "--output", filepath.Join(dir, "lp"+seed+".mps"))
	}
	const text = "max_iterations = 50000\n[[instances]]\nfiles = \"lp1.mps\"\n[[methods]]\nname = \"alg2\"\nrho0 = [1, 10]\n"
	_, log := bench(t, 2, "tune", testkit.WriteFile(t, dir, "f.toml", text), "--out", out)
	contains(t, log, "[[test_instances]]")
	_, log = bench(t, 2, "tune", testkit.WriteFile(t, dir, "f.toml", text+"[[test_instances]]\nfiles = \"*.mps\""), "--out", out)
	contains(t, log, "the search and the test both have", "lp1.mps")
	bench(t, 0, "tune", testkit.WriteFile(t, dir, "f.toml", text+"[[test_instances]]\nfiles = \"lp[23].mps\""), "--out", out, noFigures)
	_, log = bench(t, 0, "run", filepath.Join(out, "results", "f", "best.toml"), "--out", out, noFigures)
	contains(t, log, " 0 to do")
}

func TestTuneAndRunRefuseWhatIsNotTheirs(t *testing.T) {
	file := testkit.WriteFile(t, t.TempDir(), "s.toml", smallSearch)
	for arguments, want := range map[string]string{
		"run":                            "bench tune",
		"report":                         "bench tune",
		"tune --shard=1/2":               "cannot be split",
		"tune --set=epsilon=0.1,0.01":    "one value each of epsilon",
		"tune --set=tune.test_seeds=2,3": "2 is also one of the search's seeds",
		"tune --set=methods=alg1":        "nothing to search",
	} {
		_, log := bench(t, 2, append(strings.Fields(arguments), file, "--out", t.TempDir())...)
		contains(t, log, want)
	}
}

func TestBuiltInSearchesPlan(t *testing.T) {
	for _, name := range []string{"tune", "tune-alg1-alg2", testkit.Root("benchmarks", "tune", "wide.toml")} {
		stdout, _ := bench(t, 0, "tune", name, "--dry-run", "--out", t.TempDir())
		contains(t, stdout, "settings of ρ₀, η₀, α, β", "0 have their records")
	}
}

func TestTuneForWhatABudgetReaches(t *testing.T) {
	text := strings.NewReplacer("max_iterations = 20000", "budget = { iterations = 150 }", "matrix_passes", "objective_gap", `theory = "inside"`, "").Replace(smallSearch)
	file, out := testkit.WriteFile(t, t.TempDir(), "s.toml", text), t.TempDir()
	bench(t, 0, "tune", file, "--out", out, noFigures)
	// The test's means, in the summary, are taken by other code than the search's and its verdict's.
	verdict := csvRows(t, out, "results", "s", "tune.csv")[0]
	contains(t, testkit.ReadFile(t, out, "results", "s", "summary.md"), verdict["default"], verdict["tuned"])
	if verdict["verdict"] != "a gain" {
		t.Errorf("the verdict is %v", verdict)
	}
	_, log := bench(t, 2, "tune", file, "--out", out, "--set=metric=objective_gapp")
	contains(t, log, `"objective_gap"`)
}

func TestTheProgressOfASearchHasTheReportsSymbols(t *testing.T) {
	dir := t.TempDir()
	file := testkit.WriteFile(t, dir, "s.toml", "names = { beta = 'decay' }"+smallSearch)
	_, stderr := bench(t, 0, "tune", file, "--out", dir, "--jobs=1", "--set=tune.trials=2", "--set=tune.map_budget=0", noFigures)
	contains(t, stderr, "settings of ρ₀, decay,", "the best has ρ₀ = 100, decay = 0.8")
}
