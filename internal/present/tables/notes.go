package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/record"
)

var markLegend = []struct {
	sign, meaning string
	applies       func(*record.Record) bool
	details       func(*record.Record) []string
}{
	{
		unsolvedMark, "Not solved on some seed; a figure after > is what was spent", func(r *record.Record) bool { return !r.Answered() },
		func(r *record.Record) []string { return []string{string(r.Status)} },
	},
	{
		cappedMark, "A subproblem stopped at max_inner", func(r *record.Record) bool { return r.CappedSubproblems > 0 },
		func(*record.Record) []string { return nil },
	},
	{
		theoryMark, "Outside the conditions of the theorems", func(r *record.Record) bool { return len(r.OutsideTheory) > 0 },
		func(r *record.Record) []string { return r.OutsideTheory },
	},
}

// distinct returns the different texts that the study's records give, in order.
func distinct(s *analysis.Study, texts func(*record.Record) []string) []string {
	found := map[string]bool{}
	for _, r := range s.Records {
		if r != nil {
			for _, text := range texts(r) {
				found[text] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// notes says what a reader needs in order not to misread the main table.
func notes(s *analysis.Study) []string {
	all := slices.Concat([]string{fixedSettings(s)}, unstatedSettings(s), s.Spec.Notes, markNotes(s))
	if stalled := s.Count(func(r *record.Record) bool { return r.StalledSubproblems > 0 }); stalled > 0 {
		all = append(all, fmt.Sprintf("In %d of the runs a subproblem ended at the level of rounding error, short of its tolerance.", stalled))
	}
	if missing := len(s.Runs) - s.Done(); missing > 0 {
		all = append(all, fmt.Sprintf("%s Incomplete: %d of %d runs have no record yet.", missingMark, missing, len(s.Runs)))
	}
	for i, c := range s.Cases {
		if c.Warnings != nil && (i == 0 || c.Problem != s.Cases[i-1].Problem) {
			all = append(all, fmt.Sprintf("Warning: %s: %s.", c.Name, some(c.Warnings)))
		}
	}
	return append(all, provenanceWarnings(s)...)
}

func fixedSettings(s *analysis.Study) string {
	description := analysis.Describe(s.Cases[0])
	var axes []analysis.Axis
	for _, key := range []string{"epsilon", "criterion", "time_limit", "max_iterations"} {
		varies := slices.ContainsFunc(s.CaseAxes, func(a analysis.Axis) bool { return a.Name == key })
		if !varies && description[key] != (param.Value{}) {
			axes = append(axes, analysis.Axis{Name: key})
		}
	}
	note := analysis.Setting(description, axes) + "."
	seeds := 0
	for _, c := range s.Cases {
		seeds = max(seeds, len(c.Seeds))
	}
	if seeds > 1 {
		note += fmt.Sprintf(" Median [least, greatest] over %d seeds.", seeds)
	}
	return strings.TrimLeft(note, ". ")
}

// unstatedSettings lists the scaling and the caps in use, which the paper does not state.
func unstatedSettings(s *analysis.Study) []string {
	found := map[string]bool{}
	for _, c := range s.Cases {
		if scale := c.Params["scale"].Text; scale != "" && scale != "none" {
			found["scale = "+scale] = true
		}
	}
	for _, v := range s.Variants {
		if limit := v.Params["max_inner"]; limit.Number > 0 {
			found["max_inner = "+limit.String()] = true
		}
	}
	if len(found) == 0 {
		return nil
	}
	return []string{"Settings that the paper does not state: " + some(slices.Sorted(maps.Keys(found))) + "."}
}

// some lists the first few texts.
func some(texts []string) string {
	const most = 6
	if len(texts) > most {
		texts = append(texts[:most:most], "…")
	}
	return strings.Join(texts, "; ")
}

func markNotes(s *analysis.Study) (notes []string) {
	for _, mark := range markLegend {
		shown := func(r *record.Record) bool { return r.Status != conic.Unsupported && mark.applies(r) }
		details := distinct(s, func(r *record.Record) []string {
			if !shown(r) {
				return nil
			}
			return mark.details(r)
		})
		switch {
		case details != nil:
			notes = append(notes, fmt.Sprintf("%s %s (%s).", mark.sign, mark.meaning, some(details)))
		case s.Count(shown) > 0:
			notes = append(notes, fmt.Sprintf("%s %s.", mark.sign, mark.meaning))
		}
	}
	if reasons := distinct(s, func(r *record.Record) []string {
		if r.Status != conic.Unsupported {
			return nil
		}
		return []string{strings.Replace(r.Reason, "unsupported: ", "", 1)}
	}); reasons != nil {
		notes = append(notes, "n/a: "+some(reasons)+".")
	}
	return notes
}

// Machines lists the machines that made the study's records.
func Machines(s *analysis.Study) []string {
	return distinct(s, func(r *record.Record) []string { return []string{r.Machine.String()} })
}

// Builds lists the builds that made the study's records.
func Builds(s *analysis.Study) []string {
	return distinct(s, func(r *record.Record) []string { return []string{r.Build.String()} })
}

// Jobs lists the numbers of runs that shared the machine.
func Jobs(s *analysis.Study) []string {
	return distinct(s, func(r *record.Record) []string { return []string{fmt.Sprint(r.Jobs)} })
}

func provenanceWarnings(s *analysis.Study) (warnings []string) {
	if machines := Machines(s); len(machines) > 1 {
		warnings = append(warnings, "Warning: the times mix machines, and cannot be compared: "+some(machines)+".")
	}
	if jobs := Jobs(s); len(jobs) > 1 {
		warnings = append(warnings, "Warning: the times mix different numbers of jobs: "+some(jobs)+".")
	}
	if builds := Builds(s); len(builds) > 1 {
		warnings = append(warnings, fmt.Sprintf("Warning: the records come from %d builds; runs.csv says which.", len(builds)))
	}
	if helped := s.Count(func(r *record.Record) bool { return r.Threads > 1 }); helped > 0 {
		warnings = append(warnings, fmt.Sprintf("%d of the runs used idle cores, whose CPU time is included; --jobs 1 avoids that.", helped))
	}
	return warnings
}
