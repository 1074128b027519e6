package sweep

import (
	"fmt"
	"slices"
	"strings"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/typography"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

// Tuned is a method after bench tune.
type Tuned struct {
	Title string
	// Found is nil for a method with nothing to search.
	Found *search.Result
	// Winner and Default are variants of the test's study. They have one setting if the
	// default won, or if nothing was searched.
	Winner, Default *plan.Variant
}

// A testSet is cases that are judged together.
type testSet struct {
	name  string
	cases []*plan.Case
}

// coveredBy leaves out the cases that one of the variants does not cover, unless none would be left.
func (set testSet) coveredBy(test *analysis.Study, variants ...*plan.Variant) testSet {
	metric := MetricOf(test.Scale())
	covered := slices.DeleteFunc(slices.Clone(set.cases), func(c *plan.Case) bool {
		return slices.ContainsFunc(variants, func(v *plan.Variant) bool {
			return test.Cell(c, v).Count(func(r *record.Record) bool { return !metric.Covers(r) }) > 0
		})
	})
	if len(covered) == 0 || len(covered) == len(set.cases) {
		return set
	}
	return testSet{fmt.Sprintf("%s, %d of %d problems", set.name, len(covered), len(set.cases)), covered}
}

// Searches says what each search gained in the study of the test runs, and explains
// it. searched has the cases that the searches ran on.
func Searches(test *analysis.Study, searched []*plan.Case, methods []Tuned) Page {
	sets := []testSet{{name: "test seeds"}, {name: "test instances"}}
	for _, c := range test.Cases {
		set := &sets[1]
		if slices.ContainsFunc(searched, func(seen *plan.Case) bool {
			return seen.Path == "" && seen.Family.Name == c.Family.Name && seen.Params.String() == c.Params.String()
		}) {
			set = &sets[0]
		}
		set.cases = append(set.cases, c)
	}
	sets = slices.DeleteFunc(sets, func(set testSet) bool { return set.cases == nil })

	var landscapes []*landscape
	for _, m := range methods {
		if m.Found == nil {
			continue
		}
		if l := searchLandscape(m.Title, m.words(test), MetricOf(test.Scale()), m.Found); l != nil {
			landscapes = append(landscapes, l)
		}
	}
	page, verdicts := explain(landscapes), []tables.Table{gains(test, sets, methods)}
	if len(methods) > 1 {
		verdicts = append(verdicts, duels(test, sets, methods))
	}
	page.Tables = append(verdicts, page.Tables...)
	return page
}

func intervalNote(metric search.Metric) string {
	switch {
	case metric.IsCost():
		return "Costs are shifted geometric means. An interval is that of a paired t-test on their logarithms, over the seeds or the files."
	case metric.Shift > 0:
		return "Values are shifted geometric means. An interval is that of a paired t-test on their logarithms, over the seeds or the files."
	}
	return "Values are arithmetic means. An interval is that of a paired t-test, over the seeds or the files."
}

func gainNote(metric search.Metric) string {
	switch {
	case metric.IsCost():
		return "The gain is the default's cost over the tuned setting's. "
	case metric.Shift > 0:
		return "The gain is the factor by which the tuned setting is better than the default. "
	}
	return "The gain is the amount by which the tuned setting is better than the default. "
}

func gains(test *analysis.Study, sets []testSet, methods []Tuned) tables.Table {
	metric := MetricOf(test.Scale())
	t := tables.Table{
		Name: "tune", Title: metric.Title + " on instances that the search never saw",
		Columns: []tables.Column{
			{Title: "method", Left: true}, {Title: "on", Left: true}, {Title: "default"}, {Title: "tuned"},
			{Title: "gain"}, {Title: "95% interval"}, {Title: "verdict", Left: true},
		},
		Notes: []string{gainNote(metric) + intervalNote(metric)},
	}
	for _, m := range methods {
		if m.Found == nil {
			continue
		}
		for _, set := range sets {
			set = set.coveredBy(test, m.Default) // a winner that covers less has lost those
			before, after := sampleOf(test, set.cases, m.Default), sampleOf(test, set.cases, m.Winner)
			gain := ratioOf(before, after)
			verdict := gain.verdict("a gain", "no gain: worse than the default", "no gain: within the noise")
			if m.Winner.Params.String() == m.Default.Params.String() {
				gain, verdict = ratio{value: absent}, "no gain: the default won the search"
			}
			t.Rows = append(t.Rows, tables.Cells(m.Title, set.name, before.mean(), after.mean(), gain.value, gain.interval(), verdict))
		}
		t.Notes, t.Advice = append(t.Notes, m.account(m.words(test), metric)), append(t.Advice, m.bounds(m.words(test))...)
		t.Findings = append(t.Findings, fmt.Sprintf("The search's best setting of %s is %s.", m.Title, Setting(m.words(test), m.Found.Space, m.Found.Winner)))
	}
	t.Notes = append(t.Notes, setup(test, sets)...)
	return t
}

func (m Tuned) words(test *analysis.Study) analysis.Words { return test.For(m.Default.Method.Params) }

// Setting writes the searched values of a trial, exactly.
func Setting(words analysis.Words, space search.Space, t *search.Trial) string {
	var parts []string
	for _, d := range space.Dimensions {
		parts = append(parts, words.Symbol(d.Name)+" = "+typography.Literal(t.Variant.Params[d.Name].String()))
	}
	return strings.Join(parts, ", ")
}

func (m Tuned) account(words analysis.Words, metric search.Metric) string {
	found, winner := m.Found, m.Found.Winner
	took := func(runs int, cost float64) string {
		if !metric.IsCost() {
			return fmt.Sprintf("%d runs", runs)
		}
		return fmt.Sprintf("%d runs and %s %s", runs, tables.Significant(cost), quantity(metric))
	}
	note := fmt.Sprintf("%s: %s won among %d settings, which took %s.", m.Title, Setting(words, found.Space, winner), len(found.Trials), took(found.Runs, found.Cost))
	var broken []string
	for _, r := range winner.Records {
		broken = append(broken, r.OutsideTheory...)
	}
	if slices.Sort(broken); len(broken) > 0 {
		note += " It is outside the theorems: " + strings.Join(slices.Compact(broken), ", ") + "."
	} else if found.InsideTheory {
		note += fmt.Sprintf(" The search refused %d more as outside the theorems.", len(found.Refused))
	}
	if found.Map != nil {
		note += " The slices, planes and shares took " + took(found.Map.Runs, found.Map.Cost) + " more."
	}
	return note
}

func (m Tuned) bounds(words analysis.Words) (warnings []string) {
	for _, d := range m.Found.Dimensions {
		if end, near := d.Bound(m.Found.Winner.Variant.Params[d.Name]); near {
			warnings = append(warnings, fmt.Sprintf("Warning: %s: the winner lies on or next to the bound %s = %v, so a better setting may lie beyond.", m.Title, words.Symbol(d.Name), end))
		}
	}
	return warnings
}

// setup states the instances of each set, and the target.
func setup(test *analysis.Study, sets []testSet) (notes []string) {
	for _, set := range sets {
		view := views.New(test.Only(set.cases, test.Variants[:1]))
		statements := view.Statements(analysis.ParameterNames(test.Variants)...)
		statements = append(statements, views.New(test.Only(set.cases, test.Variants)).QualityStatements(string(test.Metric))...)
		for _, v := range test.Variants {
			statements = append(statements, doubts(test.VariantName(v), test.Only(set.cases, []*plan.Variant{v}).Records)...)
		}
		notes = append(notes, fmt.Sprintf("On the %s, %d runs each. %s", set.name, len(view.Runs), strings.Join(statements, " ")))
	}
	return notes
}

// doubts says how many runs of a setting the judge warned of, if any: a search favours what passes the test soonest.
func doubts(setting string, records analysis.Cell) []string {
	doubted := records.Count((*record.Record).IsDoubtful)
	if doubted == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The judge warns that %d of the %d answers of %s may be far off.", doubted, len(records), setting)}
}

// duels compares the winners of every two methods.
func duels(test *analysis.Study, sets []testSet, methods []Tuned) tables.Table {
	metric, comparison, ahead := MetricOf(test.Scale()), "first over second", "cheaper"
	if !metric.IsCost() {
		comparison, ahead = "lead of the second", "better"
	}
	t := tables.Table{
		Name: "tune-methods", Title: "The tuned methods against each other, by " + quantity(metric),
		Columns: []tables.Column{
			{Title: "first", Left: true}, {Title: "second", Left: true}, {Title: "on", Left: true},
			{Title: comparison}, {Title: "95% interval"}, {Title: ahead, Left: true},
		},
		Notes:  append([]string{intervalNote(metric)}, setup(test, sets)...),
		Advice: []string{"The intervals cover the choice of test instances. They do not cover the search's own luck; change tune.seed to see that."},
	}
	for i, first := range methods {
		for _, second := range methods[i+1:] {
			for _, set := range sets {
				set = set.coveredBy(test, first.Winner, second.Winner)
				r := ratioOf(sampleOf(test, set.cases, first.Winner), sampleOf(test, set.cases, second.Winner))
				t.Rows = append(t.Rows, tables.Cells(first.Title, second.Title, set.name, r.value, r.interval(), r.verdict("second", "first", "neither: within the noise")))
			}
		}
	}
	return t
}
