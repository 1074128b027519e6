package dataset

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ialbench/sparse"
)

// Labelled is a set of samples of two classes, both of which occur.
type Labelled struct {
	// Features has a row for each sample, and Labels is 1 or −1 for each.
	Features *sparse.Matrix
	Labels   []float64
	// Positive and Negative are the labels as the file first spells them. The positive one is
	// the larger number, or the later word in the alphabet.
	Positive, Negative string
	// Names are those of the features, or nil if the file has no header.
	Names []string
}

// ReadLabelled reads a file in the format of LIBSVM, or a table as [ReadTable] does, except that
// a column such as year or time is a feature.
//
// labelColumn is the name of a table's column of labels, or its position from 1. If it is empty,
// the column is the one with a name such as label, class or target; or else the first or the last,
// whichever has just two values.
func ReadLabelled(path, labelColumn string) (*Labelled, error) {
	return read(path, func(text string) (*Labelled, error) {
		if !isLIBSVM(text) {
			return parseLabelledTable(text, labelColumn)
		}
		if labelColumn != "" && labelColumn != "1" {
			return nil, fmt.Errorf("a LIBSVM file has its labels first, and no column %q", labelColumn)
		}
		return parseLIBSVM(text)
	})
}

func parseLabelledTable(text, labelColumn string) (*Labelled, error) {
	s, err := newSheet(text, false)
	if err != nil {
		return nil, err
	}
	label, err := s.findLabels(labelColumn)
	if err != nil {
		return nil, err
	}
	columns, names, err := s.columns(label)
	if err != nil {
		return nil, err
	}
	samples := samples{classes: classes{numbers: s.Table}}
	for row, err := range s.data() {
		if err != nil {
			return nil, err
		}
		if err := samples.start(row.Fields[label]); err != nil {
			return nil, row.Errorf("%s: %w", s.describe(label), err)
		}
		for k, j := range columns {
			value, err := s.number(row, j)
			if err != nil {
				return nil, err
			}
			samples.add(k, value)
		}
	}
	return samples.finish(len(columns), names)
}

var labelName = regexp.MustCompile(`(?i)^(labels?|class|target|y|outcome|response)$`)

func (s *sheet) findLabels(name string) (int, error) {
	if name != "" {
		if j := slices.IndexFunc(s.header, func(h string) bool { return strings.EqualFold(h, name) }); j >= 0 {
			return j, nil
		}
		if position, err := strconv.Atoi(name); err == nil && position >= 1 && position <= s.width {
			return position - 1, nil
		}
		return 0, fmt.Errorf("the table has %d columns, and none is %q", s.width, name)
	}
	var named []int
	for j, h := range s.header {
		if labelName.MatchString(h) && (len(h) > 1 || s.runOfTwo(j) < 0) { // y may be a coordinate
			named = append(named, j)
		}
	}
	if len(named) == 1 {
		return named[0], nil
	}
	first, last := 0, s.width-1
	for first < last && !s.isData(first) {
		first++
	}
	for first < last && !s.isData(last) {
		last--
	}
	switch inFirst, inLast := s.runOfTwo(first), s.runOfTwo(last); {
	case first < last && inFirst < 0 && inLast < 0:
		return 0, fmt.Errorf("either %s or %s may hold the labels; name one, as label_column", s.describe(first), s.describe(last))
	case inFirst < 0 || inLast >= 0 && inFirst > inLast: // a fault is then named where it most likely is
		return first, nil
	}
	return last, nil
}

// runOfTwo returns how many rows of a column come before one that cannot be a label, or −1 if the
// column has two values and no more.
func (s *sheet) runOfTwo(column int) int {
	seen, rows := classes{numbers: s.Table}, 0
	for row, err := range s.data() {
		if err != nil {
			return rows // it shows when the rows are read
		}
		if _, err := seen.of(row.Fields[column]); err != nil {
			return rows
		}
		rows++
	}
	if len(seen.found) < 2 {
		return rows
	}
	return -1
}
