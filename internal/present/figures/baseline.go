package figures

import (
	"fmt"
	"strings"

	"ialbench/internal/present/views"
)

// findBaselines pairs each run with the baseline's run on the same instance and seed.
// If several settings meet the baseline's conditions, it is the one that agrees with the run.
func (p *projection) findBaselines(all views.View) error {
	for _, c := range p.Baseline {
		if err := all.Check(c.Variable); err == nil && !p.ofMethod(c.Variable) {
			return fmt.Errorf("%s: a baseline is a method or its parameters, and %s is neither", c.Place, c.Variable)
		}
	}
	base, err := p.view.Where(p.Baseline)
	if err != nil { // where may have left the baseline out of the figure
		if base, err = all.Where(p.Baseline); err != nil {
			return err
		}
	}
	for _, c := range p.Baseline {
		base = base.Filter(func(r *views.Run) bool {
			_, has := all.Variable(c.Variable).Of(r)
			return has
		})
	}
	var free []*views.Variable
	for _, name := range base.Leftover() {
		if name == "method" {
			free = append(free, all.Variable(name), all.Variable("label"))
		} else if p.ofMethod(name) {
			free = append(free, all.Variable(name))
		}
	}
	type match struct {
		instance
		setting string
	}
	matchOf := func(r *views.Run) match {
		var setting strings.Builder
		for _, x := range free {
			value, _ := x.Of(r)
			setting.WriteString(value.String() + "\n")
		}
		return match{instanceOf(r), setting.String()}
	}
	candidates := map[match]*views.Run{}
	for _, r := range base.Runs {
		candidates[matchOf(r)] = r
	}
	p.baselines = map[*views.Run]*views.Run{}
	for _, r := range p.view.Runs {
		p.baselines[r] = candidates[matchOf(r)]
	}
	if len(base.Runs) == 0 {
		return fmt.Errorf("%s: no run meets all the conditions of the baseline", p.Baseline[0].Place)
	}
	p.baselineSettings = base.Departures(views.Setting)
	var names []string
	for _, c := range p.Baseline {
		names = append(names, views.Label([]views.Key{base.Key(all.Variable(c.Variable), base.Runs[0])}))
	}
	if p.baselineName = strings.Join(names, ", "); len(base.Variants()) == 1 {
		p.baselineName = all.Study.VariantName(base.Runs[0].Variant)
	}
	return nil
}
