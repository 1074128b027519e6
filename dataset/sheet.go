package dataset

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ialbench/internal/formats/delimited"
)

// A sheet is a delimited text whose header has been told from its data.
type sheet struct {
	*delimited.Table
	header []string // nil if there is none
	width  int
	first  delimited.Row // of the data
	// series is whether the rows are periods, so that a column such as year only names them.
	series bool
}

var (
	// These match the headers of columns that hold no data. The first two count in the first column only.
	indexName  = regexp.MustCompile(`(?i)^(|id|index|rownames|unnamed: 0|date)$`)
	periodName = regexp.MustCompile(`(?i)^(time|timestamp|day|week|month|year|period)$`)
	remarkName = regexp.MustCompile(`(?i)^(remark|note|comment)s?$`)

	summary = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|mean|average)\b`)
	date    = regexp.MustCompile(`^\d{4}[-/]\d\d?(\b|T)|^\d\d?[-/.]\w{1,3}[-/.]\d{2,4}\b`)
)

func newSheet(text string, series bool) (*sheet, error) {
	s := &sheet{Table: delimited.New(text), series: series}
	var above [][]string
	for row, err := range s.Rows() {
		if err != nil {
			return nil, err
		}
		row.Fields = slices.Clone(trimmed(row.Fields, 0))
		if !slices.ContainsFunc(row.Fields, s.isValue) || above == nil && (s.namesByNumbers(row.Fields) || s.statesSizes(row.Fields)) {
			above = append(above, row.Fields)
			continue
		}
		s.first, s.width = row, len(row.Fields)
		s.chooseHeader(above)
		return s, nil
	}
	return nil, errors.New("there is no row of numbers")
}

// chooseHeader takes the first of the rows above the data that is as wide. The others are titles or units.
func (s *sheet) chooseHeader(above [][]string) {
	for _, missing := range []int{0, 1} { // R gives the column of row names no header
		for _, names := range above {
			if len(names)+missing >= s.width && !s.statesSizes(names) {
				s.header = append(make([]string, missing), names...)
				s.width = len(s.header)
				return
			}
		}
	}
}

// namesByNumbers reports whether a first row with numbers in it is a header: it starts with the
// name of an index, or counts 0, 1, 2, … as pandas names columns, above numbers that are not whole.
func (s *sheet) namesByNumbers(fields []string) bool {
	if fields[0] != "" && s.namesIndex(fields[0]) {
		return true
	}
	next := 0
	for _, field := range fields {
		if field == strconv.Itoa(next) {
			next++
		} else if s.isNumber(field) {
			return false
		}
	}
	return next > 1 && (fields[0] == "" || s.hasFractionsBelow())
}

func (s *sheet) hasFractionsBelow() bool {
	const sample = 20
	rows, fractions := 0, 0
	for row, err := range s.Rows() {
		if rows++; err != nil || rows > sample {
			break
		}
		if len(row.Fields) > 1 && strings.ContainsAny(row.Fields[0], ".,") && strings.ContainsAny(row.Fields[1], ".,") {
			fractions++
		}
	}
	return fractions > 0 && fractions == min(rows, sample)-1
}

// statesSizes reports whether a first row is that of scikit-learn's files: the numbers of samples
// and of features, and then the names of the classes.
func (s *sheet) statesSizes(fields []string) bool {
	if len(fields) < 4 || !s.isNumber(fields[0]) || slices.ContainsFunc(fields[2:], s.isNumber) {
		return false
	}
	rows, width := 0, 0
	for row, err := range s.Rows() {
		if err != nil {
			return false
		}
		rows, width = rows+1, len(row.Fields)
	}
	return fields[0] == strconv.Itoa(rows-1) && fields[1] == strconv.Itoa(width-1)
}

func (s *sheet) isNumber(field string) bool {
	_, err := s.Number(field)
	return err == nil
}

// numeral matches a number, even one that cannot be read.
var numeral = regexp.MustCompile(`^[-+−]?[\d.,]*\d[\d.,]*([eE][-+]?\d+)?%?$`)

// isValue tells a cell of data from one of a header. Na may be sodium.
func (s *sheet) isValue(field string) bool {
	return s.isNumber(field) || numeral.MatchString(field) || field != "" && field != "Na" && delimited.IsMissing(field)
}

// trimmed drops the empty fields at the end of a row, beyond the given width.
func trimmed(fields []string, width int) []string {
	for len(fields) > width && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// data yields the rows below the header, each of the sheet's width. An error is the last item.
func (s *sheet) data() iter.Seq2[delimited.Row, error] {
	return func(yield func(delimited.Row, error) bool) {
		indexed, dated := s.hasIndex(), s.hasDates(0)
		for row, err := range s.Rows() {
			if row.Line < s.first.Line {
				continue
			}
			if row.Fields = trimmed(row.Fields, s.width); err == nil && len(row.Fields) != s.width {
				err = row.Errorf("this row has %d cells, but the table starts with %d", len(row.Fields), s.width)
			}
			if err == nil && indexed && (summary.MatchString(row.Fields[0]) || dated && !date.MatchString(row.Fields[0])) {
				err = row.Errorf("the row %.40q seems to sum up the others; delete it, or start it with #", row.Fields[0])
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}

// hasIndex reports whether the first column holds the rows' names or dates.
func (s *sheet) hasIndex() bool {
	return s.header != nil && s.namesIndex(s.header[0]) || s.hasDates(0)
}

func (s *sheet) namesIndex(name string) bool {
	return indexName.MatchString(name) || s.series && periodName.MatchString(name)
}

func (s *sheet) hasDates(column int) bool {
	return column < len(s.first.Fields) && date.MatchString(s.first.Fields[column])
}

// isData reports whether a column holds neither the rows' names, nor dates, nor remarks.
func (s *sheet) isData(column int) bool {
	remarks := s.header != nil && remarkName.MatchString(s.header[column]) && (column >= len(s.first.Fields) || !s.isNumber(s.first.Fields[column]))
	return !remarks && !s.hasDates(column) && (column > 0 || !s.hasIndex())
}

// number reads a cell.
func (s *sheet) number(row delimited.Row, column int) (float64, error) {
	value, err := s.Number(row.Fields[column])
	if err != nil {
		return 0, row.Errorf("%s: %w", s.describe(column), err)
	}
	return value, nil
}

func (s *sheet) describe(column int) string {
	if s.header != nil && s.header[column] != "" {
		return fmt.Sprintf("column %d (%.40s)", column+1, s.header[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

// columns returns the positions of the columns of numbers, but for the
// given one, and their names or nil.
func (s *sheet) columns(except int) (positions []int, names []string, err error) {
	for j := range s.width {
		if j == except || !s.isData(j) {
			continue
		}
		if positions = append(positions, j); s.header != nil {
			names = append(names, strings.Clone(s.header[j]))
		}
	}
	if positions == nil {
		err = errors.New("there is no column of numbers")
	}
	return positions, names, err
}
