package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// mpsReader holds what has been read of an MPS or QPS file.
type mpsReader struct {
	builder
	*scanner
	options Options
	fixed   bool

	section       string
	seen          map[string]bool   // sections
	sets          map[string]string // the first set name of a section
	objectiveName string
	senseGiven    bool
	// senseComment is set by the comment in which PuLP states a maximisation.
	senseComment bool

	rows        []mpsRow
	rowIndex    map[string]int
	columnIndex map[string]int
	lowerGiven  []bool
	coefficient []mpsCoefficient
	hessian     map[[2]int]float64
}

// parseMPS tries free format, and then fixed columns, which allow blanks in names.
// If both fail, the error is that of the one that got further.
func parseMPS(text string, options Options) (*Model, error) {
	var best error
	furthest := -1
	for _, fixed := range []bool{false, true} {
		r := &mpsReader{
			scanner: newScanner(text, "*"), options: options, fixed: fixed, seen: map[string]bool{}, sets: map[string]string{},
			rowIndex: map[string]int{}, columnIndex: map[string]int{}, hessian: map[[2]int]float64{},
		}
		r.onComment = r.comment
		err := r.read()
		if err == nil {
			return r.assemble()
		}
		if r.line > furthest {
			best, furthest = r.located(err), r.line
		}
	}
	return nil, best
}

// comment takes an indented line that starts with * for data if it names a row.
func (r *mpsReader) comment(line string) (isData bool) {
	words := strings.Fields(line)
	if strings.HasPrefix(strings.ToUpper(strings.Join(words, "")), "*SENSE:MAX") {
		r.senseComment = true
	}
	if line[0] == '*' || words[0] == "*" || len(words) < 2 {
		return false
	}
	_, firstIsRow := r.rowIndex[words[0]]
	_, secondIsRow := r.rowIndex[words[1]]
	_, firstIsColumn := r.columnIndex[words[0]]
	return firstIsRow || secondIsRow || firstIsColumn
}

func (r *mpsReader) read() error {
	for {
		line, ok := r.next()
		switch {
		case !ok && r.section == "ENDATA":
			return nil
		case !ok:
			return errors.New("the file ends without ENDATA; it may have been cut short")
		case r.section == "ENDATA":
			return errors.New("text after ENDATA would be ignored; remove it or move ENDATA")
		}
		if r.fixed {
			line = fmt.Sprintf("%.72s", line) // a sequence number may follow
		}
		if strings.TrimSpace(line) == "" {
			continue
		}
		handle := r.data
		if r.isHeader(line) {
			handle = r.header
		}
		if err := handle(line); err != nil {
			return err
		}
	}
}

var (
	mpsSections = []string{"NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION", "ENDATA"}
	// mpsExtensions are sections that some solvers write and the model cannot hold.
	mpsExtensions = []string{"QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS"}
)

// isHeader does not rely on indentation alone, which free format does not promise.
func (r *mpsReader) isHeader(line string) bool {
	words, indented := strings.Fields(line), line[0] == ' ' || line[0] == '\t'
	if len(words) == 1 {
		return !r.awaitsValue() || !indented && slices.Contains(mpsSections, strings.ToUpper(words[0]))
	}
	switch strings.ToUpper(words[0]) {
	case "NAME":
		return !r.seen["NAME"] && !r.seen["ROWS"]
	case "OBJSENSE", "OBJNAME", "QSECTION", "QCMATRIX":
		return len(words) == 2
	case "CSECTION":
		return !indented
	}
	return false
}

func (r *mpsReader) awaitsValue() bool {
	return r.section == "OBJSENSE" && !r.senseGiven || r.section == "OBJNAME" && r.objectiveName == ""
}

func (r *mpsReader) header(line string) error {
	words := strings.Fields(line)
	name := strings.ToUpper(words[0])
	switch {
	case r.awaitsValue():
		return fmt.Errorf("the %s section is empty", r.section)
	case slices.Contains(mpsExtensions, name):
		return unsupported("the " + name + " section")
	case !slices.Contains(mpsSections, name):
		return fmt.Errorf("%s is neither a section nor a whole line of data", quote(words[0]))
	case name == "QSECTION" && len(words) == 2 && words[1] != r.objectiveName:
		return unsupported("a quadratic constraint (QSECTION " + quote(words[1]) + ")")
	case name == "OBJNAME" && r.seen["ROWS"]:
		return errors.New("OBJNAME must come before ROWS")
	case r.seen[name] || name[0] == 'Q' && len(r.hessian) > 0:
		return fmt.Errorf("a second %s section", name)
	}
	r.section, r.seen[name] = name, true
	if r.awaitsValue() && len(words) == 2 {
		return r.data(words[1])
	}
	return nil
}

func (r *mpsReader) data(line string) error {
	if r.awaitsValue() {
		return r.objectiveSetting(strings.TrimSpace(line))
	}
	fields, err := r.split(line)
	if err != nil {
		return err
	}
	switch r.section {
	case "ROWS":
		return r.row(fields)
	case "COLUMNS":
		return r.column(fields)
	case "RHS", "RANGES":
		return r.rowValues(fields)
	case "BOUNDS":
		return r.bound(fields)
	case "QUADOBJ", "QMATRIX", "QSECTION":
		return r.quadratic(fields)
	}
	return fmt.Errorf("%s stands where a section such as ROWS should start", quote(strings.TrimSpace(line)))
}

// split returns the fields of a data line that are not blank, without a $ comment.
func (r *mpsReader) split(line string) ([]string, error) {
	fields := strings.Fields(line)
	if r.fixed && !strings.Contains(strings.ToUpper(line), "'MARKER'") {
		letters := []rune(line)
		cut := func(from, to int) string {
			return strings.TrimSpace(string(letters[min(from, len(letters)):min(to, len(letters))]))
		}
		fields = nil
		end := 0
		for _, span := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 72}} {
			field := cut(span[0], span[1])
			if cut(end, span[0]) != "" {
				return nil, errors.New("the fields are neither in fixed columns nor free of blanks")
			}
			if end = span[1]; field != "" {
				fields = append(fields, field)
			}
			if len(fields) > 2 && strings.HasPrefix(field, "$") {
				break
			}
		}
	}
	if last := len(r.ColumnNames) - 1; r.fixed && r.section == "COLUMNS" && last >= 0 && strings.HasPrefix(line, strings.Repeat(" ", 14)) && len(fields)%2 == 0 {
		fields = append([]string{r.ColumnNames[last]}, fields...) // a blank name repeats the one before
	}
	for i := 2; i < len(fields); i++ {
		_, isRow := r.rowIndex[fields[i]]
		_, isColumn := r.columnIndex[fields[i]]
		if fields[i][0] == '$' && !isRow && !isColumn {
			return fields[:i], nil
		}
	}
	return fields, nil
}

func (r *mpsReader) objectiveSetting(word string) error {
	if r.section == "OBJNAME" {
		r.objectiveName = word
		return nil
	}
	switch strings.ToUpper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
	default:
		return fmt.Errorf("OBJSENSE is %s, not MIN or MAX", quote(word))
	}
	r.senseGiven = true
	return nil
}
