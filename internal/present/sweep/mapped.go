package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/present/figures"
	"ialbench/internal/run/search"
)

// searchLandscape is nil if no setting has a result on every instance.
func searchLandscape(title string, words analysis.Words, metric search.Metric, found *search.Result) *landscape {
	l := &landscape{title: title, metric: metric, found: found, tried: search.Estimates(found.Trials, metric)}
	l.reference = &l.tried[0]
	if !l.rank(func(e search.Estimate) bool { return !found.InsideTheory || !e.OutsideTheory() }) {
		return nil
	}
	for _, d := range found.Dimensions {
		l.axes = append(l.axes, axis{Axis: words.Axis(d.Name, nil)})
	}
	// A race keeps the incumbent in a tie, and the cuts go through that one.
	if i := slices.IndexFunc(l.ranked, func(e search.Estimate) bool { return e.Trial == found.Winner }); i >= 0 {
		l.best = l.ranked[i]
		l.ranked = slices.Insert(slices.Delete(l.ranked, i, i+1), 0, l.best)
	}
	if found.Map != nil {
		l.slices = l.surfaceOf(words, found.Map.Slices, found.Map.SliceInstances)
		l.planes = l.surfaceOf(words, found.Map.Planes, found.Map.PlaneInstances)
	}
	return l
}

func (l *landscape) surfaceOf(words analysis.Words, cuts []search.Cut, instances []int) surface {
	s := surface{heights: map[string]height{}, where: describeInstances(l.found.Instances, instances)}
	for _, c := range cuts {
		for i, d := range c.Dimensions {
			if !slices.ContainsFunc(s.axes, func(a axis) bool { return a.Name == d.Name }) {
				s.axes = append(s.axes, searchAxis(words, d, c.Levels[i]))
			}
		}
		for _, t := range c.Cells {
			if t.Records[instances[0]] == nil {
				s.gaps = true
				continue
			}
			score, exact := t.MeanOn(instances, l.metric)
			s.heights[l.key(t.Variant.Params)] = height{score, !exact}
		}
	}
	return s
}

// searchAxis spaces the levels evenly if neither a linear nor a logarithmic axis is the search's scale.
func searchAxis(words analysis.Words, d search.Dimension, levels []param.Value) axis {
	a := axis{Axis: words.Axis(d.Name, levels), log: d.Log}
	a.even = !a.Numeric() || d.Log && (d.Origin != 0 || levels[0].Number <= 0)
	if d.Values != nil && !a.even {
		a.log = figures.ValueAxis(a.Axis).Log
	}
	return a
}

// describeInstances names some of a search's instances, by their seeds if those tell.
func describeInstances(all []search.Instance, some []int) string {
	if len(some) == len(all) {
		return fmt.Sprintf("all %d instances of the search", len(all))
	}
	var seeds []string
	for _, i := range some {
		if seed := fmt.Sprint(all[i].Seed); !slices.Contains(seeds, seed) {
			seeds = append(seeds, seed)
		}
	}
	text := fmt.Sprintf("%d of the search's %d instances", len(some), len(all))
	for i, in := range all {
		if slices.Contains(seeds, fmt.Sprint(in.Seed)) != slices.Contains(some, i) {
			return text + ", which map.csv names"
		}
	}
	if len(seeds) == 1 {
		return text + ", those of seed " + seeds[0]
	}
	return text + ", those of seeds " + strings.Join(seeds, ", ")
}

// measuredNote says what lies behind the values of a search's slices or planes.
func (l *landscape) measuredNote(s surface) string {
	note := "Each value is the mean of runs on " + s.where + "."
	if l.metric.IsCost() {
		note += fmt.Sprintf(" A run ends at about %d times the winner's cost.", search.MapCap)
	}
	switch {
	case s.gaps && l.found.InsideTheory:
		note += " What is blank is outside the theorems, or beyond tune.map_budget."
	case s.gaps:
		note += " What is blank is beyond tune.map_budget."
	}
	return note
}

// nearOnSlice lists the stretches of a slice in which every level is nearly as good as the winner.
func (l *landscape) nearOnSlice(a axis) string {
	threshold := l.threshold(l.slices)
	var stretches [][]param.Value
	open := false
	for _, v := range a.Values {
		h := l.at(l.slices, param.Set{a.Name: v})
		near := !h.censored && h.score <= threshold
		if near && open && a.Numeric() {
			stretches[len(stretches)-1] = append(stretches[len(stretches)-1], v)
		} else if near {
			stretches = append(stretches, []param.Value{v})
		}
		open = near
	}
	var texts []string
	for _, values := range stretches {
		texts = append(texts, a.span(values))
	}
	return strings.Join(texts, ", ")
}

// betterOnSlices warns of the best level that is clearly ahead of the winner.
func (l *landscape) betterOnSlices() []string {
	const clearly = 0.1
	winner := l.at(l.slices, nil).score
	least, setting := l.metric.Score(l.worsened(l.metric.Value(winner), -clearly)), ""
	for _, a := range l.slices.axes {
		for _, v := range a.Values {
			if h := l.at(l.slices, param.Set{a.Name: v}); !h.censored && h.score < least {
				least, setting = h.score, a.Symbol()+" = "+a.Show(v)
			}
		}
	}
	if setting == "" || math.IsNaN(winner) {
		return nil
	}
	return []string{fmt.Sprintf("Warning: %s: on the instances of the slices, %s gives %s and the winner %s. That may be chance, or the search may need more trials.",
		l.title, setting, l.show(least), l.show(winner))}
}
