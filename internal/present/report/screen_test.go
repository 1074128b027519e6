package report_test

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/report"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func write(t *testing.T, s *analysis.Study) (screen, page string, written report.Report) {
	dirs := report.DirsOf(t.TempDir(), "e")
	written, err := report.Write(t.Context(), s, dirs)
	testkit.Check(t, err)
	return regexp.MustCompile("\x1b.*?m").ReplaceAllString(strings.ReplaceAll(written.Screen(100, 45), dirs.Plots, "plots"), ""), testkit.ReadFile(t, dirs.Results, "report.html"), written
}

func inOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing, or out of order, in\n%.6000s", part, text)
		}
	}
}

func TestAReproductionOpensWithItsRatiosOnOneScreen(t *testing.T) {
	s := studytest.Study(t, t.TempDir(), testkit.ReadFile(t, testkit.Root("experiments", "reproduce-small.toml")), func(run plan.Run) *record.Record {
		r := studytest.Took(run, map[string]float64{"alg1": 20000, "alg2": 10000, "ial1": 900000, "ial2": 50000}[run.Variant.Method.Name])
		r.Measures[measure.CappedSubproblems], r.OutsideTheory, r.Threads = 1, []string{"the restarts are too frequent to be proved to contract"}, 2
		return r
	}, "figures.kinds=paper", "figures.formats=svg")
	screen, page, written := write(t, s)
	inOrder(t, screen, "4 of the paper's 5 claims held", "Our iterations over the paper's", "paper.svg", "CPU seconds", "Runs stop at", "--jobs 1", "--all also prints: paper-iterations")
	inOrder(t, page, `id="figure-paper"`, `id="table-verdict"`, `id="table-table"`, `id="table-claims"`)
	lines := strings.Split(screen, "\n")
	for _, line := range lines {
		if utf8.RuneCountInString(line) > 100 || len(lines) > 46 || strings.Count(screen, "Runs stop at") != 1 {
			t.Fatalf("it should fit, and state a note once:\n%s", screen)
		}
	}
	inOrder(t, written.Text(false), "Iterations (×10³) beside the paper's", "CPU seconds beside", "The claims of", "Our iterations over")
}

func TestASweepOpensWithItsBestSetting(t *testing.T) {
	s := studytest.Study(t, t.TempDir(), `instances = [{ family = "lp" }]
figures = { formats = "svg", kinds = "curves" }
methods = [{ name = "alg2", rho0 = { from = 10, to = 400, step = 10 } }]`, func(run plan.Run) *record.Record {
		rho := run.Variant.Params["rho0"].Number
		return studytest.Took(run, 100+(rho-70)*(rho-70))
	})
	screen, page, _ := write(t, s)
	inOrder(t, screen, "The best of the 40 is Algorithm 2, ρ₀ = 70, with a mean of 100 iterations", "10.0 times", "of 40 rows", "curve-rho0.svg", "with one seed")
	inOrder(t, page, "The best of the 40", `id="figure-curve-rho0"`, `id="table-summary"`, `id="table-table"`)
	if strings.Count(screen, "\n") > 45 {
		t.Errorf("it should leave out rows:\n%s", screen)
	}
}
