// Package slurm submits an experiment's shards as a job array, and its report as a
// job that follows the array.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ialbench/internal/system/atomicfile"
	"ialbench/internal/system/platform"
	"ialbench/internal/system/process"
)

// Submission is an experiment to run on a cluster.
type Submission struct {
	// Dir takes the scripts, the logs and a copy of this program. It is absolute.
	Dir, Name string
	// Run and Report are the arguments of the two commands, without --shard.
	Run, Report []string
	// Tasks are the shards to submit, counted from 1, out of Shards.
	Tasks  []int
	Shards int
	// Options are the user's own for sbatch.
	Options []string
}

// Submit returns the array and the report's job, either of which is zero if it was
// not submitted.
func (s Submission) Submit(ctx context.Context) (array, report Job, err error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return array, report, errors.New("--slurm needs the program sbatch on PATH")
	}
	program, err := s.installProgram()
	if err != nil {
		return array, report, err
	}
	indices, prelude := s.array()
	run := prelude + execLine(program, s.Run) + fmt.Sprintf(` --shard "$shard/%d"`, s.Shards)
	if array, err = s.sbatch(ctx, "run", run, "%A_%a", "--array="+indices+s.throttle()); err != nil {
		return array, report, err
	}
	if err := array.save(s.Dir); err != nil {
		return array, report, err
	}
	// Of several clusters sbatch picks one, and a dependency holds only there.
	follow := append(onCluster(array.Cluster), "--dependency=afterany:"+array.ID)
	report, err = s.sbatch(ctx, "report", execLine(program, s.Report), "%j", follow...)
	return array, report, err
}

// throttle is the limit on simultaneous tasks, which the user gives as --array=%N.
func (s Submission) throttle() string {
	for _, option := range s.Options {
		if limit, ok := strings.CutPrefix(option, "--array=%"); ok {
			return "%" + limit
		}
	}
	return ""
}

// quiet matches sbatch's --quiet, also abbreviated or among other letters that take no value.
var quiet = regexp.MustCompile(`^(--qu(i|ie|iet)?$|-[HOsvW]*Q)`)

// CheckOptions refuses an option that would choose other tasks, or hide the array's ID.
func CheckOptions(options []string) error {
	for _, option := range options {
		if quiet.MatchString(option) {
			return fmt.Errorf("%s: sbatch would not print the array's ID, which is needed to follow it; leave the option out", option)
		}
		if strings.HasPrefix(option, "-a") || strings.HasPrefix(option, "--array") && !strings.HasPrefix(option, "--array=%") {
			return fmt.Errorf("%s: the array is chosen by --tasks; only --array=%%N, a limit on simultaneous tasks, can be passed on", option)
		}
	}
	return nil
}

// installProgram copies this program beside the scripts, so that the jobs run this
// very build, even one that go run is about to delete.
func (s Submission) installProgram() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	source, err := os.Open(self)
	if err != nil {
		return "", err
	}
	defer source.Close()
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return "", err
	}
	path := filepath.Join(s.Dir, "bench-"+platform.Build().ID)
	if err := atomicfile.Write(path, true, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	}); err != nil {
		return "", err
	}
	return path, os.Chmod(path, 0o755)
}

// sbatch puts the user's options after the defaults, which they may override, and
// before those that the job cannot do without.
func (s Submission) sbatch(ctx context.Context, stage, commands, logName string, essential ...string) (Job, error) {
	script := filepath.Join(s.Dir, stage+".sh")
	if err := atomicfile.WriteBytes(script, false, []byte("#!/bin/sh\n"+commands+"\n")); err != nil {
		return Job{}, err
	}
	log := filepath.Join(strings.ReplaceAll(s.Dir, "%", "%%"), stage+"-"+logName+".log")
	options := slices.DeleteFunc(slices.Clone(s.Options), func(option string) bool { return strings.HasPrefix(option, "--array=%") })
	arguments := slices.Concat([]string{"--parsable", "--job-name=" + s.Name, "--output=" + log}, options, essential, []string{script})
	reply, err := call(ctx, environmentWithout("SBATCH_ARRAY_INX="), "sbatch", arguments...)
	if err != nil {
		return Job{}, err
	}
	job, ok := parseJob(reply)
	if !ok {
		return Job{}, fmt.Errorf("sbatch answered %q, not a job ID; see with squeue whether the job is queued before you submit it again", reply)
	}
	return job, nil
}

func execLine(program string, arguments []string) string {
	return "exec " + process.ShellLine(append([]string{program}, arguments...))
}
