package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"ialbench/experiments"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/slurm"
)

func (c *runCommand) sbatchOptions() []string { return c.flags.Args()[1:] }

// shardCount is --tasks, within the number of runs and the cluster's limit on an array.
func (c *runCommand) shardCount(ctx context.Context, runs int) (int, error) {
	wanted := min(c.tasks, runs)
	most, err := slurm.MostTasks(ctx, c.sbatchOptions())
	if err == nil && most < wanted {
		fmt.Fprintf(c.log, "The cluster allows an array %d tasks, so the runs are split into that many, not %d.\n", most, wanted)
	}
	return min(wanted, most), err
}

// submit sends the shards that have a missing run to Slurm.
func (c *runCommand) submit(ctx context.Context, name string, e experiment, missing []plan.Run) (err error) {
	// A job may start in another folder.
	if c.dir, err = filepath.Abs(c.dir); err != nil {
		return err
	}
	if _, builtIn := experiments.Source(name); !builtIn {
		if name, err = filepath.Abs(e.Spec.Origin); err != nil {
			return err
		}
	}
	dir, err := filepath.Abs(filepath.Join(e.dirs.Results, "slurm"))
	if err != nil {
		return err
	}
	if array, active, err := slurm.Active(ctx, dir); err != nil {
		return err
	} else if active {
		fmt.Fprintf(c.log, "Job array %v is still queued or running, so nothing was submitted. Run this again once it has ended.\n", array)
		return nil
	}
	shards, err := c.shardCount(ctx, len(e.Distinct()))
	if err != nil {
		return err
	}
	job := slurm.Submission{
		Dir: dir, Name: e.Spec.Name, Run: c.resumeWords(name), Report: append(c.words("report", name), "--plain"),
		Shards: shards, Options: c.sbatchOptions(),
	}
	if c.jobs == 0 { // a task need not be confined to the cores that it asked for
		job.Run = append(job.Run, "--jobs", "1")
	}
	wanted := map[string]bool{}
	for _, run := range missing {
		wanted[run.ID] = true
	}
	for i, shard := range e.Shards(job.Shards) {
		if slices.ContainsFunc(shard, func(run plan.Run) bool { return wanted[run.ID] }) {
			job.Tasks = append(job.Tasks, i+1)
		}
	}
	array, report, err := job.Submit(ctx)
	if array.ID != "" {
		fmt.Fprintf(c.out, "Submitted job array %v, with %d of %d tasks. Logs go to %s.\n", array, len(job.Tasks), job.Shards, dir)
	}
	if report.ID != "" {
		fmt.Fprintf(c.out, "Job %v writes the report when the array ends.\n", report)
	}
	return err
}
