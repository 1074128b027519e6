package mps

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

func (r *reader) bound(fields []string) error {
	if len(fields) < 2 || len(fields) > 4 {
		return fieldCount("BOUNDS", fields, "a type, a set, a column and a value")
	}
	kind, rest, value := strings.ToUpper(fields[0]), fields[1:], 0.0
	switch kind {
	case "UP", "LO", "FX", "UI", "LI":
		var err error
		if value, err = scan.Bound(rest[len(rest)-1]); err != nil || len(rest) == 1 {
			return errors.Join(fmt.Errorf("a bound of type %s needs a column and a value", kind), err)
		}
		rest = rest[:len(rest)-1]
	case "FR", "MI", "PL", "BV": // a value may follow, and means nothing
		if _, isColumn := r.ColumnIndex[rest[len(rest)-1]]; len(rest) == 3 || len(rest) == 2 && !isColumn {
			if _, err := scan.Extended(rest[len(rest)-1]); err == nil {
				rest = rest[:len(rest)-1]
			}
		}
	case "SC", "SI":
		return model.Unsupported("semi-continuous variables (bound type " + kind + ")")
	default:
		return fmt.Errorf("unknown bound type %s", scan.Quote(fields[0]))
	}
	j, err := lookUp("column", r.ColumnIndex, rest[len(rest)-1])
	if err != nil {
		return err
	}
	if used, err := r.inFirstSet(strings.Join(rest[:len(rest)-1], " ")); !used {
		return err
	}
	return r.setBound(kind, j, value)
}

func (r *reader) setBound(kind string, j int, value float64) error {
	column, lower, upper := &r.columns[j], &r.Box.Lower[j], &r.Box.Upper[j]
	column.bounded = true
	switch kind {
	case "UP", "UI":
		*upper = value
	case "PL":
		*upper = math.Inf(1)
	case "LO", "LI":
		*lower, column.lowerGiven = value, true
	case "MI":
		*lower, column.lowerGiven = math.Inf(-1), true
	case "FX":
		*lower, *upper, column.lowerGiven = value, value, true
	case "FR":
		*lower, *upper, column.lowerGiven = math.Inf(-1), math.Inf(1), true
	case "BV":
		*lower, *upper, column.lowerGiven = 0, 1, true
	}
	if err := r.CheckBounds(j); err != nil {
		return err
	}
	if kind == "BV" || kind == "LI" || kind == "UI" {
		return r.Options.AllowIntegers()
	}
	return nil
}

// settleBounds follows Clp where readers disagree on a bound that is not given.
func (r *reader) settleBounds() {
	for j, column := range r.columns {
		switch {
		case column.integer && !column.bounded:
			r.Box.Upper[j] = 1
			r.Warn("integer columns that have no bounds are taken to lie in [0, 1]")
		case r.Box.Upper[j] < 0 && !column.lowerGiven:
			r.Box.Lower[j] = math.Inf(-1)
			r.Warn(fmt.Sprintf("column %s has a negative upper bound and no lower bound, which is taken as −∞", scan.Quote(r.ColumnNames[j])))
		}
	}
}
