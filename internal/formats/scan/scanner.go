// Package scan reads the lines and numbers of problem files.
package scan

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Scanner yields the lines of a text that are neither blank nor comments.
type Scanner struct {
	rest     string
	comments string // the characters that start a comment line
	// onComment, unless nil, sees each comment line, and may say that it is data.
	OnComment func(line string) (isData bool)
	Line      int
	// Unended is set once a line without a line end has been returned.
	Unended bool
}

// New returns a scanner of the text, in which any of the comments starts a comment line.
func New(text, comments string) *Scanner { return &Scanner{rest: text, comments: comments} }

// Next returns the next line, unless the text has ended.
func (s *Scanner) Next() (string, bool) {
	for s.rest != "" {
		line, rest, ended := strings.Cut(s.rest, "\n")
		s.rest = rest
		s.Line++
		content := strings.TrimSpace(line)
		if content != "" && strings.IndexByte(s.comments, content[0]) < 0 {
			s.Unended = !ended
			return line, true
		}
		if content != "" && s.OnComment != nil && s.OnComment(line) {
			return line, true
		}
	}
	return "", false
}

// Located adds the current line to an error.
func (s *Scanner) Located(err error) error { return fmt.Errorf("line %d: %w", max(s.Line, 1), err) }

// Signs that a file is not whole.
var (
	ErrCutShort = errors.New("the file ends too early; it may have been cut short")
	// In a format with no end mark, a number cut in half is still a number.
	ErrUnended = errors.New("the last line has no line end, so the file may have been cut short; add one if it is whole")
)

// MayBeCut ends a warning about something that a file lacks.
const MayBeCut = "; the format has no end mark, so check that the file is whole"

// Quote shortens a word from a file for an error message.
func Quote(word string) string { return fmt.Sprintf("%.40q", word) }

// Extended reads a number, which may be infinite or have a Fortran exponent.
func Extended(word string) (float64, error) {
	plain := word
	if i := strings.IndexAny(word, "dD"); i > 0 {
		plain = word[:i] + "e" + word[i+1:]
	} else if i := strings.LastIndexAny(word, "+-"); i > 0 && len(word)-i == 4 && strings.Contains(word[:i], ".") && !strings.ContainsAny(word, "eE") {
		plain = word[:i] + "e" + word[i:] // Fortran drops the letter before three digits
	}
	v, err := strconv.ParseFloat(plain, 64)
	switch {
	case strings.Contains(word, ","):
		return 0, fmt.Errorf("%s has a comma; write numbers with a decimal point", Quote(word))
	case err != nil && !errors.Is(err, strconv.ErrRange), math.IsNaN(v), strings.ContainsAny(word, "xX_"):
		return 0, fmt.Errorf("%s is not a number", Quote(word))
	}
	return v, nil
}

// Bound reads a bound or a right-hand side, which is infinite from 10²⁰.
func Bound(word string) (float64, error) {
	v, err := Extended(word)
	if math.Abs(v) >= 1e20 {
		v = math.Copysign(math.Inf(1), v)
	}
	return v, err
}

// Finite reads a coefficient.
func Finite(word string) (float64, error) {
	v, err := Extended(word)
	if err == nil && math.IsInf(v, 0) {
		err = fmt.Errorf("the coefficient %s is not finite", Quote(word))
	}
	return v, err
}

// Integer reads a whole number from low to high; what names it in an error.
func Integer(word, what string, low, high int) (int, error) {
	v, err := strconv.Atoi(word)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s is %s, not a whole number", what, Quote(word))
	}
	if v < low || v > high {
		return 0, fmt.Errorf("%s is %.40s, outside %d to %d", what, word, low, high)
	}
	return v, nil
}

// IsIndex reports whether v is a whole number from 0 to below the limit.
func IsIndex(v float64, limit int) bool { return v >= 0 && v < float64(limit) && v == math.Trunc(v) }
