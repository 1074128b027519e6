package sweep

import (
	"fmt"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/tables"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

// A listing is a table with a row for each of some settings of the searched methods.
type listing struct {
	tables.Table
	names []string
}

// newListing has the columns label and second, then the searched parameters, and then the rest.
func newListing(methods []Tuned, second string, rest ...string) (l listing) {
	for _, m := range methods {
		for _, d := range m.Found.Dimensions {
			if !slices.Contains(l.names, d.Name) {
				l.names = append(l.names, d.Name)
			}
		}
	}
	for _, title := range slices.Concat([]string{"label", second}, l.names, rest) {
		l.Columns = append(l.Columns, tables.Column{Title: title})
	}
	return l
}

func (l *listing) add(m Tuned, second string, trial *search.Trial, rest ...string) {
	texts := []string{m.Title, second}
	for _, name := range l.names {
		texts = append(texts, "")
		if value, has := trial.Variant.Params[name]; has {
			texts[len(texts)-1] = value.String()
		}
	}
	l.Rows = append(l.Rows, tables.Cells(append(texts, rest...)...))
}

func searchedOf(methods []Tuned) []Tuned {
	return slices.DeleteFunc(slices.Clone(methods), func(m Tuned) bool { return m.Found == nil })
}

// Trials lists every setting that the searches tried or refused, with exact numbers.
func Trials(methods []Tuned, metric search.Metric) tables.Table {
	methods = searchedOf(methods)
	l := newListing(methods, "trial", "outcome", "instances", "solved", "estimate", "spent")
	for _, m := range methods {
		for i, e := range search.Estimates(m.Found.Trials, metric) {
			l.add(m, fmt.Sprint(i+1), e.Trial, outcome(m.Found, e), fmt.Sprint(e.Runs()), fmt.Sprint(e.Count((*record.Record).Answered)), exact(metric.Value(e.Score)), exact(e.Spent))
		}
		for _, trial := range m.Found.Refused {
			l.add(m, "", trial, "refused", "0", "0", "", exact(trial.Spent))
		}
	}
	return l.Table
}

// MapRuns lists the records behind the slices, the planes and the shares of the searches.
func MapRuns(methods []Tuned, names analysis.Names, metric search.Metric) tables.Table {
	methods = searchedOf(methods)
	l := newListing(methods, "figure", "instance", "seed", "status", "value", "id")
	for _, m := range methods {
		found := m.Found.Map
		if found == nil {
			continue
		}
		add := func(figure string, trials []*search.Trial, instances []int) {
			for _, t := range trials {
				for i, r := range t.Records {
					if in := m.Found.Instances[i]; r != nil && (instances == nil || slices.Contains(instances, i)) {
						l.add(m, figure, t, names.ProblemName(in.Case), fmt.Sprint(in.Seed), string(r.Status), exact(metric.Of(r)), r.Key.ID())
					}
				}
			}
		}
		add("slices", search.Cells(found.Slices), found.SliceInstances)
		add("pairs", search.Cells(found.Planes), found.PlaneInstances)
		add("shares", found.Sample, nil)
	}
	return l.Table
}

func exact(v float64) string { return fmt.Sprintf("%.10g", v) }

func outcome(found *search.Result, e search.Estimate) string {
	switch {
	case e.Trial == found.Winner:
		return "winner"
	case e.Measured():
		return "complete"
	case e.Censored && e.Count(search.Capped) > 0:
		return "capped"
	case e.Censored:
		return "unsolved"
	}
	return "dropped"
}
