package tables_test

import (
	"strings"
	"testing"

	"ialbench/internal/measure"
	"ialbench/internal/present/studytest"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

func TestATimeIsTheBestOnlyBeyondItsNoise(t *testing.T) {
	const source = "metric = 'cpu_seconds'\n[[instances]]\nfamily = 'lp'\n[[methods]]\nname = 'alg1'\n[[methods]]\nname = 'alg2'\n"
	for _, c := range []struct {
		alg1, alg2 []float64
		starred    bool
	}{
		{[]float64{1.9}, []float64{1}, false},
		{[]float64{2.1}, []float64{1}, true},
		{[]float64{1.3, 1.31, 1.29, 1.3, 1.32}, []float64{1, 1.01, 0.99, 1, 1.02}, true},
		{[]float64{1.3, 1.31, 1.29, 1.3, 1.32}, []float64{1, 1.01, 0.99, 1, 1.25}, false}, // one slow timing
		{[]float64{1.3, 1.31, 1.05, 1.3, 1.32}, []float64{1, 1.01, 0.99, 1, 1.02}, false}, // one quick one
		{[]float64{1.3, 1.3}, []float64{1, 1}, false},                                     // two may agree by chance
	} {
		repeats := "repeats=" + string(rune('0'+len(c.alg1)))
		all := byName(t, studytest.Study(t, t.TempDir(), source, func(run plan.Run) *record.Record {
			r := studytest.Took(run, 100)
			for _, seconds := range map[string][]float64{"alg1": c.alg1, "alg2": c.alg2}[run.Variant.Method.Name] {
				r.AddTiming(record.Timing{CPUSeconds: seconds})
			}
			return r
		}, repeats))
		for _, name := range []string{"table", "summary"} {
			text := all[name].Text(false)
			if strings.Contains(text, "*1.00") != c.starred || strings.Contains(text, "median of 5 timings") != (len(c.alg1) == 5) {
				t.Errorf("%v against %v:\n%s", c.alg2, c.alg1, text)
			}
		}
	}
}

func TestAQualityIsTheBestOnlyBeyondTheNoiseOfTheSeeds(t *testing.T) {
	const source = "metric = 'accuracy'\nseeds = [1, 2, 3]\n[[instances]]\nfamily = 'lp'\n[[methods]]\nname = 'alg1'\n[[methods]]\nname = 'alg2'\n"
	for _, c := range []struct {
		alg1    []float64
		starred bool
	}{{[]float64{0.58, 0.68, 0.779}, true}, {[]float64{0.65, 0.6, 0.7}, false}, {[]float64{0.62, 0.72, 0.821}, false}} {
		all := byName(t, studytest.Study(t, t.TempDir(), source, func(run plan.Run) *record.Record {
			r := studytest.Took(run, 100)
			r.Declared = []measure.Definition{{Name: "accuracy", Higher: true}}
			r.Set("accuracy", map[string][]float64{"alg1": c.alg1, "alg2": {0.6, 0.7, 0.8}}[run.Variant.Method.Name][run.Seed-1])
			return r
		}))
		for _, name := range []string{"table", "summary"} {
			if text := all[name].Text(false); strings.Contains(text, "*0.700") != c.starred {
				t.Errorf("against %v:\n%s", c.alg1, text)
			}
		}
	}
}
