package tables

import (
	"encoding/csv"
	"strings"

	"ialbench/internal/present/typography"
)

// CSV returns the table's cells as they are shown. runs.csv has the exact numbers.
func (t Table) CSV() string {
	if t.csv != nil {
		return t.csv.CSV()
	}
	lines := [][]string{typography.Inert(t.flatHeadings())}
	for _, row := range t.Rows {
		fields := make([]string, len(row))
		for i, cell := range row {
			fields[i] = plain(cell.Text)
		}
		lines = append(lines, typography.Inert(fields))
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(lines) // a Builder cannot fail
	return out.String()
}
