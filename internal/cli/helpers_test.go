package cli_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/internal/cli"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/testkit"
)

// asCommand makes the test binary act as bench, for tests that need a real process.
const asCommand = "IALBENCH_TEST_AS_COMMAND"

type methodFunc func(context.Context, *conic.Problem, conic.Settings) (conic.Result, error)

func (f methodFunc) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	return f(ctx, p, s)
}

var faultyMethods = map[string]methodFunc{
	"panics": func(context.Context, *conic.Problem, conic.Settings) (conic.Result, error) { panic("on purpose") },
	"nan": func(_ context.Context, p *conic.Problem, _ conic.Settings) (conic.Result, error) {
		m, n := p.G.Dims()
		return conic.Result{X: append(make([]float64, n-1), math.NaN()), Lambda: make([]float64, m)}, nil
	},
	// deaf ignores its context while the variable is set.
	"deaf": func(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
		if os.Getenv("IALBENCH_TEST_HANG") != "" {
			time.Sleep(time.Hour)
		}
		return algorithms.Algorithm2{}.Solve(ctx, p, s)
	},
}

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) == "" {
		os.Exit(m.Run())
	}
	for name, method := range faultyMethods {
		catalog.Methods = append(catalog.Methods, catalog.Method{Name: name, Title: name, New: func(param.Set) (conic.Method, error) { return method, nil }})
	}
	os.Exit(cli.Process())
}

var small = testkit.Root("internal", "cli", "testdata", "small.toml")

// noFigures leaves only a figure that the tests' experiments do not have.
const noFigures = "--set=figures.kinds=complexity"

// bench runs the command in this process, and checks its exit code.
func bench(t *testing.T, want int, arguments ...string) (stdout, stderr string) {
	t.Helper()
	var out, log bytes.Buffer
	if got := cli.Main(t.Context(), arguments, &out, &log); got != want {
		t.Fatalf("bench %v exits with %d, want %d:\n%s", arguments, got, want, log.String())
	}
	return out.String(), log.String()
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%.3000s", want, text)
		}
	}
}

// runs returns the rows of runs.csv, by column name.
func runs(t *testing.T, out, name string) (rows []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(testkit.ReadFile(t, out, "results", name, "runs.csv"))).ReadAll()
	testkit.Check(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, field := range line {
			row[lines[0][i]] = field
		}
		rows = append(rows, row)
	}
	return rows
}

// outcomes lists all that is deterministic about the results of small.toml.
func outcomes(t *testing.T, out string) (text string) {
	t.Helper()
	for _, row := range runs(t, out, "small") {
		for _, column := range []string{"id", "status", "iterations", "matrix_passes", "objective", "dual_residual"} {
			text += row[column] + " "
		}
	}
	return text
}

func records(t *testing.T, out string) []string {
	paths, err := filepath.Glob(filepath.Join(out, "results", "*", "records", "*.json"))
	testkit.Check(t, err)
	return paths
}

// undisturbed returns the outcomes of small.toml run on its own.
func undisturbed(t *testing.T, flags ...string) string {
	out := t.TempDir()
	bench(t, 0, append([]string{"run", small, "--out", out, "--jobs", "1", noFigures}, flags...)...)
	return outcomes(t, out)
}
