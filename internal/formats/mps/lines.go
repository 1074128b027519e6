package mps

import (
	"errors"
	"slices"
	"strings"
)

// comment takes an indented line that starts with * for data if it names a row.
func (r *reader) comment(line string) (isData bool) {
	words := strings.Fields(line)
	squeezed := strings.ToUpper(strings.Join(words, ""))
	r.senseComment = r.senseComment || strings.HasPrefix(squeezed, "*SENSE:MAX")
	r.byGLPK = r.byGLPK || r.section == "" && (squeezed == "*FORMAT:FREEMPS" || squeezed == "*FORMAT:FIXEDMPS")
	if line[0] == '*' || words[0] == "*" || len(words) < 2 {
		return false
	}
	_, firstIsRow := r.rowIndex[words[0]]
	_, secondIsRow := r.rowIndex[words[1]]
	_, firstIsColumn := r.ColumnIndex[words[0]]
	return firstIsRow || secondIsRow || firstIsColumn
}

// isHeader does not rely on indentation alone, which free format does not promise.
func (r *reader) isHeader(line string) bool {
	words, indented := strings.Fields(line), line[0] == ' ' || line[0] == '\t'
	if len(words) == 1 {
		return !r.awaitsValue() || !indented && slices.Contains(sections, strings.ToUpper(words[0]))
	}
	switch strings.ToUpper(words[0]) {
	case "NAME":
		return !r.seen["NAME"] && !r.seen["ROWS"]
	case "OBJSENSE", "OBJNAME", "QSECTION":
		return len(words) == 2
	case "QCMATRIX":
		return len(words) == 2 || r.fixed && !indented
	case "CSECTION":
		return !indented
	}
	return false
}

// split returns the fields of a data line that are not blank, without a $ comment.
func (r *reader) split(line string) ([]string, error) {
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
		_, isColumn := r.ColumnIndex[fields[i]]
		if fields[i][0] == '$' && !isRow && !isColumn {
			return fields[:i], nil
		}
	}
	return fields, nil
}
