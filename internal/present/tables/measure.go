package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
)

const (
	// solvedValue is the one value that belongs to a cell, and not to a run.
	solvedValue     = "solved"
	reportedSeconds = "reported_seconds"
)

// A measure turns the runs of a cell into an entry.
type measure struct {
	*views.Variable
	format
	spread  string
	geomean bool
	shift   float64
	// costliest is the greatest value on each instance, for the failure penalty.
	costliest map[instance]float64
}

type instance struct {
	*plan.Case
	seed uint64
}

// An entry is a cell with the figure that it shows.
type entry struct {
	text, detail string
	// value is NaN if there is none. If inexact, it rests on unsolved runs.
	value   float64
	inexact bool
	// cited is the figure alone and in no unit, for prose.
	cited string
	// competes is whether it can be the best.
	competes bool
}

func (g *grid) measure(name string) measure {
	x := g.view.Variable(name)
	m := measure{Variable: x, format: format{digits: g.Digits, unit: g.unit(name), whole: x.Whole}, spread: g.Spread}
	m.exponent = !x.Cost && slices.ContainsFunc(g.view.Runs, func(r *views.Run) bool {
		size := math.Abs(x.Number(r)) / m.unit
		return size > 0 && size < 1e-3 || size >= 1e7
	})
	if m.geomean = g.Statistic == "geomean" && x.Cost; !m.geomean {
		return m
	}
	if m.shift, m.costliest = analysis.Iterations.Shift(), map[instance]float64{}; x.Time {
		m.shift = analysis.CPUSeconds.Shift()
	}
	m.shift, m.whole = cmp.Or(g.Shift, m.shift), false
	for _, r := range g.view.Runs {
		if v := x.Number(r); v > m.costliest[instance{r.Case, r.Seed}] {
			m.costliest[instance{r.Case, r.Seed}] = v
		}
	}
	return m
}

func (m measure) entry(cell views.View) entry {
	s, none := cell.Summarize(m.Name), entry{value: math.NaN()}
	switch status := commonStatus(cell); {
	case s.Runs == 0:
		return none
	case m.Name == solvedValue:
		return solvedEntry(cell, s)
	case m.Role != views.Result || m.Text:
		if none.text, none.value = words(cell, m.Name), s.Median; none.text != absent {
			none.cited = none.text
		}
		return none
	case s.Done == 0:
		none.text = missingMark
		return none
	case status == conic.Unsupported:
		none.text = "n/a"
		return none
	case status == conic.Failed, (status == conic.Infeasible || status == conic.Unbounded) && (!m.geomean || math.IsNaN(s.Median)):
		none.text = string(status) + marksOf(cell)
		return none
	}
	if s.Shared == s.Done {
		s = cell.SummarizeShared(m.Name)
	}
	e := m.median(s)
	if m.geomean {
		e = m.geometricMean(cell, s)
	}
	var hidden []string
	if !m.Time || math.IsNaN(e.value) {
		hidden = append(hidden, sharedMark)
	}
	if m.geomean && e.inexact {
		e.text, hidden = e.text+unsolvedMark, append(hidden, unsolvedMark)
	}
	e.text += marksOf(cell, hidden...)
	e.competes = m.Cost && m.Name != reportedSeconds && s.Shared == 0 && !math.IsNaN(e.value) && (s.Solved == s.Runs || m.geomean && s.Done == s.Runs)
	return e
}

func solvedEntry(cell views.View, s views.Summary) entry {
	return entry{
		text:  fmt.Sprintf("%d/%d", s.Solved, s.Runs) + marksOf(cell, unsolvedMark, sharedMark),
		value: float64(s.Solved), cited: fmt.Sprint(s.Solved), competes: s.Done == s.Runs && s.Solved > 0,
	}
}

// commonStatus is empty unless all the runs that are done ended alike.
func commonStatus(cell views.View) conic.Status {
	if statuses := cell.Values("status"); len(statuses) == 1 {
		return conic.Status(statuses[0].Text)
	}
	return ""
}

// words lists the values of a variable that is not averaged.
func words(cell views.View, name string) string {
	var texts []string
	for _, g := range cell.Project(name) {
		if key := g.Keys[0]; !key.Absent {
			texts = append(texts, key.Text)
		}
	}
	text := cmp.Or(some(texts), absent)
	if cell.Count((*views.Run).Contradicts) > 0 {
		text += wrongMark
	}
	return text
}

func (m measure) median(s views.Summary) entry {
	spread := s.Spread
	if m.spread == "quartiles" {
		spread = s.Between(0.25, 0.75)
	}
	e := entry{text: m.number(spread.Median, spread.MedianIsBound), value: spread.Median, inexact: spread.MedianIsBound}
	if math.IsNaN(e.value) {
		return e
	}
	if m.spread != "none" && len(s.Values) > 1 && !spread.LowIsBound {
		e.text += " [" + m.number(spread.Low, false) + ", " + m.number(spread.High, spread.HighIsBound) + "]"
	}
	e.cited, e.detail = m.unscaled().number(e.value, e.inexact), detail(s)
	return e
}

func (m measure) unscaled() format {
	m.unit = 1
	return m.format
}

// detail lists a cell's values more exactly.
func detail(s views.Summary) string {
	texts := make([]string, min(len(s.Values), mostListed+1))
	for i := range texts {
		if texts[i] = fmt.Sprintf("%.9g", s.Values[i]); i >= s.Exact {
			texts[i] = ">" + texts[i]
		}
	}
	return fmt.Sprintf("%d of %d solved: %s", s.Solved, s.Runs, strings.ReplaceAll(some(texts), ";", ","))
}
