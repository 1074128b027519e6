package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// lpReader reads CPLEX's LP format.
type lpReader struct {
	table
	lpLexer
	margin int // the indent of the first keyword
}

// An lpSection is known by one spelling of its keyword.
type lpSection string

const (
	lpMinimize       lpSection = "Minimize"
	lpMaximize       lpSection = "Maximize"
	lpConstraints    lpSection = "Subject To"
	lpBounds         lpSection = "Bounds"
	lpGenerals       lpSection = "Generals"
	lpBinaries       lpSection = "Binaries"
	lpSemicontinuous lpSection = "Semi-Continuous"
	lpEndMark        lpSection = "End"
)

// lpKeywords has every spelling, with a blank between tokens. The sections that have
// no constant are extensions that the model cannot hold.
var lpKeywords = map[string]lpSection{
	"min": lpMinimize, "minimize": lpMinimize, "minimise": lpMinimize, "minimum": lpMinimize,
	"max": lpMaximize, "maximize": lpMaximize, "maximise": lpMaximize, "maximum": lpMaximize,
	"subject to": lpConstraints, "such that": lpConstraints, "st": lpConstraints, "st.": lpConstraints, "s.t.": lpConstraints,
	"bounds": lpBounds, "bound": lpBounds, "end": lpEndMark,
	"generals": lpGenerals, "general": lpGenerals, "gen": lpGenerals, "integers": lpGenerals, "integer": lpGenerals, "int": lpGenerals,
	"binaries": lpBinaries, "binary": lpBinaries, "bin": lpBinaries,
	"semi - continuous": lpSemicontinuous, "semis": lpSemicontinuous, "semi": lpSemicontinuous,
	"sos": "SOS", "lazy constraints": "Lazy Constraints", "user cuts": "User Cuts", "pwlobj": "PWLObj", "pwl": "PWL",
	"general constraints": "General Constraints", "gencons": "General Constraints", "scenario": "Scenario",
}

// glpkConstant is the comment in which GLPK writes the objective's constant.
var glpkConstant = regexp.MustCompile(`^\\\* constant term = (\S+) \*\\\s*$`)

func parseLP(text string, options Options) (*Model, error) {
	r := &lpReader{table: newTable(options), lpLexer: lpLexer{lines: newScanner(text, `\`)}}
	r.lines.onComment = func(line string) bool {
		if match := glpkConstant.FindStringSubmatch(line); match != nil {
			if constant, err := parseFinite(match[1]); err == nil {
				r.constant += constant
				r.warn(fmt.Sprintf("the objective includes the constant %v, which GLPK wrote as a comment", constant))
			}
		}
		return false
	}
	if err := r.read(); err != nil {
		return nil, fmt.Errorf("line %d: %w", max(r.peek(0).line, 1), err)
	}
	return r.model()
}

// keyword returns the section that starts at the next token, with the number of its
// tokens. A row or a variable may have a keyword's name, so the context decides.
func (r *lpReader) keyword() (lpSection, int) {
	first := r.peek(0)
	if _, isColumn := r.columnIndex[first.text]; first.kind != lpName || first.indent < 0 || isColumn && first.indent > r.margin {
		return "", 0
	}
	var section lpSection
	var length int
	for k, words := 0, ""; k < 3 && (k == 0 || !r.peek(k).startsLine()); k++ {
		words += " " + strings.ToLower(r.peek(k).text)
		if found, ok := lpKeywords[words[1:]]; ok {
			section, length = found, k+1
		}
	}
	next := r.peek(length)
	startsItem := (section == lpConstraints || section == lpBounds) && (next.is("+") || next.is("-") || next.is("["))
	if !next.startsLine() && !startsItem && (next.kind == lpComparison || next.kind == lpSymbol || next.is("free")) {
		return "", 0
	}
	return section, length
}

// enter takes the keyword of a section, and returns "" if there is none.
func (r *lpReader) enter() lpSection {
	section, length := r.keyword()
	for range length {
		r.take()
	}
	return section
}

func (r *lpReader) atSectionEnd() bool {
	section, _ := r.keyword()
	return section != "" || r.peek(0).kind == lpEnd
}

// expected is the error for a next token that is not the one wanted.
func (r *lpReader) expected(what string) error {
	switch t := r.peek(0); {
	case t.kind == lpEnd:
		return errors.New("the file ends without End; it may have been cut short")
	case t.is("->"):
		return unsupported("indicator constraints")
	case t.is("::"):
		return unsupported("SOS constraints")
	default:
		return fmt.Errorf("found %s, but expected %s", quote(t.text), what)
	}
}

func (r *lpReader) read() error {
	if err := r.objective(); err != nil {
		return err
	}
	var previous lpSection
	for {
		section, _ := r.keyword()
		if err := r.checkOrder(previous, section); err != nil {
			return err
		}
		var item func() error
		switch previous = section; section {
		case "", lpMinimize, lpMaximize:
			return r.expected("a sign or the next section")
		case lpConstraints:
			item = r.constraint
		case lpBounds:
			item = r.bound
		case lpGenerals, lpBinaries:
			item = func() error { return r.integer(section == lpBinaries) }
		case lpSemicontinuous: // HiGHS writes the section even if it is empty
			item = func() error { return unsupported("semi-continuous variables") }
		case lpEndMark:
			if r.enter(); r.peek(0).kind != lpEnd {
				return errors.New("text after End would be ignored; remove it or move End")
			}
			return nil
		default:
			return unsupported("the " + string(section) + " section")
		}
		for r.enter(); !r.atSectionEnd(); {
			if err := item(); err != nil {
				return err
			}
		}
	}
}

// checkOrder catches a variable that has been taken for a keyword.
func (r *lpReader) checkOrder(previous, section lpSection) error {
	_, isColumn := r.columnIndex[r.peek(0).text]
	switch {
	case section == lpConstraints && previous != "":
		return errors.New("the constraints must be one section, straight after the objective")
	case isColumn && section != lpEndMark && (previous == lpGenerals || previous == lpBinaries):
		return fmt.Errorf("%s could be a keyword or the variable; rename the variable", quote(r.peek(0).text))
	}
	return nil
}

func (r *lpReader) objective() error {
	r.margin = r.peek(0).indent
	sense := lpKeywords[strings.ToLower(r.peek(0).text)]
	switch isSense := slices.Contains([]lpSection{lpMinimize, lpMaximize}, sense); {
	case r.peek(0).is("/"), isSense && r.peek(1).is(":"):
		return unsupported("the LP format of lp_solve; have it write MPS, with -wfmps")
	case !isSense:
		return r.expected("Minimize or Maximize")
	}
	if r.take(); r.peek(0).is("multi") && r.peek(2).is("objectives") {
		return unsupported("several objectives")
	}
	r.label()
	e, err := r.expression(true)
	for _, term := range e.linear {
		r.c[term.Column] += term.Value
	}
	r.Maximize, r.q = sense == lpMaximize, e.hessian
	r.constant += e.constant
	return err
}

func (r *lpReader) integer(binary bool) error {
	if r.peek(0).kind != lpName {
		return r.expected("a variable")
	}
	if err := r.options.allowIntegers(); err != nil {
		return err
	}
	if j := r.declaredColumn(); binary {
		r.box.Lower[j], r.box.Upper[j] = max(r.box.Lower[j], 0), min(r.box.Upper[j], 1)
	}
	return nil
}
