package analysis

import (
	"slices"

	"ialbench/internal/param"
	"ialbench/internal/run/plan"
)

// Rung is a step from the paper as printed, with all the settings up to its own.
type Rung struct {
	// Setting is what it adds, as "key = value"; empty for the first.
	Setting string
	// Ratios are those of the methods that the setting touches, by name.
	Ratios map[string]MeanRatio
}

// A departure is a variant on the rows of one scaling, with what it changes from the paper.
type departure struct {
	part     *Comparison
	variant  *plan.Variant
	settings []string
}

// Ladder arranges the comparison so that each step adds one setting to all before it, in
// the order in which they first appear. It is nil if the runs do not form such a chain
// from the paper's own settings.
func (c *Comparison) Ladder() (rungs []Rung) {
	const fewestSettings = 2
	var order []string
	pending := c.departures()
	for _, d := range pending {
		for _, setting := range d.settings {
			if !slices.Contains(order, setting) {
				order = append(order, setting)
			}
		}
	}
	reached := map[string]int{} // how many settings each method has so far
	for step, setting := range append([]string{""}, order...) {
		rung := Rung{setting, map[string]MeanRatio{}}
		pending = slices.DeleteFunc(pending, func(d departure) bool {
			name := d.variant.Method.Name
			_, started := reached[name]
			// A method's settings come in the ladder's order, so the last one places it.
			next := step == 0 && d.settings == nil && !started ||
				started && len(d.settings) == reached[name]+1 && lastOf(d.settings, order) == step-1
			if next {
				reached[name], rung.Ratios[name] = len(d.settings), d.part.MeanRatio(d.variant, Iterations)
			}
			return next
		})
		rungs = append(rungs, rung)
	}
	if len(pending) > 0 || len(order) < fewestSettings {
		return nil
	}
	return rungs
}

func lastOf(settings, order []string) (last int) {
	for _, setting := range settings {
		last = max(last, slices.Index(order, setting))
	}
	return last
}

func (c *Comparison) departures() (all []departure) {
	for _, part := range c.ByScale() {
		for _, v := range c.Columns {
			if !part.HasRuns(v) {
				continue
			}
			d := departure{part: part, variant: v}
			if scale := part.Rows[0].Params["scale"]; scale != param.Text("none") {
				d.settings = []string{"scale = " + scale.Text}
			}
			for _, p := range v.Method.Params {
				if v.Params[p.Name] != p.Default {
					d.settings = append(d.settings, p.Name+" = "+v.Params[p.Name].String())
				}
			}
			all = append(all, d)
		}
	}
	return all
}
