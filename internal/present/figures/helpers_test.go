package figures_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/figures"
	"ialbench/internal/present/typography"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
	"ialbench/internal/testkit"
)

const lp = "\n[[instances]]\nfamily = 'lp'\n"

func load(t *testing.T, source string) (*plan.Plan, error) {
	dir := t.TempDir()
	for _, name := range []string{"a.mps", "b.mps"} {
		testkit.WriteFile(t, dir, name, "NAME "+name+"\nROWS\n N c\n L r\nCOLUMNS\n x c -1 r 1\nRHS\n b r 1\nENDATA\n")
	}
	s, err := spec.Load(testkit.WriteFile(t, dir, "e.toml", source), nil)
	if err != nil {
		return nil, err
	}
	return plan.New(s)
}

// study makes up a solved record of 100 iterations for each run, which edit may change.
// A record whose status it clears is missing.
func study(t *testing.T, source string, edit func(plan.Run, *record.Record)) *analysis.Study {
	t.Helper()
	p, err := load(t, source)
	testkit.Check(t, err)
	records := make([]*record.Record, len(p.Runs))
	for i, run := range p.Runs {
		r := &record.Record{Key: run.Key(), Status: conic.Solved, Measures: measure.Values{measure.Iterations: 100, measure.MatrixPasses: 200, measure.CPUSeconds: 1}, Trace: record.Trace{
			measure.Iterations: {1, 100}, measure.CPUSeconds: {0.01, 1}, measure.PrimalResidual: {1, 0.01}, measure.DualResidual: {1, 0.01},
		}}
		if edit != nil {
			edit(run, r)
		}
		if r.Status != "" {
			records[i] = r
		}
	}
	s := analysis.New(p, records)
	testkit.Check(t, figures.Check(s))
	return s
}

func find(t *testing.T, s *analysis.Study, name string) chart.Figure {
	t.Helper()
	all, notes := figures.Draw(s, nil)
	var names []string
	for _, f := range all {
		if names = append(names, f.Name); f.Name == name || slices.Contains(f.Aliases, name) {
			return f
		}
	}
	t.Fatalf("no %s among %v: %v", name, names, notes)
	return chart.Figure{}
}

func labels(panel chart.Panel) string {
	var all []string
	for _, series := range panel.Series {
		all = append(all, typography.Plain(series.Label))
	}
	return strings.Join(all, "; ")
}

func says(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(typography.Plain(text), want) {
			t.Errorf("%q is not in %q", want, text)
		}
	}
}

// equal takes NaN for equal to itself.
func equal(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Errorf("%s: %v, want %v", what, got, want)
	}
}

func ys(series chart.Series) (all []float64) {
	for _, p := range series.Points {
		all = append(all, p.Y)
	}
	return all
}

func parameter(run plan.Run, name string) float64 { return run.Variant.Params[name].Number }
