package analysis_test

import (
	"fmt"
	"math"
	"testing"

	"ialbench/conic"
	"ialbench/experiments"
	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
	"ialbench/internal/testkit"
)

// invent gives every run of an experiment a solved record with the given iterations.
func invent(t *testing.T, name string, iterations func(run plan.Run, paper float64) float64, overrides ...string) *analysis.Study {
	s, err := spec.Load(name, overrides)
	testkit.Check(t, err)
	p, err := plan.New(s)
	testkit.Check(t, err)
	table, err := experiments.Table1()
	testkit.Check(t, err)
	var records []*record.Record
	for _, run := range p.Runs {
		paper := 0.0
		for _, row := range table[:9] {
			if float64(row.M) == run.Case.Params["m"].Number && row.Density == run.Case.Params["density"].Number {
				paper = row.Iterations[run.Variant.Method.Name]
			}
		}
		records = append(records, &record.Record{Key: run.Key(), Status: conic.Solved, Measures: measure.Values{measure.Iterations: math.Round(iterations(run, paper))}})
	}
	return analysis.New(p, records)
}

func TestTheVerdictOverSeeds(t *testing.T) {
	// The seeds give 1/2, 1 and 2 times a figure that is the paper's but at m = 900, where it is 8 times.
	c, err := invent(t, "reproduce-small", func(run plan.Run, paper float64) float64 {
		if run.Case.Params["m"].Number == 900 {
			paper *= 8
		}
		return paper * math.Exp2(float64(run.Seed)-2)
	}, "seeds=1,2,3").Compare()
	testkit.Check(t, err)
	// In base 2 the rows are six of 0 and three of 3: a mean of 1, a standard error of 1/2, and t = 2.306.
	ratio := c.MeanRatio(c.Columns[0], analysis.Iterations)
	covered, decided, expected := c.Coverage(c.Columns[0])
	got := fmt.Sprintf("%.3f %.3f %.3f, %d of %d, %.1f", math.Log2(ratio.Mean), math.Log2(ratio.Low), math.Log2(ratio.High), covered, decided, expected)
	if want := "1.000 -0.153 2.153, 6 of 9, 4.5"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, claim := range c.Claims() {
		if claim.Metric == analysis.Iterations && (claim.Ours != claim.Papers || claim.Instances != 3*claim.Papers || claim.DecidedInstances != 27) {
			t.Errorf("the paper's own order gives %+v", claim)
		}
	}
}

func TestTheLadderAddsASettingAStep(t *testing.T) {
	settings := func(run plan.Run, paper float64) float64 {
		for _, p := range run.Variant.Method.Params {
			if run.Variant.Params[p.Name] != p.Default {
				paper *= 2
			}
		}
		return paper
	}
	c, err := invent(t, "ladder", settings).Compare()
	testkit.Check(t, err)
	got := ""
	for _, rung := range c.Ladder() {
		got += fmt.Sprintf("%s: %d %.0f; ", rung.Setting, len(rung.Ratios), rung.Ratios["ial2"].Mean)
	}
	want := ": 4 1; scale = rows: 4 1; max_inner = 100000: 4 2; inner_step = proximal: 2 0; stop = kkt: 2 4; inner = restarted: 1 8; restart_constant = 1: 1 16; "
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for _, name := range []string{"ablation", "reproduce-small"} {
		if c, err := invent(t, name, settings).Compare(); err != nil || c.Ladder() != nil {
			t.Errorf("%s is taken for a ladder (%v)", name, err)
		}
	}
}

func TestAnOutlierDoesNotBendTheSlope(t *testing.T) {
	s := invent(t, "complexity", func(run plan.Run, _ float64) float64 {
		if run.Case.Epsilon == 0.1 {
			return 1e7
		}
		return 1e4 / math.Sqrt(run.Case.Epsilon)
	})
	if fit := s.Fits()[0]; math.Abs(fit.Slope-0.5) > 1e-4 {
		t.Errorf("the slope is %v, want 0.5", fit.Slope)
	}
}
