package mps

import (
	"fmt"
	"slices"
	"strings"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

type declaredRow struct {
	name       string
	kind       string // N, E, L or G
	rhs, span  float64
	hasRHS     bool
	hasRange   bool
	lastColumn int // one more than the last column with an entry here
	quadratic  hessian
}

type declaredColumn struct{ integer, bounded, lowerGiven bool }

func fieldCount(section string, fields []string, want string) error {
	return fmt.Errorf("a line of %s needs %s, but has %d fields", section, want, len(fields))
}

func lookUp(kind string, index map[string]int, name string) (int, error) {
	i, ok := index[name]
	if !ok {
		return 0, fmt.Errorf("the %s %s has not been declared", kind, scan.Quote(name))
	}
	return i, nil
}

func (r *reader) row(fields []string) error {
	if len(fields) == 6 && strings.EqualFold(fields[0], "N") { // with Gurobi's priority, weight and tolerances
		return model.Unsupported("several objectives")
	}
	if len(fields) != 2 {
		return fieldCount("ROWS", fields, "a type and a name")
	}
	kind, name := strings.ToUpper(fields[0]), fields[1]
	if !slices.Contains([]string{"N", "E", "L", "G"}, kind) {
		return fmt.Errorf("the row type %s is not N, E, L or G", scan.Quote(fields[0]))
	}
	if _, taken := r.rowIndex[name]; taken {
		return fmt.Errorf("the row %s is declared twice", scan.Quote(name))
	}
	if kind == "N" && r.objectiveName == "" {
		r.objectiveName = name
	}
	r.rowIndex[name] = len(r.rows)
	r.rows = append(r.rows, declaredRow{name: name, kind: kind})
	return nil
}

func (r *reader) column(fields []string) error {
	if len(fields) >= 3 && strings.EqualFold(fields[len(fields)-2], "'MARKER'") {
		marker := strings.ToUpper(fields[len(fields)-1])
		if marker != "'INTORG'" && marker != "'INTEND'" {
			return model.Unsupported("the marker " + scan.Quote(marker))
		}
		r.inIntegers = marker == "'INTORG'"
		return r.Options.AllowIntegers()
	}
	if len(fields) != 3 && len(fields) != 5 {
		return fieldCount("COLUMNS", fields, "a column and one or two pairs of a row and a value")
	}
	j, known := r.ColumnIndex[fields[0]]
	if !known {
		j, r.columns = r.AddColumn(fields[0]), append(r.columns, declaredColumn{integer: r.inIntegers})
	} else if j != len(r.ColumnNames)-1 {
		return fmt.Errorf("the entries of column %s do not stand together", scan.Quote(fields[0]))
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		i, err := lookUp("row", r.rowIndex, pair[0])
		if err != nil {
			return err
		}
		value, err := scan.Finite(pair[1])
		if err != nil {
			return err
		}
		if r.rows[i].lastColumn == j+1 {
			return fmt.Errorf("column %s has two entries in row %s", scan.Quote(fields[0]), scan.Quote(pair[0]))
		}
		r.rows[i].lastColumn = j + 1
		r.coefficient = append(r.coefficient, sparse.Entry{Row: i, Column: j, Value: value})
	}
	return nil
}

// inFirstSet reports whether a line belongs to the section's first set. A blank name
// repeats the one before.
func (r *reader) inFirstSet(name string) (bool, error) {
	switch {
	case r.firstSet == nil:
		r.firstSet, r.lastSet = &name, &name
	case name != "" && *r.firstSet == "":
		return false, fmt.Errorf("the first lines of %s have no set name and this one has, so they may or may not be one set", r.section)
	case name != "":
		r.lastSet = &name
	}
	if *r.lastSet != *r.firstSet {
		r.Warn(fmt.Sprintf("only the first %s set is used, not %s", r.section, scan.Quote(*r.lastSet)))
	}
	return *r.lastSet == *r.firstSet, nil
}

// rowValues reads a line of RHS or RANGES.
func (r *reader) rowValues(fields []string) error {
	if len(fields) < 2 || len(fields) > 5 {
		return fieldCount(r.section, fields, "one or two pairs of a row and a value")
	}
	named := len(fields) % 2
	used, err := r.inFirstSet(strings.Join(fields[:named], ""))
	if err != nil {
		return err
	}
	for pair := range slices.Chunk(fields[named:], 2) {
		i, err := lookUp("row", r.rowIndex, pair[0])
		if err != nil {
			return err
		}
		parse := scan.Bound
		if r.rows[i].kind == "N" {
			parse = scan.Finite
		}
		value, err := parse(pair[1])
		if err != nil {
			return err
		}
		target, given := &r.rows[i].rhs, &r.rows[i].hasRHS
		if r.section == "RANGES" {
			target, given = &r.rows[i].span, &r.rows[i].hasRange
		}
		if used && *given {
			return fmt.Errorf("row %s stands twice in %s", scan.Quote(pair[0]), r.section)
		}
		if used {
			*target, *given = value, true
		}
	}
	return nil
}
