package tables

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/views"
)

// geometricMean gives no figure that would be all penalty, or that lacks a solved run.
func (m quantity) geometricMean(cell views.View, s views.Summary) entry {
	e := entry{text: absent, value: math.NaN(), inexact: s.Solved < s.Done}
	sum, count := 0.0, 0
	for _, r := range cell.Runs {
		if r.Record == nil || m.Time && r.Record.Shared && s.Shared < s.Done {
			continue
		}
		value, has := m.Of(r)
		if !r.EndedWell() {
			value.Number = max(value.Number, m.penalty(r))
		} else if !has {
			return e
		}
		sum, count = sum+math.Log1p(value.Number/m.shift), count+1
	}
	if s.Solved == 0 {
		return e
	}
	e.value = m.shift * math.Expm1(sum/float64(count))
	e.text, e.cited, e.detail = m.number(e.value, false), m.cite(e.value, false), fmt.Sprintf("%d of %d solved", s.Answered, s.Runs)
	if e.inexact {
		e.cited += unsolvedMark
	}
	return e
}

// meanRatio is the geometric mean of ratios, with no shift. An unsolved run enters with
// what it had spent, which makes the mean a lower bound.
func (m quantity) meanRatio(cell views.View, s views.Summary) entry {
	var ratios []float64
	for _, r := range cell.Done().Runs {
		if ratio := m.Number(r); !math.IsNaN(ratio) || !r.EndedWell() {
			ratios = append(ratios, ratio)
		}
	}
	e := entry{value: stat.GeometricMean(ratios, nil), inexact: s.Solved < s.Done}
	if e.text = m.number(e.value, e.inexact); !math.IsNaN(e.value) {
		e.cited, e.detail = m.cite(e.value, e.inexact), detail(s)
	}
	return e
}

// limit is the run's limit on the variable, or zero.
func (m quantity) limit(r *views.Run) float64 {
	switch {
	case m.Time:
		return r.Target.TimeLimit
	case m.Name == measure.Iterations:
		return float64(r.Target.MaxIterations)
	}
	return 0
}

// penalty is what an unsolved run counts for.
func (m quantity) penalty(r *views.Run) float64 {
	return cmp.Or(m.limit(r), analysis.FailureCharge*m.costliest[r.Task()])
}
