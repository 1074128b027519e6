// Package runner carries out the runs of a plan that have no record yet.
package runner

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/run/store"
	"ialbench/internal/system/platform"
)

// Runner works on one store.
type Runner struct {
	store    *store.Store
	programs programs
}

// New returns a runner whose external programs start in dir.
func New(records *store.Store, dir string) *Runner {
	return &Runner{records, programs{dir: dir, known: map[*plan.Variant]string{}}}
}

// Survey is what a store holds of some runs.
type Survey struct {
	// Missing runs have no record, or one that is damaged, failed or outdated.
	Missing []plan.Run
	// Reused counts the others by the build that made them.
	Reused map[record.Build]int
	// Damaged has an error for each record that could not be read.
	Damaged []error
}

// Survey sorts runs into the done and the missing.
func (r *Runner) Survey(ctx context.Context, runs []plan.Run) (Survey, error) {
	survey := Survey{Reused: map[record.Build]int{}}
	for _, run := range runs {
		if err := ctx.Err(); err != nil {
			return survey, err
		}
		stored, err := r.store.Load(run.ID)
		if errors.Is(err, store.ErrDamaged) {
			survey.Damaged = append(survey.Damaged, err)
		} else if err != nil {
			return survey, err
		}
		if r.stands(run, stored) {
			survey.Reused[stored.Build]++
		} else {
			survey.Missing = append(survey.Missing, run)
		}
	}
	return survey, nil
}

// stands reports whether a record can be used as it is.
func (r *Runner) stands(run plan.Run, stored *record.Record) bool {
	if stored == nil || stored.Status == conic.Failed {
		return false
	}
	program := r.programs.fingerprint(run.Variant)
	return program == "" || program == stored.Program
}

// Watcher is told of runs as they start and end, from several goroutines.
type Watcher interface {
	Started(plan.Run)
	Finished(plan.Run, *record.Record)
}

// Run carries out the runs in order, jobs at a time, and stores each as it ends. A
// run that fails does not stop the others. A record that cannot be stored does, once
// the runs under way have ended. After a cancellation it returns within a moment,
// even if a method ignores its context.
func (r *Runner) Run(ctx context.Context, runs []plan.Run, jobs int, watcher Watcher) error {
	w := &work{Runner: r, jobs: jobs, watcher: watcher, instances: newInstances(runs), crew: newCrew(jobs), queue: runs}
	var workers sync.WaitGroup
	for range jobs {
		workers.Go(func() {
			for w.step(ctx) {
				continue
			}
			w.crew.retire(jobs <= runtime.GOMAXPROCS(0))
		})
	}
	done := make(chan struct{})
	go func() {
		workers.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(300 * time.Millisecond):
		}
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	return errors.Join(append(w.errs, ctx.Err())...)
}

type work struct {
	*Runner
	jobs      int
	watcher   Watcher
	instances *instances
	crew      *crew

	mu    sync.Mutex
	queue []plan.Run
	// contested runs were claimed by another process, and are waited for at the end.
	contested []plan.Run
	errs      []error
}

func (w *work) next() (run plan.Run, contested, ok bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	from := &w.queue
	if contested = len(w.queue) == 0; contested {
		from = &w.contested
	}
	if len(*from) == 0 || len(w.errs) > 0 {
		return run, false, false
	}
	run, *from = (*from)[0], (*from)[1:]
	return run, contested, true
}

// step deals with one run, and reports whether there may be more.
func (w *work) step(ctx context.Context) bool {
	run, contested, ok := w.next()
	if !ok || ctx.Err() != nil {
		return false
	}
	release, claimed := w.store.Claim(ctx, run.ID, contested)
	var err error
	if claimed {
		err = w.complete(ctx, run)
		release()
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if !claimed {
		w.contested = append(w.contested, run)
	}
	if err != nil {
		w.errs = append(w.errs, err)
	}
	return true
}

func (w *work) complete(ctx context.Context, run plan.Run) error {
	w.watcher.Started(run)
	if stored, _ := w.store.Load(run.ID); w.stands(run, stored) { // by another process, meanwhile
		w.watcher.Finished(run, stored)
		return nil
	}
	in := w.instances.acquire(run)
	defer w.instances.release(in)
	method, err := newMethod(run.Variant, w.programs.dir)
	var r *record.Record
	if err = errors.Join(in.err, err); err != nil {
		r = judged(nil, conic.Settings{}, conic.Result{}, err)
	} else {
		r, _ = w.crew.measure(ctx, method, in.model, run.Case.Settings())
	}
	if ctx.Err() != nil && !r.Answered() {
		return nil // cut short, so not a result
	}
	r.Key, r.Program, r.SetupSeconds = run.Key(), w.programs.fingerprint(run.Variant), seconds(in.setup)
	r.Build, r.Machine, r.Jobs, r.Finished = platform.Build(), platform.Machine(), w.jobs, time.Now().UTC().Truncate(time.Second)
	if err := w.store.Save(r); err != nil {
		return err
	}
	w.watcher.Finished(run, r)
	return nil
}

// Alone makes a single run, on up to the given number of threads, and has it judged.
// The record lacks its key and its provenance.
func Alone(ctx context.Context, method conic.Method, model *formats.Model, s conic.Settings, threads int) (*record.Record, conic.Result) {
	c := newCrew(threads)
	for range threads - 1 {
		go c.retire(true)
	}
	defer c.retire(false)
	return c.measure(ctx, method, model, s)
}
