// Speed times the product pair and whole iterations beside Eigen and SciPy, on the 20
// shapes of Table 1, and prints a Markdown table. It needs g++, Eigen and SciPy. With
// -scaling it reports memory and time at ten times the largest instance instead.
package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"

	"ialbench/algorithms"
	"ialbench/experiments"
	"ialbench/internal/system/platform"
)

var (
	python  = flag.String("python", "/usr/bin/python3", "a Python that has SciPy")
	eigen   = flag.String("eigen", "/usr/include/eigen3", "Eigen's include folder")
	rounds  = flag.Int("rounds", 3, "rounds over all contenders; each keeps its best")
	shapes  = flag.Int("shapes", 20, "how many of the shapes to time")
	scaling = flag.Bool("scaling", false, "measure growth instead")
)

func main() {
	flag.Parse()
	runtime.GOMAXPROCS(1)
	fmt.Printf("%v, %s\n\n", platform.Machine(), runtime.Version())
	run := compare
	if *scaling {
		run = grow
	}
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "speed:", err)
		os.Exit(1)
	}
}

// best returns each contender's nanoseconds a nonzero. They take turns, so that a
// slow spell of the machine falls on all alike.
func best(s subject, contenders ...func(repetitions int) (float64, error)) ([]float64, error) {
	const entriesPerTurn = 6e7
	times := slices.Repeat([]float64{math.Inf(1)}, len(contenders))
	for range *rounds {
		for i, contender := range contenders {
			seconds, err := contender(entriesPerTurn/(s.entries()+5000) + 1)
			if err != nil {
				return nil, err
			}
			times[i] = min(times[i], 1e9*seconds/float64(s.entries()))
		}
	}
	return times, nil
}

func compare() error {
	rows, err := experiments.Table1()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "ialbench-speed-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	p, err := newPeers(dir, *python, *eigen)
	if err != nil {
		return err
	}
	fmt.Println("| n, m, ζ | Eigen | SciPy | pair | Alg. 2 | Alg. 1 | stream | Eigen / pair | SciPy / Alg. 2 | SciPy / Alg. 1 | Alg. 2 / stream |")
	fmt.Println("| :-- | --: | --: | --: | --: | --: | --: | --: | --: | --: | --: |")
	rows = rows[:min(max(*shapes, 1), len(rows))]
	means := slices.Repeat([]float64{1}, 10)
	for _, row := range rows {
		s, err := newSubject(row.N, row.M, row.Density)
		if err == nil {
			err = p.load(s.a.CSR())
		}
		if err != nil {
			return err
		}
		t, err := best(s, p.eigen, p.scipy, s.pair, s.iteration(algorithms.Algorithm2{}), s.iteration(algorithms.Algorithm1{}), s.stream)
		if err != nil {
			return err
		}
		t = append(t, t[0]/t[2], t[1]/t[3], t[1]/t[4], t[3]/t[5])
		for i := range means {
			means[i] *= math.Pow(t[i], 1/float64(len(rows)))
		}
		printRow(fmt.Sprintf("%d, %d, %g", row.N, row.M, row.Density), t)
	}
	printRow("geometric mean", means)
	return nil
}

func printRow(name string, numbers []float64) {
	fmt.Printf("| %s ", name)
	for _, v := range numbers {
		fmt.Printf("| %.2f ", v)
	}
	fmt.Println("|")
}

func grow() error {
	fmt.Println("| n, m, ζ | million nonzeros | peak MB | bytes a nonzero | ms an iteration | ns a nonzero |\n| :-- | --: | --: | --: | --: | --: |")
	for _, shape := range [][2]int{{5000, 4500}, {15811, 14230}} {
		s, err := newSubject(shape[0], shape[1], 0.1)
		if err != nil {
			return err
		}
		t, err := best(s, s.iteration(algorithms.Algorithm2{}))
		if err != nil {
			return err
		}
		entries, peak := float64(s.entries()), peakBytes()
		printRow(fmt.Sprintf("%d, %d, 0.1", shape[0], shape[1]), []float64{entries / 1e6, peak / 1e6, peak / entries, t[0] * entries / 1e6, t[0]})
	}
	return nil
}

// peakBytes is the most memory that the process has held, or NaN outside Linux.
func peakBytes() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	kilobytes := math.NaN()
	if match := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status); match != nil {
		_, _ = fmt.Sscan(string(match[1]), &kilobytes) // it is digits
	}
	return 1024 * kilobytes
}
