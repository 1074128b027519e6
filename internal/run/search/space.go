package search

import (
	"maps"
	"math"
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/spec"
)

// Space is the settings that a [[methods]] table allows, as a unit cube.
type Space struct {
	// Default has each searched parameter at its default, which may lie outside.
	Default      *plan.Variant
	Dimensions   []Dimension
	InsideTheory bool
}

// Dimension is a searched parameter, over a list of values or else over a range.
type Dimension struct {
	Name   string
	Values []param.Value // in increasing order
	spec.Range
	whole bool
}

// Spaces returns the space of each [[methods]] table. One that allows a single
// setting has no dimensions.
func Spaces(s *spec.Spec) []Space {
	spaces := make([]Space, len(s.Searched))
	for i, searched := range s.Searched {
		entry := s.Methods[i]
		space := Space{Default: &plan.Variant{Method: entry.Method, Label: entry.Label, Params: param.Set{}}, InsideTheory: searched.InsideTheory}
		for _, p := range entry.Params {
			values := entry.Grid.Values(p)
			space.Default.Params[p.Name] = values[0]
			if r, ranged := searched.Ranges[p.Name]; ranged {
				space.Dimensions = append(space.Dimensions, Dimension{Name: p.Name, Range: r, whole: p.Kind == param.Integer})
			} else if len(values) > 1 {
				space.Dimensions = append(space.Dimensions, Dimension{Name: p.Name, Values: slices.SortedFunc(slices.Values(values), param.Value.Compare)})
				if _, err := p.Check(p.Default); err == nil && entry.Name != catalog.External {
					space.Default.Params[p.Name] = p.Default
				}
			}
		}
		spaces[i] = space
	}
	return spaces
}

// Unordered reports whether the dimension is a choice among words.
func (d Dimension) Unordered() bool { return d.Values != nil && d.Values[len(d.Values)-1].IsText() }

// Value returns the value at a position from 0 to 1. One from a range has few
// digits, so that it can be quoted exactly.
func (d Dimension) Value(position float64) param.Value {
	const steps = 300 // at least, over a range
	switch {
	case d.Values != nil:
		return d.Values[min(max(int(position*float64(len(d.Values))), 0), len(d.Values)-1)]
	case position <= 0:
		return param.Number(d.From)
	case position >= 1:
		return param.Number(d.To)
	}
	v, step := d.From+float64(position*(d.To-d.From)), (d.To-d.From)/steps
	if d.Log {
		width := math.Log(d.To) - math.Log(d.From)
		v = math.Exp(math.Log(d.From) + float64(position*width))
		step = v * min(width/steps, 0.1)
	}
	if step = math.Pow(10, math.Floor(math.Log10(step))); d.whole {
		step = max(step, 1)
	}
	return param.Number(min(max(record.Round(math.Round(v/step)*step, 15), d.From), d.To))
}

// Position is the inverse of Value. It reports whether the dimension has the value.
func (d Dimension) Position(v param.Value) (float64, bool) {
	if d.Values != nil {
		i, found := slices.BinarySearchFunc(d.Values, v, param.Value.Compare)
		return (float64(i) + 0.5) / float64(len(d.Values)), found
	}
	within := d.From <= v.Number && v.Number <= d.To
	if d.Log {
		return (math.Log(v.Number) - math.Log(d.From)) / (math.Log(d.To) - math.Log(d.From)), within
	}
	return (v.Number - d.From) / (d.To - d.From), within
}

// Bound returns the end of the dimension that a value lies at or next to, if any.
func (d Dimension) Bound(v param.Value) (end param.Value, near bool) {
	const margin = 0.02
	position, within := d.Position(v)
	end = d.Value(math.Round(position))
	return end, within && !d.Unordered() && (v == end || min(position, 1-position) <= margin)
}

// Point returns where a setting lies in the cube, or nil if it is outside.
func (s Space) Point(params param.Set) []float64 {
	point := make([]float64, len(s.Dimensions))
	for i, d := range s.Dimensions {
		var within bool
		if point[i], within = d.Position(params[d.Name]); !within {
			return nil
		}
	}
	return point
}

// Searched returns the part of a setting that the space varies.
func (s Space) Searched(params param.Set) param.Set {
	searched := param.Set{}
	for _, d := range s.Dimensions {
		searched[d.Name] = params[d.Name]
	}
	return searched
}

func (s Space) trialAt(point []float64) *Trial {
	variant := *s.Default
	variant.Params = maps.Clone(variant.Params)
	for i, d := range s.Dimensions {
		variant.Params[d.Name] = d.Value(point[i])
	}
	return &Trial{Variant: &variant, point: s.Point(variant.Params)}
}
