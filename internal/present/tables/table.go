// Package tables projects a study onto tables, and writes them as terminal text,
// Markdown, CSV and LaTeX.
package tables

import (
	"math"
	"strconv"

	"ialbench/internal/present/analysis"
)

// Table is a table of plain text, which each format escapes in its own way.
type Table struct {
	// Name is the stem of its files. It never comes from the user.
	Name, Title string
	// Groups head runs of columns. It is nil, or covers them all.
	Groups  []Group
	Columns []Column
	Rows    [][]Cell
	Notes   []string
}

// Group is a heading over Span columns.
type Group struct {
	Title string
	Span  int
}

// Column is a column's heading. Numbers are set to the right, and text to the left.
type Column struct {
	Title string
	Left  bool
}

// Cell is an entry. The best of its row is Bold.
type Cell struct {
	Text string
	Bold bool
}

func cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// All returns the tables that a study calls for, the main one first.
func All(s *analysis.Study, comparison *analysis.Comparison) []Table {
	all := []Table{results(s)}
	if comparison != nil {
		all = append(all, besidePaper(comparison, analysis.Iterations), besidePaper(comparison, analysis.CPUSeconds), claims(comparison))
	}
	all = append(all, complexity(s))
	if len(s.Variants) > 1 && (comparison == nil || len(s.Sweeps) < len(s.Variants)) && len(all[len(all)-1].Rows) == 0 {
		all = append(all, ranking(s))
	}
	var filled []Table
	for _, t := range all {
		if len(t.Rows) > 0 {
			filled = append(filled, t)
		}
	}
	return filled
}

const absent = "–"

// significant writes v to three significant digits, with no exponent and with every
// digit before the point.
func significant(v float64) string {
	if math.IsNaN(v) {
		return absent
	}
	if v == 0 {
		return "0"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 2, 64), 64)
	return strconv.FormatFloat(v, 'f', max(0, 2-int(math.Floor(math.Log10(math.Abs(rounded))))), 64)
}

// flatHeadings joins each column's heading to its group's.
func (t Table) flatHeadings() []string {
	var prefixes, headings []string
	for _, group := range t.Groups {
		for range group.Span {
			prefixes = append(prefixes, group.Title)
		}
	}
	for i, column := range t.Columns {
		if i < len(prefixes) && prefixes[i] != "" {
			column.Title = prefixes[i] + ": " + column.Title
		}
		headings = append(headings, column.Title)
	}
	return headings
}
