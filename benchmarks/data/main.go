// Command data shows how the cost of an instance grows with its data file. It writes files of
// a usual size and of ten times that, and makes each one's instance in a process of its own.
//
//	go run ./benchmarks/data
package main

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"ialbench/generators"
)

// A kind of file has a family that reads it.
type kind struct {
	name          string
	rows, columns int
	wide          bool // it grows in columns, not in rows
	libsvm        bool
	portfolio     bool
}

var kinds = []kind{
	{name: "neyman-pearson, LIBSVM", rows: 20000, columns: 20, libsvm: true},
	{name: "neyman-pearson, CSV", rows: 20000, columns: 20},
	{name: "portfolio, more periods", rows: 2000, columns: 200, portfolio: true},
	{name: "portfolio, more assets", rows: 2000, columns: 200, portfolio: true, wide: true},
}

func main() {
	run := compare
	if len(os.Args) == 3 {
		run = func() error { return generate(os.Args[1] == "true", os.Args[2]) }
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func compare() error {
	dir, err := os.MkdirTemp("", "ialbench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	fmt.Println("| ten times the file | its MB | time | allocation | memory held |\n| :-- | --: | --: | --: | --: |")
	for _, k := range kinds {
		small, err := k.measure(dir, 1)
		if err != nil {
			return err
		}
		large, err := k.measure(dir, 10)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.0f | %.1f× | %.1f× | %.1f× |\n", k.name, large.file/1e6, large.seconds/small.seconds, large.allocated/small.allocated, large.held/small.held)
	}
	return nil
}

// A cost is in seconds and bytes.
type cost struct{ file, seconds, allocated, held float64 }

// measure takes the least time of three.
func (k kind) measure(dir string, factor int) (cost, error) {
	path, text := filepath.Join(dir, "data"), k.text(factor)
	if err := os.WriteFile(path, text, 0o600); err != nil {
		return cost{}, err
	}
	c := cost{file: float64(len(text)), seconds: math.Inf(1)}
	for range 3 {
		child := exec.Command(os.Args[0], fmt.Sprint(k.portfolio), path)
		child.Stderr = os.Stderr
		output, err := child.Output()
		if err != nil {
			return cost{}, err
		}
		var seconds float64
		if _, err := fmt.Sscan(string(output), &seconds, &c.allocated, &c.held); err != nil {
			return cost{}, err
		}
		c.seconds = min(c.seconds, seconds)
	}
	return c, nil
}

func (k kind) text(factor int) []byte {
	if k.wide {
		k.columns *= factor
	} else {
		k.rows *= factor
	}
	var text bytes.Buffer
	r := rand.New(rand.NewPCG(1, 2))
	for range k.rows {
		fmt.Fprint(&text, r.IntN(2))
		for j := range k.columns {
			if k.libsvm {
				fmt.Fprintf(&text, " %d:%.4f", 10*j+1+r.IntN(10), r.NormFloat64())
			} else {
				fmt.Fprintf(&text, ",%.4f", r.NormFloat64())
			}
		}
		text.WriteByte('\n')
	}
	return text.Bytes()
}

// generate prints the seconds, the bytes allocated, and the most that the heap has taken.
func generate(portfolio bool, path string) error {
	var family generators.Family = generators.NeymanPearson{Data: path, TestShare: 0.2}
	if portfolio {
		family = generators.Portfolio{Data: path, TestShare: 0.2}
	}
	start := time.Now()
	if _, err := family.Generate(1); err != nil {
		return err
	}
	seconds := time.Since(start).Seconds()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	fmt.Println(seconds, memory.TotalAlloc, memory.HeapSys)
	return nil
}
