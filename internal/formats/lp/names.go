package lp

import (
	"fmt"
	"strings"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

// Gurobi ends a name at a blank only, so its ship-1 is CPLEX's ship minus 1. hyphens holds the
// evidence for one reading or the other.
type hyphens struct {
	first token // that has a hyphen straight after it
	// repeated is set if such a name stands twice in an expression, as in ship-1 + ship-2.
	repeated bool
	// compact is set if a name has a plus straight after it, so that signs need no blanks here.
	compact bool
}

func hyphenAdvice(t token) string {
	return fmt.Sprintf("the hyphen in %s is a minus sign here, but part of a name to Gurobi; put blanks round it, or rename", scan.Quote(t.text+t.tail))
}

// noteTerm looks at the name of a linear term for signs of a misreading.
func (r *reader) noteTerm(name token, column int) {
	r.lastUse = append(r.lastUse, make([]int, len(r.C)-len(r.lastUse))...)
	repeated := r.lastUse[column] == r.expressions
	r.lastUse[column] = r.expressions
	if repeated {
		r.Warn(fmt.Sprintf("line %d: %s stands twice in one row, and its coefficients are added up", name.line, scan.Quote(name.text)))
	}
	r.hyphens.compact = r.hyphens.compact || strings.HasPrefix(name.tail, "+")
	if name.hasHyphen() && !r.hyphens.repeated && (repeated || r.hyphens.first.line == 0) {
		r.hyphens.first, r.hyphens.repeated = name, repeated
	}
}

func (r *reader) checkHyphens() error {
	h := r.hyphens
	if h.first.line == 0 || h.compact {
		return nil
	}
	if h.repeated {
		return fmt.Errorf("line %d: %w", h.first.line, model.Unsupported(hyphenAdvice(h.first)))
	}
	r.Warn(fmt.Sprintf("line %d: %s", h.first.line, hyphenAdvice(h.first)))
	return nil
}

// letterCase tells end, End and END apart.
func letterCase(word string) [2]bool {
	return [2]bool{word == strings.ToLower(word), word == strings.ToUpper(word)}
}

// isListed decides on a word at the margin of a list of integers that is both a variable and
// the keyword of a section. PuLP and Cbc do not indent such lists, whereas HiGHS does.
func (r *reader) isListed(section sectionName, length int) (bool, error) {
	word := r.peek(0).text
	switch {
	case section == endMark:
		return r.peek(length).kind != endOfText, nil
	case r.entered[section], letterCase(word) != letterCase(r.opening.text):
		return true, nil
	case r.indented:
		return false, nil
	}
	return false, fmt.Errorf("%s could be a keyword or the variable; rename the variable", scan.Quote(word))
}

// integers reads the names in a section of general or binary variables.
func (r *reader) integers(binary bool) error {
	for {
		_, isColumn := r.ColumnIndex[r.peek(0).text]
		if section, length := r.keyword(); section != "" && isColumn && length == 1 {
			if listed, err := r.isListed(section, length); !listed {
				return err
			}
		} else if r.atSectionEnd() {
			return nil
		}
		if r.peek(0).kind != nameToken {
			return r.expected("a variable")
		}
		if err := r.Options.AllowIntegers(); err != nil {
			return err
		}
		r.indented = r.indented && r.peek(0).indent != r.opening.indent
		if j := r.declaredColumn(); binary {
			r.binaries = append(r.binaries, j)
		}
	}
}
