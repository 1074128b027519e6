package baselines

import (
	"errors"
	"strconv"
	"strings"

	"ialbench/internal/formats"
)

// readHiGHSLog returns the model status, and the iterations of a first-order solver.
// Those of the others are not comparable, and count as not reported.
func readHiGHSLog(log string) (status string, iterations int) {
	for line := range strings.Lines(log) {
		switch label, value, _ := strings.Cut(strings.Join(strings.Fields(line), " "), ": "); label {
		case "Model status ":
			status = value
		case "PDLP iterations":
			iterations, _ = strconv.Atoi(value) // zero on an error
		}
	}
	return status, iterations
}

// readHiGHSSolution reads the raw style: primal columns and rows, then dual ones.
func readHiGHSSolution(path string) (x, lambda []float64, err error) {
	text, err := formats.ReadText(path)
	if err != nil {
		return nil, nil, err
	}
	text, _, _ = strings.Cut(text, "# Basis")
	var sections [][]float64
	open := false
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		switch {
		case strings.HasPrefix(line, "#"):
			if open = strings.HasPrefix(line, "# Columns") || strings.HasPrefix(line, "# Rows"); open {
				sections = append(sections, []float64{})
			}
		case open && len(fields) == 2:
			value, err := strconv.ParseFloat(fields[1], 64)
			if err != nil {
				return nil, nil, err
			}
			sections[len(sections)-1] = append(sections[len(sections)-1], value)
		}
	}
	if len(sections) != 4 {
		return nil, nil, errors.New("it wrote no primal and dual point")
	}
	for i := range sections[3] {
		sections[3][i] *= -1 // its Lagrangian subtracts the rows
	}
	return sections[0], sections[3], nil
}
