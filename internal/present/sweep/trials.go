package sweep

import (
	"fmt"
	"math"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/tables"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

// Trials lists every setting that the searches tried or refused, with exact numbers.
func Trials(methods []Tuned, metric analysis.Metric) (t tables.Table) {
	methods = slices.DeleteFunc(slices.Clone(methods), func(m Tuned) bool { return m.Found == nil })
	var names []string
	for _, m := range methods {
		for _, d := range m.Found.Dimensions {
			if !slices.Contains(names, d.Name) {
				names = append(names, d.Name)
			}
		}
	}
	for _, title := range slices.Concat([]string{"label", "trial"}, names, []string{"outcome", "instances", "solved", "estimate", "spent"}) {
		t.Columns = append(t.Columns, tables.Column{Title: title})
	}
	for _, m := range methods {
		add := func(number string, trial *search.Trial, results ...string) {
			texts := []string{m.Title, number}
			for _, name := range names {
				texts = append(texts, "")
				if value, has := trial.Variant.Params[name]; has {
					texts[len(texts)-1] = value.String()
				}
			}
			t.Rows = append(t.Rows, tables.Cells(slices.Concat(texts, results, []string{exact(trial.Spent)})...))
		}
		for i, e := range search.Estimates(m.Found.Trials, metric) {
			add(fmt.Sprint(i+1), e.Trial, outcome(m.Found, e), fmt.Sprint(e.Runs()), fmt.Sprint(e.Count((*record.Record).Answered)), exact(math.Exp(e.Log)-metric.Shift()))
		}
		for _, trial := range m.Found.Refused {
			add("", trial, "refused", "0", "0", "")
		}
	}
	return t
}

func exact(v float64) string { return fmt.Sprintf("%.10g", v) }

func outcome(found *search.Result, e search.Estimate) string {
	switch {
	case e.Trial == found.Winner:
		return "winner"
	case e.Measured():
		return "complete"
	case e.Count(search.Capped) > 0:
		return "capped"
	case e.Censored:
		return "unsolved"
	}
	return "dropped"
}
