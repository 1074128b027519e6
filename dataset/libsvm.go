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
	"ialbench/internal/system/memory"
	"ialbench/sparse"
)

// libsvmStart matches a label and the first feature, but also a date and a time.
var libsvmStart = regexp.MustCompile(`^[^\s,;:]+\s+(qid:\d+|\d+:[^\s:,;]+)(\s|$)`)

// sampleLines yields the lines that hold more than a comment, with their numbers.
func sampleLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			line, _, _ = strings.Cut(line, "#")
			if line = strings.TrimSpace(line); line != "" && !yield(number, line) {
				return
			}
		}
	}
}

func isLIBSVM(text string) bool {
	const sample = 20
	seen := 0
	for _, line := range sampleLines(text) {
		if libsvmStart.MatchString(line) && !date.MatchString(line) {
			return true
		}
		if strings.ContainsAny(line, " \t,;|") { // a sample may be a label alone
			if seen++; seen == sample {
				break
			}
		}
	}
	return false
}

// parseLIBSVM reads lines of a label and INDEX:VALUE pairs. Indices count from 1, unless one is 0.
func parseLIBSVM(text string) (*Labelled, error) {
	const bytesPerColumn = 32
	samples := samples{classes: classes{numbers: delimited.New("")}, entries: make([]sparse.Entry, 0, strings.Count(text, ":"))}
	least, most := 1, 0
	var indices []int
	for number, line := range sampleLines(text) {
		var err error
		if indices, err = samples.addLine(line, indices[:0]); err != nil {
			return nil, &delimited.Error{Line: number, Err: err}
		}
		if len(indices) > 0 {
			least, most = min(least, indices[0]), max(most, indices[len(indices)-1])
		}
	}
	if most < least {
		return nil, errors.New("no sample has a feature")
	}
	if err := memory.Check(bytesPerColumn * float64(most)); err != nil {
		return nil, err
	}
	for k := range samples.entries {
		samples.entries[k].Column -= least
	}
	return samples.finish(most-least+1, nil)
}

// addLine adds a sample, and appends the indices of its features in order.
func (s *samples) addLine(line string, indices []int) ([]int, error) {
	labelled := false
	for word := range strings.FieldsSeq(line) {
		name, text, paired := strings.Cut(word, ":")
		switch index, indexErr := strconv.Atoi(name); {
		case !labelled && paired:
			return nil, errors.New("the label is missing")
		case !labelled:
			if err := s.start(word); err != nil {
				return nil, err
			}
			labelled = true
		case name == "qid":
		case !paired || indexErr != nil || index < 0:
			return nil, fmt.Errorf("%.40q is not of the form INDEX:VALUE", word)
		case index > MaxColumns:
			return nil, fmt.Errorf("the index %d is above the limit of %d", index, MaxColumns)
		default:
			value, err := s.numbers.Number(text)
			if err != nil {
				return nil, fmt.Errorf("feature %d: %w", index, err)
			}
			s.add(index, value)
			indices = append(indices, index)
		}
	}
	slices.Sort(indices)
	for k := 1; k < len(indices); k++ {
		if indices[k] == indices[k-1] {
			return nil, fmt.Errorf("feature %d is given twice", indices[k])
		}
	}
	return indices, nil
}
