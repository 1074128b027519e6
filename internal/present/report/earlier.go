package report

import (
	"encoding/csv"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"ialbench/internal/measure"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/record"
)

// Earlier is what the report that a folder holds was drawn from.
type Earlier struct {
	// Done counts its runs that had a record.
	Done int
	// gaps counts those with an objective gap. Release 1.1.0 had no such column, and a gap for every run.
	gaps    int
	records map[string]bool
}

// ReadEarlier reads runs.csv, which every release has written. A folder without one has no runs.
func ReadEarlier(dirs Dirs) Earlier {
	e := Earlier{records: map[string]bool{}}
	file, err := os.Open(filepath.Join(dirs.Results, "runs.csv"))
	if err != nil {
		return e
	}
	defer file.Close()
	reader := csv.NewReader(file)
	header, _ := reader.Read() // without it, no column is found
	id, gap := slices.Index(header, "id"), slices.Index(header, measure.ObjectiveGap)
	for row, err := reader.Read(); err == nil && id >= 0; row, err = reader.Read() {
		if e.Done, e.records[row[id]] = e.Done+1, true; gap < 0 || row[gap] != "" {
			e.gaps++
		}
	}
	return e
}

// HadMoreGaps reports whether the earlier report had the objective gap of more runs.
func (e Earlier) HadMoreGaps(s *analysis.Study) bool {
	return s.Count(func(r *record.Record) bool { return !math.IsNaN(r.Of(measure.ObjectiveGap)) }) < e.gaps
}

// Outdoes reports whether a study is incomplete, and lacks a record that the earlier report had.
func (e Earlier) Outdoes(s *analysis.Study) bool {
	lost := maps.Clone(e.records)
	for i, r := range s.Records {
		if r != nil {
			delete(lost, s.Runs[i].ID)
			delete(lost, s.Runs[i].FormerKey().ID())
			delete(lost, r.Key.ID())
		}
	}
	return s.Done() < len(s.Runs) && len(lost) > 0
}
