package tables

// This file serves the tables that are laid out by hand, with a row for each case.

import (
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
)

// caseColumns returns the columns that tell cases apart, and their cells for a case.
func caseColumns(s *analysis.Study) ([]Column, func(*plan.Case) []Cell) {
	var columns []Column
	keys := caseKeys(s)
	for _, key := range keys {
		columns = append(columns, Column{s.Symbol(key), key == "family" || key == "file"})
	}
	return columns, func(c *plan.Case) []Cell {
		row, description := make([]Cell, len(keys)), analysis.Describe(c)
		for i, key := range keys {
			if value, has := description[key]; has {
				row[i].Text = s.Show(value)
			}
		}
		return row
	}
}

// A costColumn shows a metric in a unit.
type costColumn struct {
	metric analysis.Metric
	unit   float64
}

func (column costColumn) number(v float64, isBound bool) string {
	return format{digits: 3, unit: column.unit, whole: column.metric != analysis.CPUSeconds}.number(v, isBound)
}

// marks returns the marks of a cell of a generated instance.
func marks(cell analysis.Cell) string {
	var runs views.View
	for _, r := range cell {
		run := &views.Run{Run: plan.Run{Case: &plan.Case{Problem: &plan.Problem{}}, Variant: &plan.Variant{}}, Record: r}
		if r != nil {
			run.Variant.Method, _ = catalog.FindMethod(r.Key.Method) // an unknown method has no later revision
		}
		runs.Runs = append(runs.Runs, run)
	}
	return marksOf(runs)
}

func markNotes(s *analysis.Study) []string { return explainMarks(views.New(s)) }

// unstatedSettings states what a table of cases by variants does not show.
func unstatedSettings(s *analysis.Study) []string {
	return views.New(s).Statements(append(caseKeys(s), views.Setting)...)
}
