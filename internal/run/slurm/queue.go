package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ialbench/internal/system/atomicfile"
)

// Job is a submitted job. Its ID means something only on its own cluster, whose name
// is empty for the local one.
type Job struct{ ID, Cluster string }

// parseJob reads the reply of sbatch --parsable, which the job file keeps. A site's
// wrapper may print lines of its own first.
func parseJob(reply string) (Job, bool) {
	reply = strings.TrimSpace(reply)
	id, cluster, _ := strings.Cut(reply[strings.LastIndexByte(reply, '\n')+1:], ";")
	_, err := strconv.Atoi(id)
	return Job{id, cluster}, err == nil
}

func (j Job) String() string {
	if j.Cluster == "" {
		return j.ID
	}
	return j.ID + " on " + j.Cluster
}

func onCluster(name string) []string {
	if name == "" {
		return nil
	}
	return []string{"--clusters=" + name}
}

const jobFile = "array-job"

func (j Job) save(dir string) error {
	line := strings.TrimSuffix(j.ID+";"+j.Cluster, ";") + "\n"
	return atomicfile.WriteBytes(filepath.Join(dir, jobFile), true, []byte(line))
}

// Active returns the array last submitted from dir, and whether it is still queued or
// running.
func Active(ctx context.Context, dir string) (array Job, active bool, err error) {
	path := filepath.Join(dir, jobFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return Job{}, false, nil
	} else if err != nil {
		return Job{}, false, err
	}
	array, ok := parseJob(string(text))
	if !ok {
		return Job{}, false, fmt.Errorf("%s holds no job ID; delete it if no array of this experiment is queued or running", path)
	}
	// A user's filters and choice of cluster would hide the array, and so would a hidden partition.
	arguments := append(onCluster(array.Cluster), "--all", "--noheader", "--format=%F", "--jobs="+array.ID)
	queue, err := call(ctx, environmentWithout("SQUEUE_", "SLURM_CLUSTERS="), "squeue", arguments...)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // Slurm forgets old jobs
		return array, false, fmt.Errorf("cannot tell whether job array %v has ended (if it has, delete %s): %w", array, path, err)
	}
	return array, slices.Contains(strings.Fields(queue), array.ID), nil
}

func environmentWithout(prefixes ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
	})
}

func call(ctx context.Context, environment []string, program string, arguments ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, arguments...)
	command.Env, command.Stderr = environment, &complaint
	reply, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(reply), nil
}
