package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

func (r *mpsReader) bound(fields []string) error {
	if len(fields) < 2 || len(fields) > 4 {
		return fieldCount("BOUNDS", fields, "a type, a set, a column and a value")
	}
	kind, rest, value := strings.ToUpper(fields[0]), fields[1:], 0.0
	switch kind {
	case "UP", "LO", "FX", "UI", "LI":
		var err error
		if value, err = parseBound(rest[len(rest)-1]); err != nil || len(rest) == 1 {
			return errors.Join(fmt.Errorf("a bound of type %s needs a column and a value", kind), err)
		}
		rest = rest[:len(rest)-1]
	case "FR", "MI", "PL", "BV": // a value may follow, and means nothing
		if _, isColumn := r.columnIndex[rest[len(rest)-1]]; len(rest) == 3 || len(rest) == 2 && !isColumn {
			if _, err := parseExtended(rest[len(rest)-1]); err == nil {
				rest = rest[:len(rest)-1]
			}
		}
	case "SC", "SI":
		return unsupported("semi-continuous variables (bound type " + kind + ")")
	default:
		return fmt.Errorf("unknown bound type %s", quote(fields[0]))
	}
	j, err := lookUp("column", r.columnIndex, rest[len(rest)-1])
	if err != nil {
		return err
	}
	if used, err := r.inFirstSet(strings.Join(rest[:len(rest)-1], " ")); !used {
		return err
	}
	return r.setBound(kind, j, value)
}

func (r *mpsReader) setBound(kind string, j int, value float64) error {
	column, lower, upper := &r.columns[j], &r.box.Lower[j], &r.box.Upper[j]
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
	if err := r.checkBounds(j); err != nil {
		return err
	}
	if kind == "BV" || kind == "LI" || kind == "UI" {
		return r.options.allowIntegers()
	}
	return nil
}

// settleBounds follows Clp where readers disagree on a bound that is not given.
func (r *mpsReader) settleBounds() {
	for j, column := range r.columns {
		switch {
		case column.integer && !column.bounded:
			r.box.Upper[j] = 1
			r.warn("integer columns that have no bounds are taken to lie in [0, 1]")
		case r.box.Upper[j] < 0 && !column.lowerGiven:
			r.box.Lower[j] = math.Inf(-1)
			r.warn(fmt.Sprintf("column %s has a negative upper bound and no lower bound, which is taken as −∞", quote(r.ColumnNames[j])))
		}
	}
}
