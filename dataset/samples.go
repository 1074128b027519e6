package dataset

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ialbench/internal/formats/delimited"
	"ialbench/sparse"
)

// classes are the labels that a file has had so far.
type classes struct {
	numbers *delimited.Table
	found   []class
}

type class struct {
	spelling string
	value    float64
	word     string // in lower case; empty for a number
}

// of returns 0 for the file's first label, and 1 for its second.
func (c *classes) of(label string) (int, error) {
	if i := slices.IndexFunc(c.found, func(known class) bool { return known.spelling == label }); i >= 0 {
		return i, nil
	}
	if delimited.IsMissing(label) {
		return 0, errors.New("the label is missing")
	}
	value, err := c.numbers.Number(label)
	this := class{spelling: strings.Clone(label), value: value}
	if err != nil {
		this.word = strings.ToLower(label)
	}
	if i := slices.IndexFunc(c.found, func(known class) bool { return known.value == this.value && known.word == this.word }); i >= 0 {
		return i, nil
	}
	if len(c.found) == 2 {
		return 0, fmt.Errorf("%.40q is a third label, after %.40q and %.40q; there must be two classes", label, c.found[0].spelling, c.found[1].spelling)
	}
	c.found = append(c.found, this)
	return len(c.found) - 1, nil
}

// samples collects a [Labelled], a sample at a time.
type samples struct {
	classes
	labels  []float64 // 1 for the file's second label
	entries []sparse.Entry
}

func (s *samples) start(label string) error {
	class, err := s.of(label)
	s.labels = append(s.labels, float64(2*class-1))
	return err
}

func (s *samples) add(feature int, value float64) {
	if value != 0 {
		s.entries = append(s.entries, sparse.Entry{Row: len(s.labels) - 1, Column: feature, Value: value})
	}
}

func (s *samples) finish(features int, names []string) (*Labelled, error) {
	if len(s.found) < 2 {
		return nil, fmt.Errorf("every label is %.40q; there must be two classes", s.found[0].spelling)
	}
	negative, positive := s.found[0], s.found[1]
	if (negative.word == "") != (positive.word == "") {
		return nil, fmt.Errorf("the labels %.40q and %.40q must be both numbers or both words", negative.spelling, positive.spelling)
	}
	if negative.value > positive.value || negative.word > positive.word {
		negative, positive = positive, negative
		for i := range s.labels {
			s.labels[i] = -s.labels[i]
		}
	}
	matrix, err := sparse.New(len(s.labels), features, s.entries)
	return &Labelled{Features: matrix, Labels: s.labels, Positive: positive.spelling, Negative: negative.spelling, Names: names}, err
}
