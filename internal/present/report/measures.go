package report

import (
	"errors"
	"fmt"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
)

// expectMeasures lets the experiment show its families' measures before any record defines
// them. What a user's method will note cannot be known, so any other name is then admitted too.
func expectMeasures(p *plan.Plan) {
	v := views.New(withoutRecords(p))
	unknown := slices.DeleteFunc(p.Spec.Wants().Shown, func(name string) bool {
		return v.Check(name) == nil || measure.CheckOwn(name) != nil || slices.Contains(notMeasures, name)
	})
	if len(unknown) == 0 {
		return
	}
	declared, complete := p.Measures()
	if p.Expected = declared; complete {
		return
	}
	v = views.New(withoutRecords(p))
	for _, name := range unknown {
		if v.Check(name) != nil && param.Nearest(name, measureNames(v)) == "" { // else it is likely a slip
			p.Expected = append(p.Expected, measure.Definition{Name: name})
		}
	}
}

// notMeasures are the values of cells and the axes of figures that no single run has.
var notMeasures = []string{"solved", "share", "baseline"}

func measureNames(v views.View) (names []string) {
	for _, x := range v.Columns() {
		if x.Measure != "" {
			names = append(names, x.Measure)
		}
	}
	return names
}

func checkMetric(v views.View) error {
	name := v.Study.Spec.Report.Metric
	switch x := v.Measured(name); {
	case x == nil:
		return v.Study.Spec.MetricFault(param.Unknown("measure", name, measureNames(v)))
	case x.Name != name || x.Measure != name:
		return v.Study.Spec.MetricFault(fmt.Errorf("%s names both a parameter and a measure; rename one", x.Measure))
	case name == measure.Objective:
		return v.Study.Spec.MetricFault(errors.New("the lowest objective is often that of the least feasible point; rank by objective_gap"))
	}
	return nil
}

// unmetExpectations names the measures that the experiment shows and no run has.
func unmetExpectations(v views.View) (notes []string) {
	for _, d := range v.Study.Expected {
		if x := v.Measured(d.Name); slices.Contains(v.Study.Spec.Wants().Shown, d.Name) && len(v.Values(x.Name)) == 0 {
			notes = append(notes, fmt.Sprintf("Warning: no run has a value of %s; is it the name of a measure or of a note?", d.Name))
		}
	}
	return notes
}
