package cli_test

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ialbench/internal/measure"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := testkit.Root("internal", "cli", "testdata", name+".golden")
	if *update {
		testkit.Check(t, os.WriteFile(path, []byte(got), 0o644))
	}
	if want := testkit.ReadFile(t, path); got != want {
		t.Errorf("%s differs; if that is meant, run the test with -update:\n%s", path, got)
	}
}

// rewriteRecords edits every record in place.
func rewriteRecords(t *testing.T, out string, change func(i int, r *record.Record)) {
	for i, path := range records(t, out) {
		var r record.Record
		testkit.Check(t, json.Unmarshal([]byte(testkit.ReadFile(t, path)), &r))
		change(i, &r)
		data, err := r.Encode()
		testkit.Check(t, err)
		testkit.Check(t, os.WriteFile(path, data, 0o644))
	}
}

func TestRunAndReport(t *testing.T) {
	out := t.TempDir()
	stdout, stderr := bench(t, 0, "run", small, "--out", out, noFigures)
	contains(t, stdout, "A small sweep")
	contains(t, stderr, "18 runs, 0 reused, 18 to do", "[18/18]", "left")
	// Times are the only thing that differs from run to run.
	rewriteRecords(t, out, func(_ int, r *record.Record) { r.Measures[measure.CPUSeconds] = r.Measures[measure.Iterations] / 1e5 })
	stdout, _ = bench(t, 0, "report", small, "--out", out)
	for _, file := range []string{"table.md", "table.csv", "table.tex"} {
		stdout += "\n" + testkit.ReadFile(t, out, "results", "small", file)
	}
	header, _, _ := strings.Cut(testkit.ReadFile(t, out, "results", "small", "runs.csv"), "\n")
	golden(t, "report", stdout+"\n"+header+"\n")
}

func TestListAndUsage(t *testing.T) {
	text := ""
	for _, arguments := range []string{"list", "help", "run --help", "report -h", "help solve", "generate --help", "init --help"} {
		stdout, _ := bench(t, 0, strings.Fields(arguments)...)
		text += "$ bench " + arguments + "\n" + stdout
	}
	golden(t, "usage", text)
}

func TestSolve(t *testing.T) {
	dir, samples := t.TempDir(), testkit.Root("internal", "formats", "testdata")
	path, text := filepath.Join(dir, "out.json"), ""
	for _, c := range []struct {
		file, flags string
		exit        int
	}{
		{"max-with-constant.mps", "--epsilon 1e-9", 0}, {"infeasible.mps", "--method alg2", 3}, {"ranges.mps", "--method ial1", 3},
	} {
		stdout, _ := bench(t, c.exit, append([]string{"solve", filepath.Join(samples, c.file), "--solution", path}, strings.Fields(c.flags)...)...)
		text += stdout + testkit.ReadFile(t, path)
	}
	golden(t, "solve", regexp.MustCompile(`(?i)(cpu.seconds"?:?).*`).ReplaceAllString(text, "$1"))
}

func TestBadUsage(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.WriteFile(t, ".", "published.toml", testkit.ReadFile(t, small))
	for arguments, want := range map[string]string{
		"": "a command is needed", "rnu": `did you mean "run"?`, "run": "usage: bench run EXPERIMENT", "run table1-smal": `did you mean "table1-small"?`,
		"run table1 --job 2": `did you mean "--jobs"?`, "run table1 --jobs 0": "--jobs is 0", "run table1 --shard 0/2": "needs I/N",
		"run table1 --slurm -- --array=1-3": "chosen by --tasks", "run absent.toml": "no such file", "run published.toml": "cannot be named",
		"solve absent.mps": "absent.mps", "solve x.mps --epsilon -1": "--epsilon -1: -1 is outside", "generate lp": "needs -o",
		"generate socp -o x.mps": "MPS holds", "generate lp -o x.txt": "should end in", "generate lp --set n=1,2 -o x.mps": "takes one value",
		"init published": "cannot be named", "run table1 -set n=5": `"-set"; did you mean "--set"?`, "run table1 n=5": `"n=5" is one argument too many`,
		"run table1 --time-limit 5": "write --set time_limit=VALUE", "solve published.toml --solution published.toml": "would overwrite",
	} {
		_, stderr := bench(t, 2, strings.Fields(arguments)...)
		contains(t, stderr, want)
	}
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("bad usage left files behind: %v", entries)
	}
}

func TestInitGenerateAndDryRun(t *testing.T) {
	t.Chdir(t.TempDir())
	bench(t, 0, "init", "mine")
	bench(t, 2, "init", "mine", "--from", "table1")
	stdout, stderr := bench(t, 0, "run", "mine.toml", "--dry-run", "--fresh")
	contains(t, stdout+stderr, "30 to do", "Algorithm 2, ρ₀ = 1000 on m = 500, seed 3")
	if _, err := os.Stat("results"); err == nil {
		t.Error("a dry run wrote results")
	}

	// A written instance is the one that an experiment generates.
	bench(t, 0, "generate", "lp", "--set", "n=50", "--set", "m=9", "--set", "density=0.2", "--seed", "7", "-o", "lp.mps.gz")
	testkit.WriteFile(t, ".", "both.toml", "seeds = 7\n[[instances]]\nfiles = ['*.gz']\n[[instances]]\nfamily = 'lp'\nn = 50\nm = 9\ndensity = 0.2\n[[methods]]\nname = 'alg2'")
	bench(t, 0, "run", "both.toml")
	if rows := runs(t, ".", "both"); rows[0]["file"] != "lp.mps.gz" || rows[0]["objective"] != rows[1]["objective"] || rows[0]["iterations"] != rows[1]["iterations"] {
		t.Errorf("the file and the family differ: %v", rows)
	}
}
