package runner

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/measure"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/run/record"
	"ialbench/internal/system/shield"
)

// mostNotes keeps a record small if a method makes up names without end.
const mostNotes = 32

// A notebook collects the measures that neither the judge nor the clock gives: the family's,
// and those that the method notes.
type notebook struct {
	job
	notes    []string
	warnings []string
}

func (b *notebook) warn(err error) {
	if text := err.Error(); !slices.Contains(b.warnings, text) && len(b.warnings) < mostNotes {
		b.warnings = append(b.warnings, text)
	}
}

// rate adds the family's measures of a pair, which may be missing.
func (b *notebook) rate(into measure.Values, x, lambda []float64) {
	if !b.isPair(x, lambda) {
		return
	}
	for _, own := range b.own {
		err := shield.Call(func() error {
			into[own.Name] = own.Of(x, lambda)
			return nil
		})
		if err != nil {
			b.warn(fmt.Errorf("the measure %s is blank: %w", own.Name, err))
		}
	}
}

func (b *notebook) isPair(x, lambda []float64) bool {
	m, n := b.model.Problem.G.Dims()
	return len(x) == n && len(lambda) == m && kernel.Norm(x)+kernel.Norm(lambda) < math.Inf(1)
}

// copyNotes adds a method's own numbers. Of the harness's names it takes only those that are
// allowed, so that no method overwrites what was measured of it.
func (b *notebook) copyNotes(into measure.Values, notes map[string]float64, allowed []string) {
	for _, name := range slices.Sorted(maps.Keys(notes)) {
		if err := b.admit(name); err == nil || slices.Contains(allowed, name) {
			into[name] = notes[name]
		} else {
			b.warn(fmt.Errorf("a number of the method's is dropped: %w", err))
		}
	}
}

func (b *notebook) admit(name string) error {
	if slices.Contains(b.notes, name) {
		return nil
	}
	if err := measure.CheckOwn(name); err != nil {
		return err
	}
	if slices.ContainsFunc(b.own, func(own measure.Own) bool { return own.Name == name }) {
		return fmt.Errorf("%q is the name of a measure of the family", name)
	}
	if len(b.notes) == mostNotes {
		return fmt.Errorf("it notes more than the limit of %d", mostNotes)
	}
	b.notes = append(b.notes, name)
	return nil
}

// selfReported returns the harness's measures that a method may give itself. Only another
// program may, since nothing of it can be observed.
func selfReported(result conic.Result) []string {
	if result.Timing == nil && result.Account == nil {
		return nil
	}
	return append([]string{measure.Rho, measure.Eta}, measure.Oracles...)
}

// complete adds the counts, the notes and the family's measures to a judged record.
func (b *notebook) complete(r *record.Record, result conic.Result, meter *counting.Meter) {
	if r.Status == conic.Unsupported {
		return
	}
	values := measure.Values{}
	meter.Read(values)
	b.copyNotes(values, result.Measures, selfReported(result))
	if !slices.Contains([]conic.Status{conic.Failed, conic.Infeasible, conic.Unbounded}, r.Status) {
		b.rate(values, result.X, result.Lambda)
	}
	for name, v := range values {
		r.Set(name, v)
	}
	for _, own := range b.own {
		if _, standard := measure.Define(own.Name); !standard {
			r.Declared = append(r.Declared, own.Definition)
		}
	}
}
