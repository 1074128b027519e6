// Package sweep explains how a method's cost depends on its parameters, from a grid
// or from a search, and says what a search has gained.
package sweep

import (
	"fmt"
	"slices"

	"ialbench/conic"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/tables"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
)

// Page is tables and figures for a report.
type Page struct {
	Tables  []tables.Table
	Figures []chart.Figure
}

// Grids explains each method that a study sweeps in two or more parameters, for each
// target on its own.
func Grids(s *analysis.Study) Page {
	var all []*landscape
	targets := s.ByTarget()
	for _, sweep := range s.Sweeps {
		if len(sweep.Axes) < 2 {
			continue
		}
		for _, cases := range targets {
			l := gridLandscape(s, sweep, cases)
			if l == nil {
				continue
			}
			if len(targets) > 1 {
				axes := slices.DeleteFunc([]analysis.Axis{s.Axis("epsilon", nil), s.Axis("criterion", nil), s.Axis("budget", nil)}, func(a analysis.Axis) bool {
					return !s.IsTarget(a.Name) || !s.Varies(a.Name)
				})
				l.title += " at " + analysis.Setting(analysis.Describe(cases[0]), axes)
			}
			all = append(all, l)
		}
	}
	return explain(all)
}

func explain(all []*landscape) (page Page) {
	uses := map[string]int{}
	for _, l := range all {
		stem := "sweep-" + l.best.Variant.Method.Name
		if uses[stem]++; uses[stem] > 1 {
			stem += fmt.Sprintf("-%d", uses[stem])
		}
		shares := l.shares()
		page.Tables = append(page.Tables, l.parameterTable(stem+"-parameters", shares), l.bestTable(stem+"-best"))
		if shares != nil {
			page.Figures = append(page.Figures, l.shareFigure(stem+"-shares", shares))
		}
		if l.slices.axes != nil {
			page.Figures = append(page.Figures, l.sliceFigure(stem+"-slices"))
		}
		if len(l.planes.axes) > 1 {
			page.Figures = append(page.Figures, l.pairFigure(stem+"-pairs", shares))
		}
	}
	return page
}

// Checked returns a run's record, as inaccurate if it contradicts the known answer.
func Checked(c *plan.Case, r *record.Record) *record.Record {
	if r == nil || !analysis.Contradicts(c, r) {
		return r
	}
	wrong := *r
	wrong.Status, wrong.Reason = conic.Inaccurate, "it contradicts the known answer"
	return &wrong
}
