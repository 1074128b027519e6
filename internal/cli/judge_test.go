package cli_test

import (
	"fmt"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

func TestAnAnswerThatALargeCostExcusesIsNotTheBest(t *testing.T) {
	for cost, starred := range map[string]bool{"10000000": false, "10": true} {
		out := t.TempDir()
		testkit.WriteFile(t, out, "p.lp", "Minimize\n obj: "+cost+" s - y\nSubject To\n cap: y - s <= 1000\nEnd\n")
		path := testkit.WriteFile(t, out, "e.toml",
			"max_iterations = 5000\nepsilon = 1e-6\ncriterion = 'relative'\n[[instances]]\nfiles = ['p.lp']\n[[methods]]\nname = 'alg2-fast'\n[[methods]]\nname = 'pdhg'\n")
		stdout, _ := bench(t, 0, "run", path, "--out", out, noFigures)
		if strings.Contains(stdout, "* The best") != starred || strings.Contains(stdout, "column y has a reduced cost of 1 ") == starred {
			t.Errorf("with the cost %s:\n%s", cost, stdout)
		}
	}
}

const smallLP = "epsilon = 0.01\nseeds = [1]\n[[instances]]\nfamily = 'lp'\nn = 40\nm = 10\ndensity = 0.2\nscale = 'rows'\n"

func TestNoLimitShortensACount(t *testing.T) {
	for _, method := range []string{"pdhg", "alg2-fast", "alg2"} {
		run := func(out string, limit int) map[string]string {
			path := testkit.WriteFile(t, out, "e.toml", smallLP+"[[methods]]\nname = '"+method+"'\n")
			bench(t, 0, "run", path, "--out", out, noFigures, "--set", fmt.Sprint("max_iterations=", limit))
			return runs(t, out, "e")[0]
		}
		fresh, out, needed := run(t.TempDir(), 0), t.TempDir(), 0
		_, err := fmt.Sscan(fresh["iterations"], &needed)
		testkit.Check(t, err)
		for _, limit := range []int{needed - 1, needed} {
			if cut := run(out, limit); cut["status"] != "iteration_limit" {
				t.Errorf("%s needs %d iterations, and is %s after %d", method, needed, cut["status"], limit)
			}
		}
		if later := run(out, needed+1); later["status"] != "solved" || later["iterations"] != fresh["iterations"] {
			t.Errorf("%s is %s after %s iterations, but took %d in a fresh folder", method, later["status"], later["iterations"], needed)
		}
	}
}

func TestVerdictsThatTheSecondJudgeMayHaveGotWrongAreRepeated(t *testing.T) {
	for name, c := range map[string]struct {
		criterion string
		change    func(r *record.Record)
		repeated  bool
	}{
		"sound":             {"absolute", func(*record.Record) {}, false},
		"sound, relative":   {"relative", func(*record.Record) {}, false},
		"at its iterations": {"absolute", func(r *record.Record) { r.Set(measure.Iterations, 1e6) }, true},
		"at its time":       {"absolute", func(r *record.Record) { r.Set(measure.WallSeconds, 3600) }, true},
		"cleaned up":        {"absolute", func(r *record.Record) { r.Set(measure.PrimalResidual, r.Of(measure.PrimalResidual)/2) }, true},
		"with no trace":     {"absolute", func(r *record.Record) { r.Trace = record.Trace{} }, true},
		"rejected":          {"absolute", func(r *record.Record) { r.Status = conic.Inaccurate }, true},
		"with reduced costs": {"relative", func(r *record.Record) {
			r.Judge = 0
			r.Set(measure.DualResidual, 1e-3)
		}, true},
	} {
		out := t.TempDir()
		path := testkit.WriteFile(t, out, "e.toml",
			fmt.Sprintf("criterion = %q\nmax_iterations = 1000000\ntime_limit = '1h'\n%s[[methods]]\nname = 'pdhg'\n", c.criterion, smallLP))
		bench(t, 0, "run", path, "--out", out, noFigures)
		rewriteRecords(t, out, func(_ int, r *record.Record) {
			r.Judge = 1
			c.change(r)
		})
		if _, stderr := bench(t, 0, "run", path, "--out", out, noFigures); strings.Contains(stderr, "0 reused") != c.repeated {
			t.Errorf("%s: %s", name, stderr)
		}
	}
}
