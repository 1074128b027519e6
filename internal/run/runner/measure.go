package runner

import (
	"context"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/run/record"
	"ialbench/internal/system/cputime"
)

// measure runs a method on a model, times it and has it judged. A panic becomes the
// status failed. The record lacks its key and its provenance.
func measure(ctx context.Context, method conic.Method, model *formats.Model, s conic.Settings) (*record.Record, conic.Result) {
	var result conic.Result
	var trace tracer
	began, watch := time.Now(), cputime.Start()
	observer := s.Observer
	s.Observer = func(p conic.Progress) {
		trace.add(tracePoint{p, watch.Elapsed()})
		if observer != nil {
			observer(p)
		}
	}
	err := shield(func() (err error) {
		result, err = method.Solve(ctx, model.Problem, s)
		return err
	})
	timing := conic.Timing{CPU: watch.Stop(), Wall: time.Since(began)}
	if result.Timing != nil {
		timing = *result.Timing
	}
	r := judged(model, s, result, err)
	r.CPUSeconds, r.WallSeconds, r.Trace = seconds(timing.CPU), seconds(timing.Wall), trace.columns()
	return r, result
}

func seconds(d time.Duration) float64 { return record.Round(d.Seconds(), 6) }

// shield turns a panic into an error that says where it happened.
func shield(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			_, below, _ := strings.Cut(string(debug.Stack()), "\npanic(")
			frames := strings.Split(below+"\n\n", "\n")
			function := frames[2][:max(0, strings.LastIndex(frames[2], "("))]
			err = fmt.Errorf("panic in %s: %v", function, cause)
		}
	}()
	return work()
}

// Prepare does the work that all runs on a problem share, so that the first of them
// is not charged for it, and returns its CPU time.
func Prepare(p *conic.Problem) (time.Duration, error) {
	watch := cputime.Start()
	err := shield(func() error {
		if err := p.Validate(); err != nil {
			return err
		}
		_, radius := p.P.Extent()
		p.F.Smoothness()
		p.G.Constants(radius)
		return nil
	})
	return watch.Stop(), err
}
