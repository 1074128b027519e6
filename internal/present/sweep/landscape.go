package sweep

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/figures"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

// nearBest is the factor within which a setting is nearly as good as the best.
const nearBest = 1.25

// A landscape is a method's cost over its parameters, for one target.
type landscape struct {
	title  string
	metric analysis.Metric
	axes   []axis
	// tried has all the settings that were run, and ranked those that solved every
	// instance, from the best on. reference is the default, if it was run.
	tried, ranked []search.Estimate
	best          search.Estimate
	reference     *search.Estimate
	// at returns the height of a setting on the axes.
	at func(param.Set) height
	// found is nil for a grid. For a search, heights come from a model.
	found *search.Result
	// setup states the instances, the target and the fixed parameters.
	setup []string
}

type axis struct {
	analysis.Axis
	log bool
}

// A height is a mean log of shifted costs, or NaN if it is not known. One that is
// censored is a lower bound.
type height struct {
	log      float64
	censored bool
}

func (l *landscape) cost(log float64) float64 { return math.Exp(log) - l.metric.Shift() }

// rank reports whether any setting solved every instance.
func (l *landscape) rank(admits func(search.Estimate) bool) bool {
	l.ranked = slices.DeleteFunc(slices.Clone(l.tried), func(e search.Estimate) bool { return !e.Measured() || !admits(e) })
	slices.SortStableFunc(l.ranked, func(a, b search.Estimate) int { return cmp.Compare(a.Log, b.Log) })
	if len(l.ranked) > 0 {
		l.best = l.ranked[0]
	}
	return len(l.ranked) > 0
}

// throughBest returns the best setting with some values changed.
func (l *landscape) throughBest(changes param.Set) param.Set {
	set := maps.Clone(l.best.Variant.Params)
	maps.Copy(set, changes)
	return set
}

// key tells settings apart by their values on the axes.
func (l *landscape) key(set param.Set) (key string) {
	for _, a := range l.axes {
		key += set[a.Name].String() + "\x00"
	}
	return key
}

// gridLandscape is nil until some instance has every setting done, and one setting
// has solved all such instances.
func gridLandscape(s *analysis.Study, sweep *analysis.Sweep, cases []*plan.Case) *landscape {
	l := &landscape{title: sweep.Title, metric: s.Metric}
	trials, incomplete := make([]*search.Trial, len(sweep.Variants)), false
	for j, v := range sweep.Variants {
		trials[j] = &search.Trial{Variant: v}
	}
	for _, c := range cases {
		for i := range c.Seeds {
			runs := instanceRuns(s, sweep, c, i)
			incomplete = incomplete || runs == nil
			for j, r := range runs {
				trials[j].Records = append(trials[j].Records, r)
			}
		}
	}
	if len(trials[0].Records) == 0 {
		return nil
	}
	var swept []string
	for _, a := range sweep.Axes {
		l.axes, swept = append(l.axes, axis{a, figures.ValueAxis(a).Log}), append(swept, a.Name)
	}
	if l.setup = views.New(s.Only(cases, sweep.Variants)).Statements(swept...); incomplete {
		l.setup = append(l.setup, "Only the instances on which every setting is done, and reports this cost, are counted.")
	}
	heights := map[string]height{}
	l.tried = search.Estimates(trials, s.Metric)
	for i, e := range l.tried {
		if heights[l.key(e.Variant.Params)] = (height{e.Log, e.Censored}); analysis.IsDefault(e.Variant, sweep.Axes) {
			l.reference = &l.tried[i]
		}
	}
	l.at = func(set param.Set) height {
		if h, run := heights[l.key(set)]; run {
			return h
		}
		return height{log: math.NaN()}
	}
	if !l.rank(func(search.Estimate) bool { return true }) {
		return nil
	}
	return l
}

// instanceRuns returns each setting's record on the i-th seed of a case, or nil if one lacks.
func instanceRuns(s *analysis.Study, sweep *analysis.Sweep, c *plan.Case, i int) (runs []*record.Record) {
	for _, v := range sweep.Variants {
		cell := s.Cell(c, v)
		if i >= len(cell) || cell[i] == nil || cell[i].Answered() && math.IsNaN(s.Metric.Of(cell[i])) {
			return nil
		}
		runs = append(runs, Checked(c, cell[i]))
	}
	return runs
}

// searchLandscape is nil if no setting solved every instance, or none lay in the space.
func searchLandscape(title string, metric analysis.Metric, found *search.Result) *landscape {
	l := &landscape{title: title, metric: metric, found: found, tried: search.Estimates(found.Trials, metric)}
	l.reference = &l.tried[0]
	model := found.Model(l.tried)
	if model == nil || !l.rank(func(e search.Estimate) bool { return !found.InsideTheory || !e.OutsideTheory() }) {
		return nil
	}
	for _, d := range found.Dimensions {
		l.axes = append(l.axes, searchAxis(d))
	}
	// Above the highest cost that was measured, the model knows only that runs were capped.
	ceiling := math.Inf(-1)
	for _, e := range l.tried {
		if !e.Censored {
			ceiling = max(ceiling, e.Log)
		}
	}
	l.at = func(set param.Set) height {
		point := found.Point(set)
		if point == nil {
			return height{log: math.NaN()}
		}
		log := model.Mean(point)
		return height{min(log, ceiling), log > ceiling}
	}
	return l
}

func searchAxis(d search.Dimension) axis {
	const levels = 9
	a := axis{analysis.Axis{Name: d.Name, Values: d.Values}, d.Log}
	if d.Values == nil || len(d.Values) > levels && !d.Unordered() {
		a.Values = nil
		for i := range levels {
			a.Values = append(a.Values, d.Value(float64(i)/(levels-1)))
		}
		a.Values = slices.Compact(a.Values)
	}
	if d.Values != nil {
		a.log = figures.ValueAxis(a.Axis).Log
	}
	return a
}

// drawn is at, less the part of a search's space that the theorems rule out.
func (l *landscape) drawn(set param.Set) height {
	h := l.at(set)
	if l.found != nil && !math.IsNaN(h.log) && l.found.LooksOutside(l.found.Point(set)) {
		return height{log: math.NaN()}
	}
	return h
}
