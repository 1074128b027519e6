package tables

import (
	"encoding/csv"
	"io"

	"ialbench/internal/present/typography"
	"ialbench/internal/present/views"
)

// WriteRuns writes runs.csv: a row for each run that has a record.
func WriteRuns(w io.Writer, v views.View) error {
	out, row := csv.NewWriter(w), make([]string, len(v.Columns()))
	for i, x := range v.Columns() {
		row[i] = x.Name
	}
	if err := out.Write(typography.Inert(row)); err != nil {
		return err
	}
	for _, r := range v.Done().Runs {
		for i, x := range v.Columns() {
			row[i] = ""
			if value, has := x.Of(r); has {
				row[i] = value.String()
			}
		}
		if err := out.Write(typography.Inert(row)); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
