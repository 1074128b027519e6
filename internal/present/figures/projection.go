package figures

import (
	"cmp"
	"fmt"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/present/views"
	"ialbench/internal/run/spec"
)

// A projection is a figure with its defaults filled in, and the runs that it is about.
type projection struct {
	spec.Figure
	view views.View
	// base is zero unless the figure has a baseline.
	base views.Baseline
}

// project checks a figure against the plan.
func (d drawer) project(f spec.Figure) (p projection, err error) {
	p.Figure = f
	p.fillAxes(string(d.Metric))
	if p.view, err = d.all.Where(f.Where); err != nil {
		return p, err
	}
	if err := p.checkVariables(); err != nil {
		return p, fmt.Errorf("%s %q: %w", f.Place, f.Name, err)
	}
	if f.Baseline != nil {
		if p.base, err = p.view.Baseline(f.Baseline, d.all); err != nil {
			return p, err
		}
	}
	p.fillKeys()
	return p, nil
}

func (p *projection) fillAxes(metric string) {
	fill := func(axis *spec.FigureAxis, names ...string) {
		if axis.Variables == nil {
			axis.Variables = names
		}
	}
	switch p.Kind {
	case "heatmap":
		fill(&p.Value, metric)
	case "convergence":
		fill(&p.X, measure.Iterations)
		fill(&p.Y, measure.PrimalResidual, measure.DualResidual)
	case "profile":
		fill(&p.X, metric)
		fill(&p.Y, shareSolved)
	case "box":
		fill(&p.X, views.Setting)
	case "scatter":
		fill(&p.X, ofBaseline)
	}
	fill(&p.Y, metric)
}

func (p *projection) checkVariables() error {
	keys, numbers := slices.Concat(p.Series, p.Panels, p.Split), slices.Concat(p.Y.Variables, p.Value.Variables)
	switch p.Kind {
	case "convergence":
		if err := cmp.Or(p.trace("x", &p.X), p.trace("y", &p.Y)); err != nil {
			return err
		}
		numbers = nil
	case "profile":
		if err := among("y", p.Y.Variables, []string{shareSolved, numberSolved}); err != nil {
			return err
		}
		numbers = p.X.Variables
	case "heatmap":
		keys, numbers = slices.Concat(keys, p.X.Variables, p.Y.Variables), p.Value.Variables
		if len(numbers) > 1 {
			return fmt.Errorf("value takes one variable, since the panels share their colours")
		}
	default:
		keys = append(keys, p.X.Variables...)
	}
	if err := p.view.Check(slices.Concat(keys, numbers)...); err != nil {
		return err
	}
	for _, name := range numbers {
		if x := p.view.Variable(name); p.Kind == "profile" && !x.Cost {
			return fmt.Errorf("a profile needs a cost such as iterations or cpu_seconds for x, and %s is none", name)
		} else if p.isText(name) {
			return fmt.Errorf("%s is not a number", name)
		}
	}
	return nil
}

// trace makes an axis's names those of measures, even where a parameter has one of them.
func (p *projection) trace(key string, axis *spec.FigureAxis) error {
	axis.Variables = slices.Clone(axis.Variables)
	for i, name := range axis.Variables {
		x := p.view.Measured(name)
		if x == nil {
			return cmp.Or(p.view.Check(name), fmt.Errorf("%s is a measure of the run here, such as iterations or residual, not %q", key, name))
		}
		axis.Variables[i] = x.Name
	}
	return nil
}

func among(key string, names, choices []string) error {
	for _, name := range names {
		if !slices.Contains(choices, name) {
			return fmt.Errorf("%s is %s here, not %q", key, views.List(choices, "or"), name)
		}
	}
	return nil
}

func (p *projection) isText(name string) bool {
	x := p.view.Variable(name)
	return slices.ContainsFunc(p.view.Runs, func(r *views.Run) bool {
		value, _ := x.Of(r)
		return value.IsText()
	})
}

// fillKeys gives each method and setting a series of its own, unless the figure says
// what its series are, and each ε a panel.
func (p *projection) fillKeys() {
	settings := func(keys []string) []string {
		return slices.DeleteFunc(p.view.Leftover(keys...), func(name string) bool { return !p.ofMethod(name) })
	}
	x, y := p.X.Variables[0], p.Y.Variables[0]
	switch keys := p.keys(x, y); {
	case p.Kind == "heatmap":
		if p.Panels == nil || slices.Contains(settings(keys), "method") {
			p.Panels = slices.Concat(p.Panels, settings(keys))
		}
	case p.Series == nil && p.Kind == "box" && p.ofMethod(x):
		p.Series = settings(keys)
	case p.Series == nil && !slices.Contains(keys, "method") && !slices.Contains(keys, views.Setting):
		p.Series = slices.Concat([]string{"method"}, settings(append(keys, "method")))
	case p.Series == nil, p.Kind == "profile", p.Kind == "convergence":
		p.Series = slices.Concat(p.Series, settings(keys))
	}
	for _, x := range p.X.Variables {
		for _, y := range p.Y.Variables {
			p.Panels = slices.Concat(p.view.Unpooled(p.keys(x, y)...), p.Panels)
		}
	}
}

func (p *projection) ofMethod(name string) bool { return p.view.Variable(name).OfMethod() }

func (p *projection) namesMethod(keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return p.view.Variable(key).Role == views.Method })
}

// keys returns all that tells one point of the figure from another, on the given axes.
func (p *projection) keys(x, y string) []string {
	return slices.Concat(p.Split, p.Panels, p.Series, p.pointKeys(x, y))
}

// pointKeys returns what tells the points of a series apart. Against a number that runs
// measure, such as nonzeros, a point is an instance, or an ε if there is only one.
func (p *projection) pointKeys(x, y string) []string {
	switch {
	case p.Kind == "heatmap":
		return []string{x, y}
	case p.Kind == "profile" || p.Kind == "convergence":
		return nil
	case p.Kind == "curve" && p.isMeasured(x) && p.hasOneInstance():
		return []string{"epsilon"}
	case p.isMeasured(x):
		return []string{views.Instance}
	}
	return []string{x}
}

// hasOneInstance reports whether each series in each panel is of a single instance.
func (p *projection) hasOneInstance() bool {
	keys := slices.Concat(p.Split, p.Panels, p.Series)
	return len(p.view.Project(keys...)) == len(p.view.Project(append(keys, views.Instance)...))
}

// isMeasured reports whether x is a number that each run has its own value of.
func (p *projection) isMeasured(x string) bool {
	return p.view.Variable(x).Role == views.Result && p.Kind != "box" && !p.isText(x)
}
