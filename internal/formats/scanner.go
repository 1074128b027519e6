package formats

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A scanner yields the lines of a text that are neither blank nor comments.
type scanner struct {
	rest     string
	comments string // the characters that start a comment line
	// onComment, unless nil, sees each comment line, and may say that it is data.
	onComment func(line string) (isData bool)
	line      int
	// unended is set once a line without a line end has been returned.
	unended bool
}

func newScanner(text, comments string) *scanner { return &scanner{rest: text, comments: comments} }

func (s *scanner) next() (string, bool) {
	for s.rest != "" {
		line, rest, ended := strings.Cut(s.rest, "\n")
		s.rest = rest
		s.line++
		content := strings.TrimSpace(line)
		if content != "" && strings.IndexByte(s.comments, content[0]) < 0 {
			s.unended = !ended
			return line, true
		}
		if content != "" && s.onComment != nil && s.onComment(line) {
			return line, true
		}
	}
	return "", false
}

// located adds the current line to an error.
func (s *scanner) located(err error) error { return fmt.Errorf("line %d: %w", max(s.line, 1), err) }

var (
	errCutShort = errors.New("the file ends too early; it may have been cut short")
	// In a format with no end mark, a number cut in half is still a number.
	errUnended = errors.New("the last line has no line end, so the file may have been cut short; add one if it is whole")
)

const mayBeCut = "; the format has no end mark, so check that the file is whole"

// quote shortens a word from a file for an error message.
func quote(word string) string { return fmt.Sprintf("%.40q", word) }

// parseExtended reads a number, which may be infinite or have a Fortran exponent.
func parseExtended(word string) (float64, error) {
	plain := word
	if i := strings.IndexAny(word, "dD"); i > 0 {
		plain = word[:i] + "e" + word[i+1:]
	} else if i := strings.LastIndexAny(word, "+-"); i > 0 && len(word)-i == 4 && strings.Contains(word[:i], ".") && !strings.ContainsAny(word, "eE") {
		plain = word[:i] + "e" + word[i:] // Fortran drops the letter before three digits
	}
	v, err := strconv.ParseFloat(plain, 64)
	switch {
	case strings.Contains(word, ","):
		return 0, fmt.Errorf("%s has a comma; write numbers with a decimal point", quote(word))
	case err != nil && !errors.Is(err, strconv.ErrRange), math.IsNaN(v), strings.ContainsAny(word, "xX_"):
		return 0, fmt.Errorf("%s is not a number", quote(word))
	}
	return v, nil
}

// parseBound reads a bound or a right-hand side, which is infinite from 10²⁰.
func parseBound(word string) (float64, error) {
	v, err := parseExtended(word)
	if math.Abs(v) >= 1e20 {
		v = math.Copysign(math.Inf(1), v)
	}
	return v, err
}

func parseFinite(word string) (float64, error) {
	v, err := parseExtended(word)
	if err == nil && math.IsInf(v, 0) {
		err = fmt.Errorf("the coefficient %s is not finite", quote(word))
	}
	return v, err
}

// parseInteger reads a whole number from low to high; what names it in an error.
func parseInteger(word, what string, low, high int) (int, error) {
	v, err := strconv.Atoi(word)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s is %s, not a whole number", what, quote(word))
	}
	if v < low || v > high {
		return 0, fmt.Errorf("%s is %.40s, outside %d to %d", what, word, low, high)
	}
	return v, nil
}

// isIndex reports whether v is a whole number from 0 to below the limit.
func isIndex(v float64, limit int) bool { return v >= 0 && v < float64(limit) && v == math.Trunc(v) }
