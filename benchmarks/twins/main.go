// Twins checks the MAT-files of a public test set against its MPS or QPS files. Its
// arguments are the two folders. A pair agrees if the two are one problem, constraint by
// constraint, or else if the program highs finds one optimum for both.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats"
)

var seconds = flag.Int("seconds", 20, "the time limit of HiGHS on a file")

func main() {
	flag.Parse()
	if flag.NArg() != 2 {
		fmt.Fprintln(os.Stderr, "usage: twins [flags] MAT-FOLDER MPS-FOLDER")
		os.Exit(2)
	}
	if err := run(flag.Arg(0), flag.Arg(1)); err != nil {
		fmt.Fprintln(os.Stderr, "twins:", err)
		os.Exit(1)
	}
}

func run(matFolder, mpsFolder string) error {
	mats, errMAT := byStem(matFolder, ".mat")
	twins, errMPS := byStem(mpsFolder, ".mps", ".qps")
	if err := errors.Join(errMAT, errMPS); err != nil {
		return err
	}
	counts := map[string]int{}
	for _, stem := range slices.Sorted(maps.Keys(mats)) {
		outcome, detail := compare(mats[stem], twins[stem])
		fmt.Printf("%-16s %-14s %s\n", filepath.Base(mats[stem]), outcome, detail)
		counts[outcome]++
	}
	fmt.Println()
	for _, outcome := range slices.Sorted(maps.Keys(counts)) {
		fmt.Printf("%4d %s\n", counts[outcome], outcome)
	}
	return nil
}

// byStem names a folder's files so that PILOT.WE.mps.gz and pilot_we.mat meet.
func byStem(folder string, extensions ...string) (map[string]string, error) {
	entries, err := os.ReadDir(folder)
	paths := map[string]string{}
	for _, entry := range entries {
		name := strings.TrimSuffix(strings.ToLower(entry.Name()), ".gz")
		if extension := filepath.Ext(name); slices.Contains(extensions, extension) {
			stem := strings.NewReplacer("_", "", "-", "", ".", "").Replace(strings.TrimSuffix(name, extension))
			paths[stem] = filepath.Join(folder, entry.Name())
		}
	}
	return paths, err
}

func compare(matPath, twinPath string) (outcome, detail string) {
	mat, err := formats.Read(matPath, formats.Options{})
	if err != nil {
		return "refused", err.Error()
	}
	if twinPath == "" {
		return "no twin", ""
	}
	twin, err := formats.Read(twinPath, formats.Options{})
	if err != nil {
		return "twin refused", err.Error()
	}
	if same(mat.Problem, twin.Problem) {
		return "same problem", ""
	}
	ours, errMAT := optimum(mat.Problem)
	theirs, errTwin := optimum(twin.Problem)
	if err := cmp.Or(errMAT, errTwin); err != nil {
		return "not solved", err.Error()
	}
	if detail = fmt.Sprint(ours, theirs); math.Abs(ours-theirs) > 1e-7*(1+math.Abs(theirs)) {
		return "DIFFERENT", detail
	}
	return "same optimum", detail
}

var solved = regexp.MustCompile(`(?s)Model status +: Optimal.*Objective value +: +(\S+)`)

func optimum(p *conic.Problem) (float64, error) {
	file, err := os.CreateTemp("", "twin-*.mps")
	if err != nil {
		return 0, err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(formats.Write(file, file.Name(), p), file.Close()); err != nil {
		return 0, err
	}
	command := exec.Command("highs", "--time_limit", strconv.Itoa(*seconds), file.Name())
	command.Dir = os.TempDir() // where it may leave a log
	output, err := command.Output()
	match := solved.FindSubmatch(output)
	if match == nil {
		return 0, cmp.Or(err, errors.New("HiGHS found no optimum"))
	}
	return strconv.ParseFloat(string(match[1]), 64)
}
