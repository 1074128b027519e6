package views

import (
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/catalog"
)

// Departures returns sentences that name each method with a parameter that is not at
// its default, and that the shown variables do not tell.
func (v View) Departures(shown ...string) (sentences []string) {
	var order []string
	users := map[string][]string{}
	for _, g := range v.Project("method") {
		variant, settings := g.Runs[0].Variant, g.departures(shown)
		switch {
		case settings == "":
		case variant.Label != "" && variant.Method.Name != catalog.External:
			sentences = append(sentences, g.Label()+" is "+variant.Method.Title+" with "+settings+".")
		default:
			if users[settings] == nil {
				order = append(order, settings)
			}
			users[settings] = append(users[settings], g.Label())
		}
	}
	for i, settings := range order {
		verb := " use "
		if len(users[settings]) == 1 {
			verb = " uses "
		}
		order[i] = List(users[settings], "and") + verb + settings + "."
	}
	return append(order, sentences...)
}

// departures words those of the runs of one method. Another program's parameters have
// no defaults, so all are stated.
func (v View) departures(shown []string) string {
	variant := v.Runs[0].Variant
	var parts []string
	for _, x := range v.Columns() {
		if x.Role != Parameter || slices.Contains(shown, x.Name) {
			continue
		}
		p, _ := param.Find(variant.Method.Params, x.key)
		swept := slices.ContainsFunc(v.Study.SweepOf(variant).Axes, func(a analysis.Axis) bool { return a.Name == x.key })
		values := v.Values(x.Name)
		if swept && slices.Contains(shown, Setting) || p.Kind == param.List || len(values) == 0 {
			continue
		}
		if len(values) > 1 || values[0] != p.Default || variant.Method.Name == catalog.External {
			parts = append(parts, equation(x.Title, values))
		}
	}
	return strings.Join(parts, ", ")
}
