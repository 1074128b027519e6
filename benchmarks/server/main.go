// Server times 500 small runs of the solver that bench init --python writes, in one command
// with its report, and prints a Markdown table. With -matlab it takes Octave's. Arguments
// after -- go to bench run.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ialbench/conic"
	"ialbench/harness"
	"ialbench/internal/cli"
	"ialbench/internal/system/platform"
)

var matlab = flag.Bool("matlab", false, "time the solver of bench init --matlab, in Octave")

// experiment takes the scaffold's own entry of its solver. A run in Python is a few milliseconds.
const experiment = `epsilon = 0.05
seeds = { from = 1, to = 100 }
[[instances]]
family = "lp"
n = 40
m = 10
density = 0.2
scale = "rows"
[[methods]]`

func main() {
	flag.Parse()
	if err := measure(); err != nil {
		fmt.Fprintln(os.Stderr, "server:", err)
		os.Exit(1)
	}
}

func bench(arguments ...string) error {
	var log strings.Builder
	if cli.Main(context.Background(), arguments, io.Discard, &log) != 0 {
		return errors.New(log.String())
	}
	return nil
}

// prepare writes the scaffold into dir, and returns the path of the experiment.
func prepare(dir string) (string, error) {
	language := "--python"
	if *matlab {
		language = "--matlab"
	}
	if err := bench("init", filepath.Join(dir, "mine"), language); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "mine", "mine.toml")
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	entries := strings.Split(string(text), "[[methods]]")
	return path, os.WriteFile(path, []byte(experiment+entries[len(entries)-1]), 0o666)
}

func measure() error {
	dir, err := os.MkdirTemp("", "ialbench-server-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path, err := prepare(dir)
	if err != nil {
		return err
	}
	began := time.Now()
	if err := bench(slices.Concat([]string{"run", path, "--out", dir, "--allow-exec", "--jobs", "1", "--set", "rho=0.5,1,2,4,8"}, flag.Args())...); err != nil {
		return err
	}
	whole := time.Since(began).Seconds()
	records, err := harness.ReadRecords(context.Background(), filepath.Join(dir, "results", "mine"))
	solving := 0.0
	for _, r := range records {
		if solving += r.CPUSeconds; r.Status != conic.Solved {
			return fmt.Errorf("a run is %s: %s", r.Status, r.Reason)
		}
	}
	fmt.Printf("%v\n\n| runs | solving, CPU s | the command, s | 1.5 × solving + 2 s |\n| --: | --: | --: | --: |\n", platform.Machine())
	fmt.Printf("| %d | %.2f | %.2f | %.2f |\n", len(records), solving, whole, 1.5*solving+2)
	return err
}
