package runner

import (
	"context"
	"time"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/run/record"
	"ialbench/internal/system/cputime"
	"ialbench/internal/system/memory"
	"ialbench/internal/system/shield"
)

// measure runs a method on a model, times it and has it judged. A panic becomes the
// status failed. The record lacks its key and its provenance.
func measure(ctx context.Context, method conic.Method, model *formats.Model, s conic.Settings) (*record.Record, conic.Result) {
	var result conic.Result
	var trace tracer
	var aside conic.Timing // the time of sampling, which is not the method's
	began, watch := time.Now(), startWatch(ctx)
	now := func() conic.Timing {
		return conic.Timing{CPU: watch.Elapsed() - aside.CPU, Wall: time.Since(began) - aside.Wall}
	}
	observer := s.Observer
	s.Observer = func(p conic.Progress) {
		trace.add(conic.TracePoint{Iterations: p.Iterations, Seconds: now().CPU.Seconds(), Residuals: p.Residuals})
		if observer != nil {
			observer(p)
		}
	}
	s.Sampler = func(sample func() conic.Progress) {
		before, p := now(), sample()
		trace.add(conic.TracePoint{Iterations: p.Iterations, Seconds: before.CPU.Seconds(), Residuals: p.Residuals})
		after := now()
		aside = conic.Timing{CPU: aside.CPU + after.CPU - before.CPU, Wall: aside.Wall + after.Wall - before.Wall}
	}
	err := shield.Call(func() (err error) {
		result, err = method.Solve(ctx, model.Problem, s)
		return err
	})
	timing := now()
	if watch.Stop(); result.Timing != nil {
		timing = *result.Timing
	}
	r, result := examined(model, s, result, err)
	if account := result.Account; account != nil {
		r.ReportedSeconds, r.ReportedTrace = record.Round(account.Seconds, 6), account.Trace != nil
		for _, p := range account.Trace {
			trace.add(p)
		}
	}
	if r.Guesses = result.Guesses; result.PostprocessingIterations > 0 {
		r.PostprocessingIterations = new(result.PostprocessingIterations)
	}
	r.CPUSeconds, r.WallSeconds, r.Trace = seconds(timing.CPU), seconds(timing.Wall), trace.columns(model)
	return r, result
}

func seconds(d time.Duration) float64 { return record.Round(d.Seconds(), 6) }

// Prepare does the work that all runs on a problem share, so that the first of them
// is not charged for it, and returns its CPU time. It refuses a problem that a run has
// too little memory for.
func Prepare(p *conic.Problem) (time.Duration, error) {
	watch := cputime.Start()
	err := shield.Call(func() error {
		if err := p.Validate(); err != nil {
			return err
		}
		if err := memory.Check(footprint(p)); err != nil {
			return err
		}
		_, radius := p.P.Extent()
		p.F.Smoothness()
		p.G.Constants(radius)
		return nil
	})
	return watch.Stop(), err
}
