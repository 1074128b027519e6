// Semidefinite times an iteration of PDHG on semidefinite programs beside a whole
// eigendecomposition by OpenBLAS, both on one thread, and prints a Markdown table. Its
// arguments are problem files with one semidefinite block. It needs SciPy.
package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/system/platform"
)

var (
	python     = flag.String("python", "/usr/bin/python3", "a Python whose SciPy uses OpenBLAS")
	rounds     = flag.Int("rounds", 3, "rounds in which the two take turns; each keeps its best")
	iterations = flag.Int("iterations", 500, "iterations of a run, from its start")

	//go:embed eigh.py
	script string
)

func main() {
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if flag.NArg() == 0 || min(*rounds, *iterations) < 1 {
		fmt.Fprintln(os.Stderr, "usage: semidefinite [flags] FILE..., with at least one round and one iteration")
		os.Exit(2)
	}
	fmt.Printf("%v, %s\n\n", platform.Machine(), runtime.Version())
	fmt.Println("| problem | order | OpenBLAS, ms | `pdhg` iteration, ms | `pdhg` / OpenBLAS |\n| :-- | --: | --: | --: | --: |")
	for _, path := range flag.Args() {
		if err := compare(path); err != nil {
			fmt.Fprintf(os.Stderr, "semidefinite: %s: %v\n", path, err)
			os.Exit(1)
		}
	}
}

func compare(path string) error {
	model, err := formats.Read(path, formats.Options{})
	if err != nil {
		return err
	}
	p := model.Problem
	ours, theirs, order := math.Inf(1), math.Inf(1), 0
	for range *rounds {
		// The run's set-up, its checks and its restarts all count.
		began := time.Now()
		result, err := baselines.PDHG{}.Solve(context.Background(), p, conic.Settings{Epsilon: 1e-6, Criterion: conic.Relative, MaxIterations: *iterations})
		if err != nil {
			return err
		}
		ours = min(ours, time.Since(began).Seconds()/float64(result.Iterations))

		var matrix []float64
		if matrix, order, err = lastMatrix(p, result); err != nil {
			return err
		}
		seconds, err := openBLAS(matrix, order)
		if err != nil {
			return err
		}
		theirs = min(theirs, seconds)
	}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	fmt.Printf("| %s | %d | %.2f | %.2f | %.2f |\n", name, order, 1e3*theirs, 1e3*ours, ours/theirs)
	return nil
}

// lastMatrix returns the semidefinite block of λ + g(x), which is the kind of matrix
// that the run projected last.
func lastMatrix(p *conic.Problem, result conic.Result) (dense []float64, order int, err error) {
	g := make([]float64, len(result.Lambda))
	p.G.Value(g, result.X)
	for from, block := range conic.Blocks(p.K) {
		cone, ok := block.(conic.Semidefinite)
		if !ok {
			continue
		}
		if dense != nil {
			return nil, 0, errors.New("it has several semidefinite blocks")
		}
		order = int(cone)
		for i := range order * order {
			position, factor := cone.Index(i/order, i%order)
			dense = append(dense, (result.Lambda[from+position]+g[from+position])/factor)
		}
	}
	if dense == nil {
		return nil, 0, errors.New("it has no semidefinite block")
	}
	return dense, order, nil
}

// openBLAS returns the seconds of one decomposition, on the kernels that OpenBLAS
// itself chooses for the CPU.
func openBLAS(matrix []float64, order int) (float64, error) {
	input, err := binary.Append(nil, binary.LittleEndian, matrix)
	if err != nil {
		return 0, err
	}
	repetitions := 3 + 3_000_000/(order*order+1000)
	command := exec.Command(*python, "-c", script, strconv.Itoa(order), strconv.Itoa(repetitions))
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "OPENBLAS_") })
	command.Env = append(command.Env, "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	text, err := command.Output()
	if err != nil {
		return 0, fmt.Errorf("%s: %w", *python, err)
	}
	return strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
}
