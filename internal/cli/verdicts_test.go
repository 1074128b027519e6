package cli_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/cli"
	"ialbench/internal/run/runner"
	"ialbench/internal/testkit"
)

func verdictCase(name string) string {
	return testkit.Root("internal", "cli", "testdata", "verdicts", name)
}

func TestSolveGivesNoFalseVerdictAndMissesNone(t *testing.T) {
	for name, allowed := range map[string][]string{
		"bounded-near-ray.cbf":    {"solved", "iteration_limit", "inaccurate"},
		"feasible-far-away.cbf":   {"solved", "iteration_limit", "inaccurate"},
		"unbounded-equality.mps":  {"unbounded"},
		"relative-infeasible.mps": {"infeasible"},
	} {
		for _, method := range []string{"pdhg", "alg2-fast"} {
			if status, _ := solveFile(t, verdictCase(name), "--method", method, "--set", "max_iterations=20000"); !slices.Contains(allowed, string(status)) {
				t.Errorf("%s calls %s %s", method, name, status)
			}
		}
	}
}

func TestSolveWarnsOfAViolationThatTheRelativeTestHides(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.json")
	out, _ := bench(t, 0, "solve", verdictCase("relative-infeasible.mps"), "--set", "criterion=relative", "--solution", path)
	contains(t, out, "is violated by 0.5", "worst violation  0.5")
	contains(t, testkit.ReadFile(t, path), "is violated by 0.5", `"worst_violation": 0.5`)
}

func TestSolvePassesTheSenseOn(t *testing.T) {
	// Minimised, 2a + b falls without end; maximised, it stops at a = 21/11.
	if status, objective := solveFile(t, verdictCase("unbounded-equality.mps"), "--set", "sense=max"); status != "solved" || objective < 5.1818 || objective > 5.1819 {
		t.Errorf("got %s at %v, want 57/11", status, objective)
	}
}

func TestSolutionNeverReplacesAJSONProblem(t *testing.T) {
	path := testkit.WriteFile(t, t.TempDir(), "p.json", `{"n": 1}`)
	_, log := bench(t, 2, "solve", path, "--solution", path)
	contains(t, log, "would overwrite")
}

// script writes a shell script, and returns its folder.
func script(t *testing.T, name, body string) string {
	testkit.Program(t, "sh")
	dir := t.TempDir()
	testkit.Check(t, os.Chmod(testkit.WriteFile(t, dir, name, "#!/bin/sh\n"+body), 0o755))
	return dir
}

// verdictOf runs one method on a problem's text, and returns the record.
func verdictOf(t *testing.T, dir, problem, method string) (r struct {
	Status, Reason string
	Judge          int
},
) {
	testkit.WriteFile(t, dir, "p.mps", problem)
	path := testkit.WriteFile(t, dir, "e.toml", "epsilon = 1e-6\n[[instances]]\nfiles = [\"p.mps\"]\n[[methods]]\n"+method)
	var log strings.Builder
	cli.Main(t.Context(), []string{"run", path, "--out", dir, "--allow-exec", noFigures}, &log, &log)
	found := records(t, dir)
	if len(found) != 1 {
		t.Fatalf("%d records after:\n%s", len(found), &log)
	}
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, found[0])), &r))
	return r
}

func TestAnExternalAnswerIsCleanedOrToldItsFault(t *testing.T) {
	const problem = "NAME t\nROWS\n N o\n L tight\n L slack\nCOLUMNS\n a o -1 tight 1\n a slack 1\nRHS\n v tight 1 slack 5\nENDATA\n"
	for lambda, want := range map[string]string{
		"1, -5e-18": "solved",
		"1, -3":     "inaccurate λ lies outside the dual cone, by 3 in row slack",
		"4, 0":      "the dual residual, largest in column a",
		"-1, 0":     "sign of λ flipped",
	} {
		dir := script(t, "solver", `echo '{"x": [1], "lambda": [`+lambda+`]}' >"$1"`)
		r := verdictOf(t, dir, problem, "name = \"external\"\ncommand = [\"sh\", \"solver\", \"{solution}\"]\n")
		if contains(t, r.Status+" "+r.Reason, want); r.Judge != runner.JudgeRevision {
			t.Errorf("the record names judge %d", r.Judge)
		}
	}
}

func TestHiGHSKeepsItsStatusWhenItWritesAPoint(t *testing.T) {
	for _, status := range []string{"Infeasible", "Unbounded", "Primal infeasible or unbounded"} {
		dir := script(t, "highs", "echo 'Model status        : "+status+"'\n"+
			`printf '# Columns 1\nx0 0\n# Rows 2\nr0 0\nr1 0\n# Columns 1\nx0 0\n# Rows 2\nr0 0\nr1 0\n' >solution.txt`)
		t.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH"))
		r := verdictOf(t, dir, testkit.ReadFile(t, verdictCase("highs-infeasible.mps")), "name = \"highs\"\n")
		contains(t, r.Status+" "+r.Reason, `failed HiGHS ended with the status "`+status+`"`)
	}
}

func TestSDPLIBsInfeasibleProblemsAreProved(t *testing.T) {
	dir := os.Getenv("SDPLIB")
	if dir == "" {
		t.Skip("set SDPLIB to the folder of its files")
	}
	for name, want := range map[string]string{"infp1": "infeasible", "infp2": "infeasible", "infd1": "unbounded", "infd2": "unbounded"} {
		for _, method := range []string{"pdhg", "alg2-fast"} {
			if status, _ := solveFile(t, filepath.Join(dir, name+".dat-s"), "--method", method, "--set", "max_iterations=50000"); string(status) != want {
				t.Errorf("%s calls %s %s", method, name, status)
			}
		}
	}
}
