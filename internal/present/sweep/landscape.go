package sweep

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/figures"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/search"
)

// nearBest is the factor within which a setting is nearly as good as the best.
const nearBest = 1.25

// A landscape is a method's metric over its parameters, for one target.
type landscape struct {
	title  string
	metric search.Metric
	axes   []axis
	// tried has all the settings that were run, and ranked those that solved every
	// instance, from the best on. reference is the default, if it was run.
	tried, ranked []search.Estimate
	best          search.Estimate
	reference     *search.Estimate
	// A grid has one surface for both. A search has none without a map.
	slices, planes surface
	// found is nil for a grid.
	found *search.Result
	// setup states the instances, the target and the fixed parameters.
	setup []string
}

// A surface is settings that were run on the same instances.
type surface struct {
	axes    []axis
	heights map[string]height
	// For a search, where names the instances, and gaps says that some settings were not run.
	where string
	gaps  bool
}

type axis struct {
	analysis.Axis
	// even gives each value the same room in a slice.
	log, even bool
}

// A height is the mean score of a setting's runs. If it is censored, a run did not finish, and
// the score is a lower bound or NaN. If not, NaN says that the setting was not run.
type height struct {
	score    float64
	censored bool
}

func (h height) isBlank() bool { return math.IsNaN(h.score) && !h.censored }

// at returns the height of the best setting with some values changed.
func (l *landscape) at(s surface, changes param.Set) height {
	if h, run := s.heights[l.key(l.throughBest(changes))]; run {
		return h
	}
	return height{score: math.NaN()}
}

func (l *landscape) show(score float64) string { return tables.Significant(l.metric.Value(score)) }

// worsened moves a value by a part of its size. For a positive one that is a factor of 1 + part,
// or where more is better its inverse.
func (l *landscape) worsened(value, part float64) float64 {
	if l.metric.Higher {
		return value - math.Abs(value)*part/(1+part)
	}
	return value + float64(math.Abs(value)*part)
}

// threshold is the worst score on a surface that is nearly as good as the best setting's.
func (l *landscape) threshold(s surface) float64 {
	best := l.at(s, nil).score
	return max(best, l.metric.Score(l.worsened(l.metric.Value(best), nearBest-1)))
}

// rank reports whether any setting solved every instance.
func (l *landscape) rank(admits func(search.Estimate) bool) bool {
	l.ranked = slices.DeleteFunc(slices.Clone(l.tried), func(e search.Estimate) bool { return !e.Measured() || !admits(e) })
	slices.SortStableFunc(l.ranked, func(a, b search.Estimate) int { return cmp.Compare(a.Score, b.Score) })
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
	l := &landscape{title: sweep.Title, metric: MetricOf(s.Scale())}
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
		l.axes, swept = append(l.axes, axis{a, figures.ValueAxis(a).Log, !a.Numeric()}), append(swept, a.Name)
	}
	if l.setup = views.New(s.Only(cases, sweep.Variants)).Statements(swept...); incomplete {
		l.setup = append(l.setup, "Only the instances that the method covers, and on which every setting is done and reports this measure, are counted.")
	}
	l.slices = surface{axes: l.axes, heights: map[string]height{}}
	l.planes, l.tried = l.slices, search.Estimates(trials, l.metric)
	for i, e := range l.tried {
		score, exact := e.Mean(l.metric)
		if l.slices.heights[l.key(e.Variant.Params)] = (height{score, !exact}); analysis.IsDefault(e.Variant, sweep.Axes) {
			l.reference = &l.tried[i]
		}
	}
	if !l.rank(func(search.Estimate) bool { return true }) {
		return nil
	}
	return l
}

// instanceRuns returns each setting's record on the i-th seed of a case, or nil if one lacks or none supports it.
func instanceRuns(s *analysis.Study, sweep *analysis.Sweep, c *plan.Case, i int) (runs []*record.Record) {
	for _, v := range sweep.Variants {
		cell := s.Cell(c, v)
		if i >= len(cell) || cell[i] == nil || cell[i].EndedWell() && math.IsNaN(s.Metric.Of(cell[i])) {
			return nil
		}
		runs = append(runs, Checked(c, cell[i]))
	}
	if !slices.ContainsFunc(runs, func(r *record.Record) bool { return r.Status != conic.Unsupported }) {
		return nil
	}
	return runs
}
