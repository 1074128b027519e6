package tables

import (
	"encoding/csv"
	"strconv"
	"strings"
)

// Inert puts an apostrophe before each field that a spreadsheet would run as a
// formula, in place.
func Inert(fields []string) []string {
	for i, field := range fields {
		fields[i] = OneLine(field)
		if text := strings.TrimSpace(fields[i]); text != "" && strings.ContainsAny(text[:1], "=+-@") {
			if _, err := strconv.ParseFloat(text, 64); err != nil {
				fields[i] = "'" + fields[i]
			}
		}
	}
	return fields
}

// CSV returns the table's cells as they are shown. runs.csv has the exact numbers.
func (t Table) CSV() string {
	lines := [][]string{Inert(t.flatHeadings())}
	for _, row := range t.Rows {
		fields := make([]string, len(row))
		for i, cell := range row {
			fields[i] = cell.Text
		}
		lines = append(lines, Inert(fields))
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(lines) // a Builder cannot fail
	return out.String()
}
