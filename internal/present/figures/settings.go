package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
)

// manySettings is the most whose traces, with their bands, can be told apart.
const manySettings = 6

// isDefault reports whether a variant leaves every swept parameter at its default.
// Another program has no defaults.
func isDefault(s *analysis.Study, v *plan.Variant) bool {
	return v.Method.Name != catalog.External && analysis.IsDefault(v, s.SweepOf(v).Axes)
}

// chooseSettings keeps, of each method that is swept, the best setting and the default.
func (s *sheet) chooseSettings() {
	most, succeeded := manySettings, (*views.Run).EndedWell
	if s.Kind == "profile" {
		most, succeeded = mostLines, (*views.Run).Answered
	}
	if s.Settings == "all" || s.Settings == "auto" && len(s.view.Variants()) <= most {
		return
	}
	kept, defaults := map[*plan.Variant]bool{}, map[string]bool{}
	s.remarks = map[*plan.Variant]string{}
	for _, method := range s.view.Project("method") {
		best, variants := bestSetting(method.View, succeeded), method.Variants()
		if kept[best] = true; len(variants) == 1 {
			continue
		}
		shown := "the best on these instances"
		if s.remarks[best] = "best"; method.Count(succeeded) == 0 {
			shown, s.remarks[best] = "the first, since none solves anything", "first"
		}
		if i := slices.IndexFunc(variants, func(v *plan.Variant) bool { return isDefault(method.Study, v) }); i >= 0 {
			// Several sweeps of one method may hold the same default.
			if v, same := variants[i], variants[i].Method.Name+variants[i].Params.String(); !defaults[same] || v == best {
				kept[v], defaults[same], s.remarks[v], shown = true, true, join(s.remarks[v], "default"), shown+", and the default"
			}
		}
		s.say(fmt.Sprintf("Of the %d settings of %s, the figure shows %s.", len(variants), method.Label(), shown), true)
	}
	s.view = s.view.Filter(func(r *views.Run) bool { return kept[r.Variant] })
}

// bestSetting returns the variant that solves the largest share of its runs, and of those
// the cheapest in the experiment's metric, or in time if that is not reported.
func bestSetting(v views.View, succeeded func(*views.Run) bool) *plan.Variant {
	type score struct {
		variant      *plan.Variant
		solved, cost float64
	}
	metric := quantity{Variable: v.Variable(string(v.Study.Metric))}
	lacking := v.Count(func(r *views.Run) bool { return metric.lack(r) != "" })
	if lacking == len(v.Runs) || lacking > 0 && metric.Cost {
		if metric.Variable = v.Variable(measure.CPUSeconds); v.Study.Metric == analysis.CPUSeconds {
			metric.Variable = v.Variable(string(v.Study.CountMetric()))
		}
	}
	var scores []score
	for _, setting := range v.Project(views.Setting) {
		solved, cost := setting.Filter(succeeded), math.Inf(1)
		valued := solved.Filter(func(r *views.Run) bool { return metric.Cost || metric.lack(r) == "" })
		if len(valued.Runs) > 0 {
			cost = geometricMean(valued, metric, "none").Median
		}
		if scale := v.Study.Scale(); scale.Shift == 0 && metric.Measure == scale.Name && len(valued.Runs) > 0 {
			cost = scale.Loss(valued.Summarize(metric.Variable, false).Describe("mean", "none").Median)
		}
		scores = append(scores, score{setting.Runs[0].Variant, float64(len(solved.Runs)) / float64(len(setting.Runs)), cost})
	}
	return slices.MinFunc(scores, func(a, b score) int { return cmp.Or(cmp.Compare(b.solved, a.solved), cmp.Compare(a.cost, b.cost)) }).variant
}
