// Package slurm submits an experiment's shards as a job array, and its report as a
// job that follows the array.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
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

const jobFile = "array-job"

// Active returns the ID of the array last submitted from dir, if it is still queued
// or running.
func Active(ctx context.Context, dir string) (string, error) {
	text, err := os.ReadFile(filepath.Join(dir, jobFile))
	if errors.Is(err, os.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	id := strings.TrimSpace(string(text))
	queue, err := call(ctx, "squeue", "--noheader", "--format=%F", "--jobs="+id)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // Slurm forgets old jobs
		return "", err
	}
	if slices.Contains(strings.Fields(queue), id) {
		return id, nil
	}
	return "", nil
}

// Submit returns the IDs of the array and of the report's job.
func (s Submission) Submit(ctx context.Context) (array, report string, err error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return "", "", errors.New("--slurm needs the program sbatch on PATH")
	}
	program, err := s.installProgram()
	if err != nil {
		return "", "", err
	}
	tasks := make([]string, len(s.Tasks))
	for i, task := range s.Tasks {
		tasks[i] = strconv.Itoa(task)
	}
	run := quoteAll(program, s.Run) + fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d"`, s.Shards)
	if array, err = s.sbatch(ctx, "run", run, "%A_%a", "--array="+strings.Join(tasks, ",")+s.throttle()); err != nil {
		return "", "", err
	}
	if err := atomicfile.WriteBytes(filepath.Join(s.Dir, jobFile), true, []byte(array+"\n")); err != nil {
		return array, "", err
	}
	report, err = s.sbatch(ctx, "report", quoteAll(program, s.Report), "%j", "--dependency=afterany:"+array)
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

// CheckOptions refuses an option that would choose other tasks.
func CheckOptions(options []string) error {
	for _, option := range options {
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
// before the one that the job cannot do without.
func (s Submission) sbatch(ctx context.Context, stage, command, logName, essential string) (string, error) {
	script := filepath.Join(s.Dir, stage+".sh")
	if err := atomicfile.WriteBytes(script, false, []byte("#!/bin/sh\nexec "+command+"\n")); err != nil {
		return "", err
	}
	log := filepath.Join(strings.ReplaceAll(s.Dir, "%", "%%"), stage+"-"+logName+".log")
	options := slices.DeleteFunc(slices.Clone(s.Options), func(option string) bool { return strings.HasPrefix(option, "--array=%") })
	arguments := slices.Concat([]string{"--parsable", "--job-name=" + s.Name, "--output=" + log}, options, []string{essential, script})
	reply, err := call(ctx, "sbatch", arguments...)
	if err != nil {
		return "", err
	}
	id, _, _ := strings.Cut(strings.TrimSpace(reply), ";") // a cluster's name may follow
	if _, err := strconv.Atoi(id); err != nil {
		return "", fmt.Errorf("sbatch answered %q, not a job ID", reply)
	}
	return id, nil
}

func call(ctx context.Context, program string, arguments ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, arguments...)
	command.Stderr = &complaint
	reply, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(reply), nil
}

func quoteAll(program string, arguments []string) string {
	return process.ShellLine(append([]string{program}, arguments...))
}
