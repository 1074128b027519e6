package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// mpsInfinity is the magnitude from which a bound or right-hand side is infinite.
const mpsInfinity = 1e20

type mpsRow struct {
	name       string
	kind       string // N, E, L or G
	rhs, span  float64
	hasRHS     bool
	hasRange   bool
	lastColumn int // one more than the last column with an entry here
}

type mpsCoefficient struct {
	row, column int
	value       float64
}

func fieldCount(section string, fields []string, want string) error {
	return fmt.Errorf("a line of %s needs %s, but has %d fields", section, want, len(fields))
}

func parseBound(word string) (float64, error) {
	v, err := parseExtended(word)
	if math.Abs(v) >= mpsInfinity {
		v = math.Copysign(math.Inf(1), v)
	}
	return v, err
}

func lookUp(kind string, index map[string]int, name string) (int, error) {
	i, ok := index[name]
	if !ok {
		return 0, fmt.Errorf("the %s %s has not been declared", kind, quote(name))
	}
	return i, nil
}

func (r *mpsReader) row(fields []string) error {
	if len(fields) != 2 {
		return fieldCount("ROWS", fields, "a type and a name")
	}
	kind, name := strings.ToUpper(fields[0]), fields[1]
	if !slices.Contains([]string{"N", "E", "L", "G"}, kind) {
		return fmt.Errorf("the row type %s is not N, E, L or G", quote(fields[0]))
	}
	if _, taken := r.rowIndex[name]; taken {
		return fmt.Errorf("the row %s is declared twice", quote(name))
	}
	if kind == "N" && r.objectiveName == "" {
		r.objectiveName = name
	}
	r.rowIndex[name] = len(r.rows)
	r.rows = append(r.rows, mpsRow{name: name, kind: kind})
	return nil
}

func (r *mpsReader) column(fields []string) error {
	if len(fields) >= 3 && strings.EqualFold(fields[len(fields)-2], "'MARKER'") {
		if marker := strings.ToUpper(fields[len(fields)-1]); marker != "'INTORG'" && marker != "'INTEND'" {
			return unsupported("the marker " + quote(marker))
		}
		return r.options.allowIntegers()
	}
	if len(fields) != 3 && len(fields) != 5 {
		return fieldCount("COLUMNS", fields, "a column and one or two pairs of a row and a value")
	}
	j, known := r.columnIndex[fields[0]]
	if !known {
		j = len(r.ColumnNames)
		r.columnIndex[fields[0]] = j
		r.ColumnNames, r.lowerGiven = append(r.ColumnNames, strings.Clone(fields[0])), append(r.lowerGiven, false)
		r.box.Lower, r.box.Upper = append(r.box.Lower, 0), append(r.box.Upper, math.Inf(1))
	} else if j != len(r.ColumnNames)-1 {
		return fmt.Errorf("the entries of column %s do not stand together", quote(fields[0]))
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		i, err := lookUp("row", r.rowIndex, pair[0])
		if err != nil {
			return err
		}
		value, err := parseFinite(pair[1])
		if err != nil {
			return err
		}
		if r.rows[i].lastColumn == j+1 {
			return fmt.Errorf("column %s has two entries in row %s", quote(fields[0]), quote(pair[0]))
		}
		r.rows[i].lastColumn = j + 1
		r.coefficient = append(r.coefficient, mpsCoefficient{i, j, value})
	}
	return nil
}

// inFirstSet reports whether a line belongs to the section's first set, whose name
// may be blank.
func (r *mpsReader) inFirstSet(name string) (bool, error) {
	first, known := r.sets[r.section]
	switch {
	case !known:
		r.sets[r.section] = name
	case (name == "") != (first == ""):
		return false, fmt.Errorf("some lines of %s have a set name and some have none, so they may or may not be one set", r.section)
	case name != first:
		r.warn(fmt.Sprintf("only the first %s set is used, not %s", r.section, quote(name)))
		return false, nil
	}
	return true, nil
}

// rowValues reads a line of RHS or RANGES.
func (r *mpsReader) rowValues(fields []string) error {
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
		parse := parseBound
		if r.rows[i].kind == "N" {
			parse = parseFinite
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
			return fmt.Errorf("row %s stands twice in %s", quote(pair[0]), r.section)
		}
		if used {
			*target, *given = value, true
		}
	}
	return nil
}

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
	lower, upper := &r.box.Lower[j], &r.box.Upper[j]
	switch kind {
	case "UP", "UI":
		*upper = value
	case "PL":
		*upper = math.Inf(1)
	case "LO", "LI":
		*lower, r.lowerGiven[j] = value, true
	case "MI":
		*lower, r.lowerGiven[j] = math.Inf(-1), true
	case "FX":
		*lower, *upper, r.lowerGiven[j] = value, value, true
	case "FR":
		*lower, *upper, r.lowerGiven[j] = math.Inf(-1), math.Inf(1), true
	case "BV":
		*lower, *upper, r.lowerGiven[j] = 0, 1, true
	}
	if math.IsInf(*lower, 1) || math.IsInf(*upper, -1) {
		return fmt.Errorf("column %s is given no finite value", quote(r.ColumnNames[j]))
	}
	if kind == "BV" || kind == "LI" || kind == "UI" {
		return r.options.allowIntegers()
	}
	return nil
}

// quadratic reads entries of Q: QMATRIX lists both triangles, the others one.
func (r *mpsReader) quadratic(fields []string) error {
	if len(fields) != 3 && len(fields) != 5 {
		return fieldCount(r.section, fields, "two columns and a value")
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		i, errI := lookUp("column", r.columnIndex, fields[0])
		j, errJ := lookUp("column", r.columnIndex, pair[0])
		value, err := parseFinite(pair[1])
		if err := errors.Join(errI, errJ, err); err != nil {
			return err
		}
		if _, given := r.hessian[[2]int{i, j}]; given {
			return fmt.Errorf("the entry of Q at %s, %s is given twice (QUADOBJ and QSECTION list one triangle, QMATRIX both)", quote(fields[0]), quote(pair[0]))
		}
		r.hessian[[2]int{i, j}] = value
		if r.section != "QMATRIX" {
			r.hessian[[2]int{j, i}] = value
		}
	}
	return nil
}
