package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/present/typography"
	"ialbench/internal/present/views"
)

// The marks of a cell.
const (
	unsolvedMark = "†"
	wrongMark    = "!"
	warnedMark   = "≈"
	cappedMark   = "‡"
	theoryMark   = "§"
	outdatedMark = "¶"
	sharedMark   = "‖"
	missingMark  = "?"
)

// A mark applies to runs that have a record. details, if any, gives what its note lists.
type mark struct {
	sign, meaning string
	applies       func(*views.Run) bool
	details       func(*views.Run) []string
}

var markLegend = []mark{
	{
		unsolvedMark, "Not solved in some run; a figure after > is what was spent", func(r *views.Run) bool { return !r.Record.EndedWell() },
		func(r *views.Run) []string {
			if r.Record.Overspent() {
				return []string{"over its budget"}
			}
			return []string{inWords(r.Record.Status)}
		},
	},
	{wrongMark, "Contradicts the given answer, and counts as not solved", (*views.Run).Contradicts, contradiction},
	{warnedMark, "The record of some run has a warning about its verdict", hasWarning, nil},
	{cappedMark, "A subproblem stopped at its limit on iterations", func(r *views.Run) bool { return r.Record.Of(measure.CappedSubproblems) > 0 }, nil},
	{
		theoryMark, "Outside the conditions of the theorems", func(r *views.Run) bool { return len(r.Record.OutsideTheory) > 0 },
		func(r *views.Run) []string { return r.Record.OutsideTheory },
	},
	{
		outdatedMark, "From an earlier revision of the method", (*views.Run).Outdated,
		func(r *views.Run) []string {
			if r.Record.Key.Revision == r.Variant.Method.Revision {
				return []string{r.Variant.Method.Name + ", in its projections"}
			}
			return []string{fmt.Sprintf("%s, revision %d of %d", r.Variant.Method.Name, r.Record.Key.Revision, r.Variant.Method.Revision)}
		},
	},
	{sharedMark, "Some run shared its matrix products with others, so its time is compared with none", func(r *views.Run) bool { return r.Record.Shared }, nil},
}

func inWords(status conic.Status) string { return strings.ReplaceAll(string(status), "_", " ") }

func contradiction(r *views.Run) []string {
	known := r.Case.Known
	if r.Record.Status == conic.Solved && known.Status == conic.Solved {
		return []string{fmt.Sprintf("%s: %.7g, not %.7g", r.Case.Name, r.Record.Of(measure.Objective), known.Objective)}
	}
	return []string{fmt.Sprintf("%s: %s, not %s", r.Case.Name, r.Record.Status, known.Status)}
}

func (m mark) on(r *views.Run) bool { return r.Record != nil && m.applies(r) }

// marksOf returns the marks of some runs, but for the hidden ones.
func marksOf(cell views.View, hidden ...string) (text string) {
	for _, m := range markLegend {
		if !slices.Contains(hidden, m.sign) && slices.ContainsFunc(cell.Runs, m.on) {
			text += m.sign
		}
	}
	if !slices.Contains(hidden, missingMark) && slices.ContainsFunc(cell.Runs, isMissing) {
		text += missingMark
	}
	return text
}

func hasWarning(r *views.Run) bool { return r.Record != nil && len(r.Record.Warnings) > 0 }

func isMissing(r *views.Run) bool { return r.Record == nil }

// unusedMarks returns the marks that no cell of the table has.
func (t Table) unusedMarks() (signs []string) {
	for _, m := range markLegend {
		if !slices.ContainsFunc(t.Rows, func(row []Cell) bool {
			return slices.ContainsFunc(row, func(c Cell) bool { return strings.Contains(c.Text, m.sign) })
		}) {
			signs = append(signs, m.sign)
		}
	}
	return signs
}

// explainMarks returns a note for each mark of the runs, but for the hidden ones.
func explainMarks(v views.View, hidden ...string) (notes []string) {
	for _, m := range markLegend {
		switch marked := v.Filter(m.on); {
		case len(marked.Runs) == 0 || slices.Contains(hidden, m.sign):
		case m.details != nil:
			notes = append(notes, fmt.Sprintf("%s %s (%s).", m.sign, m.meaning, some(distinct(marked, m.details))))
		default:
			notes = append(notes, fmt.Sprintf("%s %s.", m.sign, m.meaning))
		}
	}
	unsupported := v.Filter(func(r *views.Run) bool { return r.Record != nil && r.Record.Status == conic.Unsupported })
	if reasons := distinct(unsupported, func(r *views.Run) []string {
		return []string{strings.Replace(r.Record.Reason, "unsupported: ", "", 1)}
	}); reasons != nil {
		notes = append(notes, "Unsupported (n/a): "+some(reasons)+".")
	}
	if missing := v.Count(isMissing); missing > 0 {
		notes = append(notes, fmt.Sprintf("%s Incomplete: %d of %d runs have no record yet.", missingMark, missing, len(v.Runs)))
	}
	return notes
}

// distinct returns the different texts that the runs with a record give, in order.
func distinct(v views.View, texts func(*views.Run) []string) []string {
	found := map[string]bool{}
	for _, r := range v.Runs {
		if r.Record != nil {
			for _, text := range texts(r) {
				found[typography.Literal(text)] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

const mostListed = 6

// some lists the first few texts.
func some(texts []string) string {
	if len(texts) > mostListed {
		texts = append(texts[:mostListed:mostListed], "…")
	}
	return strings.Join(texts, "; ")
}
