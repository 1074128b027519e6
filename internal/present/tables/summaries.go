package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ialbench/internal/present/analysis"
)

func ranking(s *analysis.Study) Table {
	r := s.Rank()
	t := Table{
		Name: "summary", Title: s.Metric.Title() + ", ranked by shifted geometric mean",
		Columns: []Column{{Title: "rank"}, {"method", true}, {Title: "mean"}, {Title: "range over seeds"}, {Title: "solved"}, {Title: "over best"}},
		Notes:   []string{fmt.Sprintf("The shift is %g.", s.Metric.Shift())},
	}
	if slices.ContainsFunc(r.Scores, func(score analysis.Score) bool { return score.Answered < score.Runs }) {
		t.Notes = append(t.Notes, fmt.Sprintf("%s A run that is not solved is charged %d times the dearest run on its instance.", unsolvedMark, analysis.FailureCharge))
	}
	if len(r.References) > 0 {
		t.Columns = append(t.Columns, Column{Title: "over reference"})
		t.Notes = append(t.Notes, "The reference has the swept parameters at their defaults, which for the paper's methods are the paper's.")
	}
	for i, score := range r.Scores {
		t.Rows = append(t.Rows, rankingRow(s.VariantName(score.Variant), r, i))
	}
	if slices.ContainsFunc(r.Scores, func(score analysis.Score) bool { return score.OutsideTheory }) {
		t.Notes = append(t.Notes, theoryMark+" Outside the conditions of the theorems.")
	}
	if s.Done() < len(s.Runs) {
		t.Notes = append(t.Notes, "Incomplete: only the instances on which every method is done are counted.")
	}
	if len(r.Scores) < len(s.Variants) {
		t.Notes = append(t.Notes, "Methods that do not report this cost are left out.")
	}
	for _, warning := range r.Warnings {
		t.Notes = append(t.Notes, "Warning: "+warning)
	}
	return t
}

// rankingRow marks each figure that holds a charge, and gives none that is all charge.
func rankingRow(name string, r analysis.Ranking, rank int) []Cell {
	score := r.Scores[rank]
	figure := func(v float64, over analysis.Score) string {
		switch {
		case score.Answered == 0 || over.Answered == 0:
			return absent
		case score.Answered < score.Runs || over.Answered < over.Runs:
			return significant(v) + unsolvedMark
		}
		return significant(v)
	}
	if score.OutsideTheory {
		name += " " + theoryMark
	}
	spread := absent
	if score.Low != score.High && score.Answered > 0 {
		spread = fmt.Sprintf("[%s, %s]", significant(score.Low), significant(score.High))
	}
	row := cells(fmt.Sprint(rank+1), name, figure(score.Mean, score), spread,
		fmt.Sprintf("%d/%d", score.Answered, score.Runs), figure(score.Mean/r.Scores[0].Mean, r.Scores[0]))
	row[2].Bold = rank == 0 && score.Answered > 0
	switch reference := r.References[score.Variant]; {
	case reference.Variant == score.Variant:
		return append(row, Cell{Text: "reference"})
	case len(r.References) > 0:
		return append(row, Cell{Text: figure(score.Mean/reference.Mean, reference)})
	}
	return row
}

func complexity(s *analysis.Study) Table {
	t := Table{
		Name: "complexity", Title: "Slope of log iterations against log 1/ε",
		Columns: []Column{{"method", true}, {Title: "slope"}, {Title: "runs used"}, {Title: "left out"}, {"theorem", true}, {Title: "its slope"}},
		Notes: []string{
			"Each seed is fitted on its own; ± is a 95% interval from the spread of those slopes, or for one seed from its residuals.",
			"Capped and unsolved runs are left out. A theorem is an upper bound, and its slope is taken over the same values of ε.",
		},
	}
	twoPlaces := func(v float64) string {
		if math.IsNaN(v) {
			return absent
		}
		return fmt.Sprintf("%.2f", v)
	}
	for _, fit := range s.Fits() {
		name, slope := s.VariantName(fit.Variant), twoPlaces(fit.Slope)
		if fit.Problem != "" {
			name += " on " + fit.Problem
		}
		if fit.Used > 0 {
			slope += " ± " + twoPlaces(fit.Margin)
		}
		t.Rows = append(t.Rows, cells(name, slope, fmt.Sprint(fit.Used), fmt.Sprint(fit.Excluded), cmp.Or(fit.Bound, absent), twoPlaces(fit.BoundSlope)))
	}
	return t
}
