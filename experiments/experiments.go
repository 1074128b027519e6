// Package experiments holds the built-in experiment files, and the figures of the
// paper's Table 1. Those are for comparison only, and never steer a run.
package experiments

import (
	"embed"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

//go:embed *.toml
var files embed.FS

//go:embed table1.csv
var table1 string

// Names returns the names of the built-in experiments, in alphabetical order.
func Names() []string {
	entries, _ := files.ReadDir(".") // an embedded folder always reads
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	slices.Sort(names)
	return names
}

// Source returns the TOML text of a built-in experiment, if there is one of that name.
func Source(name string) (string, bool) {
	text, err := files.ReadFile(name + ".toml")
	return strings.ReplaceAll(string(text), "\r\n", "\n"), err == nil
}

// PaperRow is a row of Table 1 of Lu and Zhou (2023), measured in Matlab on an
// Intel Core i7-3770 at ε = 0.01.
type PaperRow struct {
	N, M    int
	Density float64
	// Iterations and Seconds are by the methods' names: alg1, alg2, ial1 and ial2.
	Iterations, Seconds map[string]float64
}

// Table1 returns the 20 rows of the paper's table.
func Table1() ([]PaperRow, error) {
	lines, err := csv.NewReader(strings.NewReader(table1)).ReadAll()
	if err != nil {
		return nil, err
	}
	var rows []PaperRow
	for _, line := range lines[1:] {
		row := PaperRow{Iterations: map[string]float64{}, Seconds: map[string]float64{}}
		for i, field := range line {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, fmt.Errorf("table1.csv: %w", err)
			}
			switch name, unit, _ := strings.Cut(lines[0][i], "_"); {
			case unit == "kiter":
				row.Iterations[name] = 1000 * v
			case unit == "seconds":
				row.Seconds[name] = v
			case name == "n":
				row.N = int(v)
			case name == "m":
				row.M = int(v)
			default:
				row.Density = v
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}
