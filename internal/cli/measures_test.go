package cli_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

func TestRepeatsInterleaveTheMethodsAndResume(t *testing.T) {
	out := t.TempDir()
	path := testkit.WriteFile(t, out, "e.toml", "seeds = [1, 2]\n[[instances]]\nfamily = 'lp'\nn = 30\nm = 5\ndensity = 0.5\n[[methods]]\nname = 'alg2-fast'\n[[methods]]\nname = 'pdhg'\n")
	_, log := bench(t, 0, "run", path, "--out", out, noFigures, "--set", "repeats=2", "--jobs", "2")
	var order string
	for line := range strings.Lines(log) {
		if strings.Contains(line, ": solved") {
			order += map[bool]string{true: "p", false: "f"}[strings.Contains(line, "PDHG")]
		}
	}
	if order != "fpfppfpf" {
		t.Errorf("the order is %s:\n%s", order, log)
	}
	stdout, log := bench(t, 0, "run", path, "--out", out, noFigures, "--set", "repeats=3")
	contains(t, log+stdout, "4 are made again, since their records lack timings", "the median of 3 timings")
	for _, row := range runs(t, out, "e") {
		if row["timings"] != "3" || row["jobs"] != "1" || row["cpu_noise"] == "" || strings.Contains(log, "round 2") {
			t.Errorf("%v\n%s", row, log)
		}
	}
}

// A feasible point in a box has no primal or dual residual under the relative test, however far it
// is from the optimum, which is −17.5.
func TestTheGapIsNeverTakenToAComparedRun(t *testing.T) {
	out := t.TempDir()
	_, log := bench(t, 0, "run", testkit.Shared(t, "cases/verdicts/best-known.toml"), "--out", out, noFigures)
	contains(t, log, "1 reference runs")
	for _, row := range runs(t, out, "best-known") {
		objective, _ := strconv.ParseFloat(row["objective"], 64)
		if gap, err := strconv.ParseFloat(row["objective_gap"], 64); err != nil || math.Abs(gap-math.Abs(objective+17.5)/18.5) > 1.1e-9 || gap < 1e-9 {
			t.Errorf("%s has the gap %s", row["objective"], row["objective_gap"])
		}
	}
}

func TestMeasuresAreCheckedBeforeAnyRun(t *testing.T) {
	out := t.TempDir()
	path := testkit.WriteFile(t, out, "e.toml", "[[instances]]\nfamily = 'neyman-pearson'\n[[methods]]\nname = 'linearized-al'\n")
	for override, want := range map[string]string{
		"metric=test_eror": `did you mean "test_error"`, "metric=objective": "rank by objective_gap", "budget=100": "one measure and its amount",
		"budget.gradient_evaluation=9": `did you mean "gradient_evaluations"`, "budget.iterations=0": "outside", "x0=ones": "a start is",
	} {
		_, log := bench(t, 2, "run", path, "--out", out, "--set", override)
		contains(t, log, want)
	}
	stdout, _ := bench(t, 0, "run", path, "--out", out, noFigures, "--set", "metric=test_error", "--set", "budget.gradient_evaluations=20,40")
	contains(t, stdout, "Test error", "20 gradient evaluations")
	if rows := runs(t, out, "e"); len(rows) != 2 || rows[1]["status"] != "budget" || rows[1]["budget"] != "40 gradient_evaluations" || strings.Contains(stdout, "†") {
		t.Errorf("%v\n%s", rows, stdout)
	}
}
