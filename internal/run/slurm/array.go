package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// arrayLimits finds MaxArraySize, which is one more than the largest index, and
// max_array_tasks in the output of scontrol show config.
var arrayLimits = regexp.MustCompile(`(?i)\b(MaxArraySize|max_array_tasks) *= *(\d+)`)

// MostTasks returns how many tasks an array may have on each cluster that the user's
// options for sbatch allow. A cluster that does not answer sets no limit: sbatch will
// say if the array is too large.
func MostTasks(ctx context.Context, options []string) (int, error) {
	most := math.MaxInt
	for cluster := range strings.SplitSeq(chosenClusters(options), ",") {
		config, _ := call(ctx, environmentWithout("SLURM_CLUSTERS="), "scontrol", append(onCluster(cluster), "show", "config")...)
		for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
			limit, _ := strconv.Atoi(match[2])
			if strings.EqualFold(match[1], "MaxArraySize") {
				limit--
			}
			most = min(most, limit)
		}
	}
	if most < 1 {
		return 0, errors.New("this cluster allows no job arrays; submit jobs of your own, each with --shard I/N")
	}
	return most, nil
}

// chosenClusters follows sbatch: the last option wins, and then the variable that it
// reads last.
func chosenClusters(options []string) string {
	clusters := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	for i, option := range options {
		name, value, joined := strings.Cut(option, "=")
		if strings.HasPrefix(option, "-M") {
			name, value, joined = "-M", option[2:], len(option) > 2
		}
		switch {
		case name != "-M" && name != "--clusters" && name != "--cluster":
		case joined:
			clusters = value
		case i+1 < len(options):
			clusters = options[i+1]
		}
	}
	return clusters
}

// ranges writes increasing numbers as in 1-3,7.
func ranges(tasks []int) string {
	var parts []string
	for first := 0; first < len(tasks); {
		last := first
		for last+1 < len(tasks) && tasks[last+1] == tasks[last]+1 {
			last++
		}
		part := strconv.Itoa(tasks[first])
		if last > first {
			part += "-" + strconv.Itoa(tasks[last])
		}
		parts, first = append(parts, part), last+1
	}
	return strings.Join(parts, ",")
}

// array returns the value of --array, and the shell lines that set $shard. A task's
// index is its shard, unless the shards are too scattered to be listed; then the
// script holds the list, and the index is a place in it.
func (s Submission) array() (indices, prelude string) {
	const longest = 1000 // slurmctld refuses 4096 characters, and less is easier to read
	if indices = ranges(s.Tasks); len(indices) <= longest {
		return indices, "shard=$SLURM_ARRAY_TASK_ID\n"
	}
	list := strings.Trim(fmt.Sprint(s.Tasks), "[]")
	return fmt.Sprint("1-", len(s.Tasks)), "set -- " + list + "\nshift $((SLURM_ARRAY_TASK_ID - 1))\nshard=$1\n"
}
