// Share times a sweep on one core, one run after another and with --share, checks that the
// results are the same, and prints a Markdown table. The sweep is sixteen settings of
// Algorithm 2; arguments after -- go to bench run, as in -- --set density=0.1.
package main

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"ialbench/harness"
	"ialbench/internal/cli"
	"ialbench/internal/system/platform"
)

var (
	rounds = flag.Int("rounds", 3, "rounds in which the two take turns; each keeps its best")

	//go:embed sweep.toml
	sweep []byte
)

func main() {
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if err := compare(); err != nil {
		fmt.Fprintln(os.Stderr, "share:", err)
		os.Exit(1)
	}
}

func compare() error {
	alone, shared := math.Inf(1), math.Inf(1)
	var iterations []int
	for range max(1, *rounds) {
		first, want, err := run()
		if err != nil {
			return err
		}
		second, got, err := run("--share")
		if err != nil {
			return err
		}
		if !slices.EqualFunc(got, want, func(a, b harness.Record) bool { return a.Iterations == b.Iterations && a.Residuals == b.Residuals }) {
			return errors.New("sharing changed a result")
		}
		alone, shared, iterations = min(alone, first), min(shared, second), nil
		for _, r := range got {
			iterations = append(iterations, r.Iterations)
		}
	}
	fmt.Printf("%v, %s\n\n", platform.Machine(), runtime.Version())
	fmt.Println("| runs | iterations of a run | one by one, s | shared, s | one by one / shared |\n| --: | --: | --: | --: | --: |")
	fmt.Printf("| %d | %d to %d | %.2f | %.2f | %.2f |\n", len(iterations), slices.Min(iterations), slices.Max(iterations), alone, shared, alone/shared)
	return nil
}

// run returns the seconds of the whole command, which as a shard writes no report, and its records.
func run(flags ...string) (float64, []harness.Record, error) {
	dir, err := os.MkdirTemp("", "ialbench-share-")
	if err != nil {
		return 0, nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "sweep.toml")
	if err := os.WriteFile(path, sweep, 0o666); err != nil {
		return 0, nil, err
	}
	var log strings.Builder
	arguments := slices.Concat([]string{"run", path, "--out", dir, "--jobs", "1", "--shard", "1/1"}, flags, flag.Args())
	began := time.Now()
	if cli.Main(context.Background(), arguments, io.Discard, &log) != 0 {
		return 0, nil, errors.New(log.String())
	}
	seconds := time.Since(began).Seconds()
	records, err := harness.ReadRecords(context.Background(), filepath.Join(dir, "results", "sweep"))
	return seconds, records, err
}
