package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
)

// ranking ranks the variants by the experiment's metric, apart for each ε.
func ranking(v views.View, f format) Table {
	metric, targets := v.Study.Metric, v.Unpooled()
	scale, ended := v.Study.Scale(), "solved"
	mean, shift := "mean", ""
	if scale.IsCost() {
		mean, shift = "shifted geometric mean", fmt.Sprintf(", and the shift is %g", scale.Shift)
	} else if scale.Shift > 0 {
		mean = "geometric mean"
	}
	if v.Study.HasBudget() {
		ended = "completed"
	}
	t := Table{Title: scale.Title + ", ranked by " + mean}
	for _, name := range targets {
		t.Columns = append(t.Columns, Column{Title: v.Variable(name).Title})
	}
	t.Columns = append(t.Columns, Column{Title: "rank"}, Column{"method", true}, Column{Title: "mean"},
		Column{Title: "range over seeds"}, Column{Title: ended}, Column{Title: "over best"}, Column{Title: "over reference"}, Column{Title: "covered"})
	var remarks []string
	referenced, partial := false, false
	for _, target := range v.Project(targets...) {
		s := v.Study.Only(target.Cases(), target.Variants())
		r := newRanker(target, s.Rank(), f)
		r.addRows(&t)
		t.Findings = append(t.Findings, r.finding(s)...)
		remarks = appendNew(remarks, r.notes(s)...)
		for _, warning := range r.Warnings {
			t.Advice = append(t.Advice, "Warning: "+r.prefix()+warning)
		}
		if len(r.Scores) == 0 && r.Uncovered == nil && s.Done() == len(s.Runs) {
			t.Advice = append(t.Advice, r.prefix()+"There is no ranking, since no instance has comparable runs of every method.")
		}
		referenced, partial = referenced || len(r.References) > 0, partial || r.partial()
	}
	shown := slices.Concat(targets, []string{views.Setting})
	statements := v.Statements(slices.Concat(shown, []string{string(metric), solvedValue})...)
	t.Notes = slices.Concat(statements, []string{fmt.Sprintf("The mean is over %s%s.", cmp.Or(v.Pooled(shown...), "one run"), shift)})
	if !partial {
		t = t.without(len(t.Columns) - 1)
	}
	if referenced {
		t.Notes = append(t.Notes, "The reference has the swept parameters at their defaults, which for the paper's methods are the paper's.")
	} else {
		t = t.without(slices.Index(t.Columns, Column{Title: "over reference"}))
	}
	const spreadColumn = 3
	if column := len(targets) + spreadColumn; !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[column].Text != absent }) {
		full := t
		t = t.without(column)
		t.csv = &full
	}
	t.Notes = slices.Concat(t.Notes, remarks, explainNameMarks(v))
	t.Advice = append(t.Advice, timeAdvice(v, []string{string(metric)})...)
	return t
}

// without drops a column of a table that has no groups.
func (t Table) without(column int) Table {
	t.Columns, t.Rows = slices.Concat(t.Columns[:column], t.Columns[column+1:]), slices.Clone(t.Rows)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Concat(row[:column], row[column+1:])
	}
	return t
}

// A ranker words the ranking at one target.
type ranker struct {
	target views.Group
	analysis.Ranking
	format
	// settings has the runs of each variant.
	settings map[*plan.Variant]views.Group
}

func newRanker(target views.Group, ranking analysis.Ranking, f format) ranker {
	r := ranker{target, ranking, f, map[*plan.Variant]views.Group{}}
	for _, g := range target.Project(views.Setting) {
		for _, run := range g.Runs {
			r.settings[run.Variant] = g
		}
	}
	return r
}

func (r ranker) prefix() string {
	if label := r.target.Label(); label != "" {
		return "At " + label + ": "
	}
	return ""
}

func (r ranker) addRows(t *Table) {
	allTie := len(r.Scores) > 1 && !slices.ContainsFunc(r.Scores, func(s analysis.Score) bool { return !r.tiesWithBest(s) })
	marked := r.Best.Answered > 0 && !allTie && r.leadsBeyondNoise()
	for rank, score := range r.Scores {
		var row []Cell
		for _, k := range r.target.Keys {
			row = append(row, Cell{Text: k.Text})
		}
		setting, spread, overReference := r.settings[score.Variant], absent, "reference"
		if score.Low != score.High && score.Answered > 0 {
			spread = fmt.Sprintf("[%s, %s]", r.number(score.Low, false), r.number(score.High, false))
			if score.Answered < score.Runs {
				spread += unsolvedMark
			}
		}
		if reference := r.References[score.Variant]; reference.Variant != score.Variant {
			overReference = r.ratio(score, reference)
		}
		mean, overBest := r.figure(score.Mean, score), r.ratio(score, r.Best)
		row = append(row, Cells(fmt.Sprint(rank+1), markedName(setting), mean, spread, fmt.Sprintf("%d/%d", score.Answered, score.Runs),
			overBest, overReference, fmt.Sprintf("%d/%d", score.Runs, score.Instances))...)
		isBest := score.Variant == r.Best.Variant && score.Answered > 0
		row[len(r.target.Keys)+2].Bold = marked && r.tiesWithBest(score) && setting.Count(isDoubtful) == 0
		t.Rows = append(t.Rows, row)

		if isBest {
			t.Numbers = append(t.Numbers, Number{r.target.MacroKeys().Then(views.MacroKey("best")), setting.Label()})
		}
		solved := score.Answered
		if setting.Study.HasBudget() { // the score counts those that completed it
			solved = setting.Count((*views.Run).Answered)
		}
		for _, n := range [][2]string{{"mean", mean}, {"solved", fmt.Sprint(solved)}, {"over-best", overBest}, {"over-reference", overReference}} {
			if n[1] != absent && n[1] != "reference" {
				t.Numbers = append(t.Numbers, Number{r.target.MacroKeys().Then(setting.MacroKeys(), views.MacroKey(n[0])), n[1]})
			}
		}
	}
}

// finding names the best setting, and what it saves.
func (r ranker) finding(s *analysis.Study) []string {
	if r.Best.Answered == 0 || len(r.Scores) < 2 {
		return nil
	}
	text := fmt.Sprintf("%sThe best of the %d is %s, with a mean of %s %s", r.prefix(), len(r.Scores), s.VariantName(r.Best.Variant),
		r.figure(r.Best.Mean, r.Best), views.InSentence(s.Scale().Title))
	if !s.Metric.IsCost() {
		text = fmt.Sprintf("%sThe best of the %d is %s, with a mean %s of %s", r.prefix(), len(r.Scores), s.VariantName(r.Best.Variant),
			views.InSentence(s.Scale().Title), r.figure(r.Best.Mean, r.Best))
	}
	switch reference := r.References[r.Best.Variant]; {
	case reference.Variant == r.Best.Variant:
		text += "; that is its default setting"
	case r.ratio(reference, r.Best) != absent:
		verb := map[bool]string{true: "takes ", false: "has "}[s.Metric.IsCost()]
		text += "; its default setting " + verb + r.ratio(reference, r.Best) + " times that"
	}
	if slices.ContainsFunc(r.Scores, func(s analysis.Score) bool { return s.Variant != r.Best.Variant && r.tiesWithBest(s) }) {
		text += ". It ties for that place"
	} else if !r.leadsBeyondNoise() {
		text += ". Its lead is within the noise"
	}
	if r.Scores[0].Variant != r.Best.Variant {
		text += ". On the fewer instances that it covers, " + s.VariantName(r.Scores[0].Variant) + " does better"
	}
	return []string{text + "."}
}

func (r ranker) tiesWithBest(s analysis.Score) bool {
	return s.Mean == r.Best.Mean && s.Runs == r.Best.Runs && s.Answered == r.Best.Answered
}

// leadsBeyondNoise reports whether the best would stay so under other timings or instances.
func (r ranker) leadsBeyondNoise() bool {
	x := r.target.Variable(string(r.target.Study.Metric))
	if x.Cost && !x.Time {
		return true
	}
	return r.Scores[0].Variant == r.Best.Variant && !slices.ContainsFunc(r.Scores, func(rival analysis.Score) bool {
		ratio, _, _ := r.Over(rival, r.Best)
		return rival.Variant != r.Best.Variant && rival.Answered > 0 && !r.settings[r.Best.Variant].Leads(r.settings[rival.Variant].View, x, ratio)
	})
}

// partial reports whether some variant does not support every instance.
func (r ranker) partial() bool {
	return slices.ContainsFunc(r.Scores, func(s analysis.Score) bool { return s.Runs < s.Instances })
}

func (r ranker) ratio(score, over analysis.Score) string {
	if score.Variant == nil || over.Variant == nil {
		return absent
	}
	ratio, a, b := r.Over(score, over)
	return r.figure(ratio, a, b)
}

// figure marks a figure that holds a penalty, and gives none that is all penalty.
func (r ranker) figure(v float64, from ...analysis.Score) string {
	switch {
	case slices.ContainsFunc(from, func(s analysis.Score) bool { return s.Answered == 0 }):
		return absent
	case slices.ContainsFunc(from, func(s analysis.Score) bool { return s.Answered < s.Runs }):
		return r.number(v, false) + unsolvedMark
	}
	return r.number(v, false)
}

// notes explains the penalty, and names what is left out.
func (r ranker) notes(s *analysis.Study) (notes []string) {
	if slices.ContainsFunc(r.Scores, func(score analysis.Score) bool { return score.Answered < score.Runs }) {
		note := penaltyNote
		if !s.Metric.IsCost() {
			note = unsolvedMark + " Some run ended early. It counts with its last point, or as the worst on its instance if it has none or overspent a budget; fewer of those rank higher."
		}
		notes = append(notes, note)
	}
	instances := 0
	for _, c := range s.Cases {
		instances += len(c.Seeds)
	}
	if len(r.Scores) > 0 && r.Best.Instances < instances {
		notes = append(notes, fmt.Sprintf("%sOnly the %d of %d instances on which every method is done are counted.", r.prefix(), r.Best.Instances, instances))
	}
	if r.partial() {
		notes = append(notes, r.prefix()+"A method covers the instances that it supports, and its mean is over those alone. "+
			"It is ranked by its ratio, on the same instances, to "+s.VariantName(r.Best.Variant)+", the best of those that cover the most.")
	}
	var omitted []string
	for _, variant := range r.Uncovered {
		omitted = append(omitted, s.VariantName(variant)+", since it supports none of the instances")
	}
	for _, variant := range s.Variants {
		if reason := s.Omitted(s.Metric)[variant]; reason != "" {
			omitted = append(omitted, s.VariantName(variant)+", since "+reason)
		}
	}
	if omitted != nil {
		notes = append(notes, "Left out: "+some(omitted)+".")
	}
	return notes
}

// figureMarks belong to a figure, and the other marks to a method's name.
var figureMarks = []string{unsolvedMark, sharedMark, missingMark}

// markedName names a variant in a table whose figures sum up many runs.
func markedName(setting views.Group) string {
	return strings.TrimSpace(setting.Label() + " " + marksOf(setting.View, figureMarks...))
}

func explainNameMarks(v views.View) []string {
	return explainMarks(v.Filter(func(r *views.Run) bool { return r.Record != nil && r.Record.Status != conic.Unsupported }), figureMarks...)
}
