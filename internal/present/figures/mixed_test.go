package figures_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/figures"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/testkit"
)

// Whatever a figure asks of whatever records, it is refused, drawn, or named as not drawn.
func TestAnyFigureOfAnyRecordsIsDrawnOrNamed(t *testing.T) {
	const experiment = "seeds = [1, 2]\nepsilon = [0.1, 0.01]" + lp + "m = [10, 20]\n[[instances]]\nfiles = ['a.mps']" +
		sweep + "eta0 = [0.1, 1]\n[[methods]]\nname = 'pdhg'\n[figures]\nkinds = 'none'"
	random, trials, drawn := rand.New(rand.NewPCG(1, 2)), 100, 0
	if os.Getenv("CI") != "" {
		trials = 600
	}
	pick := func(words string) string { return strings.Fields(words)[random.IntN(len(strings.Fields(words)))] }
	const variables = "rho0 eta0 m epsilon seed method setting instance family file status iterations cpu_seconds objective objective_gap primal_residual"
	for range trials {
		kind := pick("curve heatmap convergence profile scatter box")
		source := fmt.Sprintf("%s%skind = '%s'\n", experiment, own, kind)
		for _, key := range [][2]string{
			{"x", variables}, {"y", variables}, {"series", variables}, {"panels", "m seed method family status"}, {"split", "family eta0"}, {"baseline", "pdhg alg2"},
			{"statistic", "median geomean"}, {"y_scale", "log linear"}, {"size", "article-column"}, {"legend", "right lower-left"},
		} {
			needed := key[0] == "x" && (kind == "curve" || kind == "scatter" || kind == "heatmap") || key[0] == "y" && kind == "heatmap"
			if needed || random.IntN(5) == 0 {
				source += fmt.Sprintf("%s = '%s'\n", key[0], pick(key[1]))
			}
		}
		p, err := load(t, source)
		if err != nil {
			continue
		}
		s := analysis.New(p, awkwardRecords(p, random))
		if figures.Check(s) != nil {
			continue
		}
		all, notes := figures.Draw(s, nil)
		if len(all)+len(notes) == 0 {
			t.Errorf("nothing is said of\n%s", source)
		}
		for _, f := range all {
			svg, err := f.Render("svg", figures.Size(p.Spec.Figures))
			if testkit.Check(t, err); (bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf"))) && notFinite.Match(svg) {
				t.Errorf("%s in\n%s", notFinite.Find(svg), source)
			}
			drawn++
		}
	}
	if drawn < trials/4 {
		t.Errorf("only %d figures in %d trials", drawn, trials)
	}
}

var notFinite = regexp.MustCompile(`<[^<>]*(NaN|Inf)[^<>]*>`)

func awkwardRecords(p *plan.Plan, random *rand.Rand) []*record.Record {
	number := func() record.Float {
		return record.Float([]float64{0, 1, 2, 1e-9, 1e12, -3, math.NaN(), math.Inf(1)}[random.IntN(8)])
	}
	statuses := []conic.Status{conic.Solved, conic.Solved, conic.Solved, conic.Infeasible, conic.TimeLimit, conic.Failed, conic.Unsupported}
	records := make([]*record.Record, len(p.Runs))
	for i, run := range p.Runs {
		if random.IntN(60) > 0 {
			records[i] = &record.Record{
				Key: run.Key(), Status: statuses[random.IntN(len(statuses))], Measures: measure.Values{measure.Iterations: float64(50 * random.IntN(4)), measure.CPUSeconds: float64(random.IntN(3)), measure.Objective: float64(number()), measure.PrimalResidual: float64(number())},
				Shared: random.IntN(20) == 0, Trace: record.Trace{
					measure.Iterations: {record.Float(random.IntN(3)), 50}, measure.CPUSeconds: {number(), number()},
					measure.PrimalResidual: {number(), number()}, measure.DualResidual: {number(), number()}, measure.Objective: {number(), number()},
				},
			}
		}
	}
	return records
}
