package delimited

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

// spreadsheetError matches a cell that starts like a comment and is none.
var spreadsheetError = regexp.MustCompile(`^#(N/A|NV\b|[A-Z/0]+[!?])`)

// A splitter is a position in a text.
type splitter struct {
	rest      string
	separator byte
	line      int
}

// split yields the rows that are neither empty nor comments.
func split(text string, separator byte) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var row Row
		for s := (splitter{text, separator, 1}); s.rest != ""; {
			row.Line, row.Fields = s.line, row.Fields[:0]
			if s.skipSpaces(); s.atComment() {
				s.skipLine()
				continue
			}
			for more := true; more; more = s.next() {
				field, closed := s.field()
				if !closed {
					yield(row, row.Errorf("a quote is opened and not closed"))
					return
				}
				row.Fields = append(row.Fields, strings.TrimSpace(field))
			}
			if slices.ContainsFunc(row.Fields, isFilled) && !yield(row, nil) {
				return
			}
		}
	}
}

func (s *splitter) skipSpaces() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.separator != '\t') {
		s.rest = s.rest[1:]
	}
}

func (s *splitter) skipLine() {
	_, s.rest, _ = strings.Cut(s.rest, "\n")
	s.line++
}

func (s *splitter) atComment() bool {
	return strings.HasPrefix(s.rest, "%") || strings.HasPrefix(s.rest, "#") && !spreadsheetError.MatchString(s.rest)
}

// field reads up to a separator, a comment or the line's end.
func (s *splitter) field() (field string, closed bool) {
	s.skipSpaces()
	for separator := ""; strings.HasPrefix(s.rest, `"`); separator = `"` {
		var part string
		if part, s.rest, closed = strings.Cut(s.rest[1:], `"`); !closed {
			return "", false
		}
		field, s.line = field+separator+part, s.line+strings.Count(part, "\n")
	}
	end := 0
	for ; end < len(s.rest); end++ {
		c := s.rest[end]
		if c == s.separator || c == '\n' || c == '\t' && s.separator == ' ' || c == ' ' && strings.HasPrefix(s.rest[end:], " # ") {
			break
		}
	}
	field, s.rest = field+s.rest[:end], s.rest[end:]
	return field, true
}

// next passes a separator and reports true, or passes the rest of the line.
func (s *splitter) next() bool {
	if s.separator == ' ' {
		if s.skipSpaces(); s.rest != "" && s.rest[0] != '\n' && !s.atComment() {
			return true
		}
	} else if s.rest != "" && s.rest[0] == s.separator {
		s.rest = s.rest[1:]
		return true
	}
	s.skipLine()
	return false
}
