package runner

import (
	"fmt"
	"maps"
	"math"
	"time"

	"ialbench/algorithms"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/measure"
	"ialbench/internal/param"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/system/platform"
)

// newMethod builds a variant's method.
func newMethod(variant *plan.Variant) (conic.Method, error) {
	if variant.Pin != "" {
		return nil, fmt.Errorf("only version %s of the method can make this run", variant.Pin)
	}
	variant.Fingerprint() // before the program reads its files, so that an edit during the run shows afterwards
	method, err := variant.Method.New(variant.Params)
	external, ok := method.(baselines.External)
	if !ok {
		return method, err
	}
	external.Dir, external.Serve, external.Parameters = variant.Program.Dir, variant.Program.Serve, map[string]string{}
	for _, p := range variant.Method.Params {
		if p.Required {
			external.Parameters[p.Name] = variant.Params[p.Name].String()
		}
	}
	return external, err
}

// describe adds to a record what is known of its run, its instance and this machine.
func (w *work) describe(r *record.Record, run plan.Run, in *instance) {
	r.Key = run.Key()
	r.Set(measure.SetupSeconds, seconds(in.setup))
	r.Build, r.Machine, r.Jobs, r.Finished = platform.Build(), platform.Machine(), w.jobs, time.Now().UTC().Truncate(time.Second)
	if r.Program = run.Variant.Fingerprint(); run.Variant.Method.Own {
		r.Defaults = maps.Clone(run.Variant.Params)
		maps.DeleteFunc(r.Defaults, func(name string, _ param.Value) bool { _, named := r.Key.Params[name]; return named })
	}
	if run.Variant.Method.Postprocesses && math.IsNaN(r.Of(measure.PostprocessingIterations)) && r.Of(measure.Iterations) > 0 {
		r.Set(measure.PostprocessingIterations, 0)
	}
	if in.err != nil {
		return
	}
	r.Warnings = append(r.Warnings, in.warnings...)
	p := in.model.Problem
	if g, affine := p.G.(conic.Affine); affine {
		r.Nonzeros = g.A.Nonzeros()
	}
	if in.planted {
		r.PlantedObjective = new(record.Float(in.model.Objective(p.F.Value(in.model.Planted.X) + p.P.Value(in.model.Planted.X))))
	} else if in.model.Planted != nil {
		r.Warnings = append(r.Warnings, "the planted pair is not optimal, or lacks its multiplier, and is not used")
	}
	if optimum := in.model.Optimum; optimum != nil && !in.planted {
		r.PlantedObjective = new(record.Float(*optimum))
	}
}

// isOptimal reports whether the model plants a pair that passes a tight test.
func isOptimal(model *formats.Model) bool {
	const tolerance = 1e-8
	if model.Planted == nil {
		return false
	}
	residuals, err := model.Problem.Residuals(model.Planted.X, model.Planted.Lambda, conic.Relative)
	return err == nil && residuals.Within(tolerance)
}

// bounds returns what the theorems allow a run, or nil if they do not speak of it.
func bounds(method conic.Method, in *instance, s conic.Settings, r *record.Record) *record.Bounds {
	if !in.planted || s.Budget != (conic.Budget{}) || len(r.OutsideTheory) > 0 || r.Of(measure.CappedSubproblems) > 0 {
		return nil
	}
	var b algorithms.Bounds
	var err error
	// A user's method that embeds one of these is another method.
	switch method := method.(type) {
	case algorithms.Algorithm1:
		b, err = method.Bounds(in.model.Problem, s, in.model.Planted.X, in.model.Planted.Lambda)
	case algorithms.Algorithm2:
		b, err = method.Bounds(in.model.Problem, s, in.model.Planted.X, in.model.Planted.Lambda)
	}
	if err != nil || b.Theorems == "" {
		return nil
	}
	return &record.Bounds{Theorems: b.Theorems, OuterIterations: record.Float(b.OuterIterations), Iterations: record.Float(b.Iterations)}
}
