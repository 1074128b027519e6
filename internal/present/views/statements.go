package views

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/catalog"
)

// Statements returns the sentences that a caption needs about what the shown variables
// do not tell: the instances with their sizes, the target, every departure from a
// method's defaults, any choice of runs by their results, and what a time or a number
// solved includes.
func (v View) Statements(shown ...string) []string {
	all := slices.Concat(v.instances(shown), v.target(shown), v.Departures(shown...))
	if v.chosen != nil {
		all = append(all, "Only runs with "+List(v.chosen, "and")+" are counted.")
	}
	if slices.Contains(shown, ObjectiveGap) {
		all = append(all, v.GapStatement())
	}
	return append(all, v.inclusions(shown)...)
}

// inclusions says what the shown results hold that a reader would not expect.
func (v View) inclusions(shown []string) (sentences []string) {
	if slices.Contains(shown, "cpu_seconds") || slices.Contains(shown, "wall_seconds") {
		var programs []string
		for _, r := range v.Filter(func(r *Run) bool { return r.Record != nil && r.Variant.Method.Name == catalog.External }).Runs {
			if title := v.Study.SweepOf(r.Variant).Title; !slices.Contains(programs, title) {
				programs = append(programs, title)
			}
		}
		if programs != nil {
			sentences = append(sentences, "The time of "+List(programs, "and")+" is the whole program's, with its start-up and its reading of the problem.")
		}
	}
	if slices.Contains(shown, "solved") {
		if proofs := v.Count(func(r *Run) bool { return r.Solved() && r.Record.Status != conic.Solved }); proofs > 0 {
			sentences = append(sentences, fmt.Sprintf("A proof of infeasibility or unboundedness counts as solved, in %d of the runs.", proofs))
		}
	}
	return sentences
}

// Pooled words what is averaged over by a projection onto the keys, as in "3 seeds and
// 2 values of m". It is empty if nothing is.
func (v View) Pooled(keys ...string) string {
	var parts []string
	groups := v.Project(keys...)
	for _, name := range v.Leftover(keys...) {
		least, most := math.MaxInt, 0
		for _, g := range groups {
			count := len(slices.DeleteFunc(g.Project(name), func(part Group) bool { return part.Keys[0].Absent }))
			if most = max(most, count); count > 0 {
				least = min(least, count)
			}
		}
		noun := map[string]string{"seed": "seeds", "file": "files", "family": "families", "method": "methods"}[name]
		if noun == "" {
			noun = "values of " + symbol(name)
		}
		if noun = fmt.Sprintf("%d %s", most, noun); least < most {
			noun = fmt.Sprintf("%d to %s", least, noun)
		}
		parts = append(parts, noun)
	}
	return List(parts, "and")
}

// List joins words as in "a, b and c".
func List(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}

// symbol is how a sentence writes a parameter.
func symbol(name string) string {
	if name == "n" || name == "m" {
		return "$" + name + "$"
	}
	return analysis.Symbol(name)
}

// equation words the values of a variable, as in "m ∈ {20, 30, 50}".
func equation(title string, values []param.Value) string {
	const most = 5
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = analysis.Show(value)
	}
	if len(values) > most {
		return fmt.Sprintf("%d values of %s from %s to %s", len(values), title, texts[0], texts[len(texts)-1])
	}
	if len(values) > 1 {
		return title + " ∈ {" + strings.Join(texts, ", ") + "}"
	}
	return title + " = " + texts[0]
}

// instances states each family's sizes, and its other parameters that are not at
// their defaults.
func (v View) instances(shown []string) (sentences []string) {
	named := slices.Contains(shown, Instance)
	var families []string
	for _, g := range v.Project("family") {
		family, parts := g.Runs[0].Case.Family, g.fileSizes(shown)
		for _, p := range family.Params {
			values := g.Values(p.Name)
			isSize := p.Kind == param.Integer && p.Default.Number > 0 || p.Name == "density"
			told := slices.Contains(shown, p.Name) || named && v.Study.Varies(p.Name)
			if !told && p.Kind != param.List && len(values) > 0 && (isSize || len(values) > 1 || values[0] != p.Default) {
				parts = append(parts, equation(symbol(p.Name), values))
			}
		}
		name := family.Name
		if files := g.Values("file"); len(files) == 1 {
			name = analysis.Show(files[0])
		} else if len(files) > 1 {
			name = fmt.Sprintf("%d files", len(files))
		}
		if parts != nil {
			families = append(families, name+" with "+strings.Join(parts, ", "))
		} else if !named && !slices.Contains(shown, "family") && !slices.Contains(shown, "file") {
			families = append(families, name)
		}
	}
	if families == nil {
		return nil
	}
	return []string{"Instances: " + strings.Join(families, "; ") + "."}
}

// fileSizes words the sizes of files, as in "32 to 760 variables".
func (v View) fileSizes(shown []string) (parts []string) {
	for _, name := range []string{"variables", "constraints"} {
		switch values := v.Values(name); {
		case slices.Contains(shown, name) || len(values) == 0:
		case len(values) > 1:
			parts = append(parts, fmt.Sprintf("%v to %v %s", values[0], values[len(values)-1], name))
		case values[0].Number == 1:
			parts = append(parts, "1 "+strings.TrimSuffix(name, "s"))
		default:
			parts = append(parts, fmt.Sprintf("%v %s", values[0], name))
		}
	}
	return parts
}

func (v View) target(shown []string) []string {
	var parts []string
	for _, name := range analysis.TargetKeys {
		values := v.Values(name)
		if !slices.Contains(shown, name) && len(values) > 0 && values[len(values)-1] != (param.Value{}) {
			parts = append(parts, equation(symbol(name), values)+map[string]string{"time_limit": "s"}[name])
		}
	}
	if parts == nil {
		return nil
	}
	return []string{"Target: " + strings.Join(parts, ", ") + "."}
}
