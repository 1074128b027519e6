package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/present/views"
)

// solvedValue is the one value that belongs to a cell, and not to a run.
const solvedValue = "solved"

// A quantity turns the runs of a cell into an entry.
type quantity struct {
	*views.Variable
	format
	statistic, spread string
	shift             float64
	// ranks is whether it has a best value.
	ranks bool
	// lack, unless nil, says why a run has no ratio to its baseline.
	lack func(*views.Run) string
	// costliest is the greatest value on each instance, for the failure penalty.
	costliest map[views.Task]float64
}

// An entry is a cell with the figure that it shows.
type entry struct {
	text, detail string
	// value is NaN if there is none. If inexact, it rests on unsolved runs.
	value   float64
	inexact bool
	// cited is the figure alone and in no unit, for prose, and so is citedDeviation.
	cited, citedDeviation string
	// competes is whether it can be the best, and bold whether it is.
	competes, bold bool
	// doubted is whether it rests on a verdict in doubt. If such an entry leads, none is the best.
	doubted bool
	// runs are those behind it, whose noise its lead must exceed.
	runs views.View
}

func (g *grid) quantity(name string) quantity {
	x := g.view.Variable(name)
	m := quantity{Variable: x, statistic: g.statisticOf(name), spread: g.Spread}
	m.ranks = x.Cost && name != measure.ReportedSeconds && g.view.Count((*views.Run).SpentBudget) == 0 ||
		!x.Cost && (name == string(g.view.Study.Metric) || slices.ContainsFunc(g.view.Runs, func(r *views.Run) bool { return r.Declares(x) }))
	if g.isRatio(name) {
		m.Variable, m.lack = g.baseline.Runs.Ratio(x), func(r *views.Run) string { return g.baseline.Runs.Lack(x, r) }
	}
	if m.format = g.format(m); !m.penalised() {
		return m
	}
	m.shift, m.costliest = cmp.Or(g.Shift, x.Shift()), map[views.Task]float64{}
	for _, r := range g.view.Runs {
		if v := x.Number(r); v > m.costliest[r.Task()] {
			m.costliest[r.Task()] = v
		}
	}
	return m
}

// statisticOf takes the median of a value that may be zero or less, and so has no geometric mean.
func (g *grid) statisticOf(name string) string {
	if g.Statistic == "geomean" && !g.view.Variable(name).Cost {
		return "median"
	}
	return g.Statistic
}

// penalised reports whether the statistic is the shifted geometric mean, with the failure penalty.
func (m quantity) penalised() bool { return m.statistic == "geomean" && m.lack == nil }

// compared drops the runs that are done, and have no ratio for their baseline's fault.
func (m quantity) compared(cell views.View) views.View {
	if m.lack == nil {
		return cell
	}
	return cell.Filter(func(r *views.Run) bool { return r.Record == nil || m.lack(r) == "" })
}

func (m quantity) entry(cell views.View) entry {
	s, none := cell.Summarize(m.Variable, false), entry{value: math.NaN()}
	switch status := commonStatus(cell); {
	case s.Runs == 0:
		return none
	case m.Name == solvedValue:
		return solvedEntry(cell, s)
	case m.Role != views.Result || m.Text:
		if none.text, none.value = words(cell, m.Name), s.Spread().Median; none.text != absent {
			none.cited = none.text
		}
		return none
	case s.Done == 0:
		none.text = missingMark
		return none
	case status == conic.Unsupported:
		none.text = "n/a"
		return none
	case status == conic.Failed, (status == conic.Infeasible || status == conic.Unbounded) && (!m.penalised() || math.IsNaN(s.Spread().Median)):
		none.text = string(status) + marksOf(cell)
		return none
	}
	s = m.compared(cell).Summarize(m.Variable, s.Shared == s.Done)
	e := m.central(s)
	if m.penalised() {
		e = m.geometricMean(cell, s)
	} else if m.statistic == "geomean" {
		e = m.meanRatio(m.compared(cell), s)
	}
	var hidden []string
	if !m.Time || math.IsNaN(e.value) {
		hidden = append(hidden, sharedMark)
	}
	if m.penalised() && e.inexact {
		e.text, hidden = e.text+unsolvedMark, append(hidden, unsolvedMark)
	}
	e.text += marksOf(cell, hidden...)
	if e.cited != "" && !m.Cost && cell.Count((*views.Run).Overspent) > 0 {
		e.cited += unsolvedMark
	}
	e.runs = cell
	e.doubted = cell.Count(isDoubtful) > 0
	e.competes = m.ranks && s.Shared == 0 && !math.IsNaN(e.value) && (cell.Count((*views.Run).EndedWell) == len(cell.Runs) || m.penalised() && s.Done == s.Runs)
	return e
}

func solvedEntry(cell views.View, s views.Summary) entry {
	return entry{
		text:  fmt.Sprintf("%d/%d", s.Answered, s.Runs) + marksOf(cell, unsolvedMark, sharedMark),
		value: float64(s.Answered), cited: fmt.Sprint(s.Answered), competes: s.Done == s.Runs && s.Answered > 0, doubted: cell.Count(isDoubtful) > 0,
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

// central gives the median or the mean, with its spread.
func (m quantity) central(s views.Summary) entry {
	spread := s.Describe(m.statistic, m.spread)
	e := entry{text: m.number(spread.Median, spread.MedianIsBound), value: spread.Median, inexact: spread.MedianIsBound}
	switch deviation := s.Deviation(); {
	case math.IsNaN(e.value):
		return e
	case m.spread == "none" || len(s.Values) < 2, m.lack != nil && s.Values[0] == 1 && s.Values[len(s.Values)-1] == 1: // the baseline itself
	case m.spread == "sd" && !math.IsNaN(deviation):
		e.text += " ± " + m.deviation(deviation, e.value)
		e.citedDeviation = m.citeDeviation(deviation, e.value)
	case m.spread != "sd" && !spread.LowIsBound:
		e.text += " [" + m.number(spread.Low, false) + ", " + m.number(spread.High, spread.HighIsBound) + "]"
	}
	e.cited, e.detail = m.cite(e.value, e.inexact), detail(s)
	return e
}

// detail lists a cell's values more exactly.
func detail(s views.Summary) string {
	texts := make([]string, min(len(s.Values), mostListed+1))
	for i := range texts {
		if texts[i] = fmt.Sprintf("%.9g", s.Values[i]); i >= s.Exact {
			texts[i] = ">" + texts[i]
		}
	}
	return fmt.Sprintf("%d of %d solved: %s", s.Answered, s.Runs, strings.ReplaceAll(some(texts), ";", ","))
}

func isDoubtful(r *views.Run) bool { return r.Record != nil && r.Record.IsDoubtful() }
