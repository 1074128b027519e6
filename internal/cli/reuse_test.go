package cli_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/measure"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func TestARunStandsForLimitsThatItWouldHaveMet(t *testing.T) {
	out := t.TempDir()
	run := func(flags ...string) string {
		_, stderr := bench(t, 0, append([]string{"run", small, "--out", out, noFigures, "--set=methods=alg2", "--set=rho0=100", "--set=seeds=1,2,3"}, flags...)...)
		return stderr
	}
	run()
	var counts []string
	for _, row := range runs(t, out, "small") {
		counts = append(counts, row["iterations"])
	}
	slices.SortFunc(counts, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	total := len(counts)
	contains(t, run("--set=time_limit=20m"), fmt.Sprintf("%d reused, 0 to do", total), "inside other limits")
	// The longest run ends on the limit itself, so it is made again, and hits it.
	limit := "--set=max_iterations=" + counts[total-1]
	contains(t, run(limit), fmt.Sprintf("%d reused, 1 to do", total-1))
	contains(t, run(limit, "--set=time_limit=1h"), "0 to do")
	contains(t, run("--set=time_limit=1e-9", "--dry-run"), "0 reused")

	limited := t.TempDir()
	bench(t, 0, "run", small, "--out", limited, noFigures, "--set=max_iterations=10")
	if bench(t, 0, "run", small, "--out", limited, noFigures); outcomes(t, limited) != undisturbed(t) {
		t.Error("a run that hit its limit stands for a higher one")
	}
}

func TestAnotherExperimentsRunsAreReused(t *testing.T) {
	out := t.TempDir()
	bench(t, 0, "run", small, "--out", out, noFigures)
	testkit.Check(t, os.Remove(filepath.Join(out, "results", "small", "records", ".ialbench-index"))) // as the first release left it
	mine := testkit.WriteFile(t, out, "mine.toml", fmt.Sprintf("include = [%q]\n[[methods]]\nname = 'pdhg'\n", small))
	before := len(records(t, out))
	if _, stderr := bench(t, 0, "run", mine, "--out", out, "--dry-run"); len(records(t, out)) != before {
		t.Errorf("a dry run wrote records:\n%s", stderr)
	}
	stdout, stderr := bench(t, 0, "run", mine, "--out", out, noFigures)
	contains(t, stdout+stderr, "18 were made by the experiment small", "PDHG", "Algorithm 2")
	testkit.Check(t, os.RemoveAll(filepath.Join(out, "results", "small")))
	_, stderr = bench(t, 0, "run", mine, "--out", out, noFigures)
	contains(t, stderr, "0 to do")
}

func TestARisenRevisionKeepsTheOldRecords(t *testing.T) {
	out := t.TempDir()
	flags := []string{small, "--out", out, noFigures, "--set=methods=alg2-fast"}
	bench(t, 0, append([]string{"run"}, flags...)...)
	paths := records(t, out)
	for _, path := range paths {
		r, err := record.Decode([]byte(testkit.ReadFile(t, path)), strings.TrimSuffix(filepath.Base(path), ".json"))
		testkit.Check(t, err)
		r.Key.Revision, r.Measures[measure.Iterations] = 1, 4242
		data, err := r.Encode()
		testkit.Check(t, errors.Join(err, os.Remove(path)))
		testkit.WriteFile(t, filepath.Dir(path), r.Key.ID()+".json", string(data))
	}
	stdout, _ := bench(t, 0, append([]string{"report"}, flags...)...)
	if contains(t, stdout, "revision"); runs(t, out, "small")[0]["iterations"] != "4242" || runs(t, out, "small")[0]["revision"] != "1" {
		t.Errorf("the report has %v", runs(t, out, "small")[0])
	}
	_, stderr := bench(t, 0, append([]string{"run"}, flags...)...)
	if contains(t, stderr, "0 reused"); len(records(t, out)) != 2*len(paths) || runs(t, out, "small")[0]["iterations"] == "4242" {
		t.Errorf("%d records are left of %d old and as many new", len(records(t, out)), len(paths))
	}
}

func TestTooLargeAProblemFailsAlone(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs Linux's limits")
	}
	out := t.TempDir()
	path := testkit.WriteFile(t, out, "e.toml", "[[instances]]\nfamily = 'lp'\nn = [100, 40000000]\nm = 10\ndensity = 0.01\n[[methods]]\nname = 'pdhg'\n")
	command := exec.Command(testkit.Program(t, "sh"), "-c", `ulimit -v 4194304 && exec "$@"`, "sh", os.Args[0], "run", path, "--out", out, noFigures)
	command.Env = append(os.Environ(), asCommand+"=1")
	output, _ := command.CombinedOutput()
	rows := runs(t, out, "e")
	if contains(t, rows[1]["reason"], "not enough memory", "ulimit -v"); rows[0]["status"] != "solved" || command.ProcessState.ExitCode() != 1 {
		t.Errorf("got %v:\n%.2000s", rows, output)
	}
}

func TestDoubtfulVerdictsOfTheFirstReleaseAreRepeated(t *testing.T) {
	out := t.TempDir()
	path := testkit.WriteFile(t, out, "e.toml", fmt.Sprintf("[[instances]]\nfiles = [%q, %q]\nintegers = ['refuse', 'relax']\n[[methods]]\nname = 'pdhg'\n",
		testkit.Root("internal", "formats", "testdata", "infeasible.mps"), testkit.Root("internal", "formats", "testdata", "ranges.mps")))
	bench(t, 0, "run", path, "--out", out, noFigures)
	rewriteRecords(t, out, func(_ int, r *record.Record) { r.Judge = 0 })
	stdout, _ := bench(t, 0, "report", path, "--out", out)
	_, stderr := bench(t, 0, "run", path, "--out", out, noFigures)
	contains(t, stdout+stderr, "an earlier judge gave this verdict", "may have read the file differently", "1 reused, 3 to do")
}
