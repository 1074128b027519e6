// Package lp reads CPLEX's LP format.
package lp

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

// A reader holds what has been read of a file.
type reader struct {
	model.Table
	lexer
	opening token // the first keyword, whose indent is the margin
	// indented is set while the objective and the lists of integers stand right of the margin.
	indented bool
	entered  map[sectionName]bool
	binaries []int

	expressions int   // begun so far
	lastUse     []int // for each column, the last of those that has it
	hyphens     hyphens
}

// A sectionName is known by one spelling of its keyword.
type sectionName string

const (
	minimize       sectionName = "Minimize"
	maximize       sectionName = "Maximize"
	constraints    sectionName = "Subject To"
	bounds         sectionName = "Bounds"
	generals       sectionName = "Generals"
	binaries       sectionName = "Binaries"
	semicontinuous sectionName = "Semi-Continuous"
	endMark        sectionName = "End"
)

// keywords has every spelling, with a blank between tokens. The sections that have
// no constant are extensions that the model cannot hold.
var keywords = map[string]sectionName{
	"min": minimize, "minimize": minimize, "minimise": minimize, "minimum": minimize,
	"max": maximize, "maximize": maximize, "maximise": maximize, "maximum": maximize,
	"subject to": constraints, "such that": constraints, "st": constraints, "st.": constraints, "s.t.": constraints,
	"bounds": bounds, "bound": bounds, "end": endMark,
	"generals": generals, "general": generals, "gen": generals, "integers": generals, "integer": generals, "int": generals,
	"binaries": binaries, "binary": binaries, "bin": binaries,
	"semi - continuous": semicontinuous, "semis": semicontinuous, "semi": semicontinuous,
	"sos": "SOS", "lazy constraints": "Lazy Constraints", "user cuts": "User Cuts", "pwlobj": "PWLObj", "pwl": "PWL",
	"general constraints": "General Constraints", "gencons": "General Constraints", "scenario": "Scenario",
}

// glpkConstant is the comment in which GLPK writes the objective's constant.
var glpkConstant = regexp.MustCompile(`^\\\* constant term = (\S+) \*\\\s*$`)

// IsSense reports whether a word in lower case can start an LP file.
func IsSense(word string) bool { return keywords[word] == minimize || keywords[word] == maximize }

// Parse reads the text of an LP file.
func Parse(text string, options model.Options) (*model.Model, error) {
	r := &reader{Table: model.NewTable(options), lexer: lexer{lines: scan.New(text, `\`)}, entered: map[sectionName]bool{}}
	r.lines.OnComment = func(line string) bool {
		if match := glpkConstant.FindStringSubmatch(line); match != nil {
			if constant, err := scan.Finite(match[1]); err == nil {
				r.Constant += constant
				r.Warn(fmt.Sprintf("the objective includes the constant %v, which GLPK wrote as a comment", constant))
			}
		}
		return false
	}
	if err := r.read(); err != nil {
		if r.lastHyphen.line == r.peek(0).line && r.lastHyphen.hasHyphen() && !errors.Is(err, conic.ErrUnsupported) {
			err = fmt.Errorf("%w; %s", err, hyphenAdvice(r.lastHyphen))
		}
		return nil, fmt.Errorf("line %d: %w", max(r.peek(0).line, 1), err)
	}
	if err := r.checkHyphens(); err != nil {
		return nil, err
	}
	for _, j := range r.binaries { // last, so that the order of the sections does not matter
		r.Box.Lower[j], r.Box.Upper[j] = max(r.Box.Lower[j], 0), min(r.Box.Upper[j], 1)
	}
	return r.Build()
}

// keyword returns the section that starts at the next token, with the number of its
// tokens. A row or a variable may have a keyword's name, so the context decides.
func (r *reader) keyword() (sectionName, int) {
	first := r.peek(0)
	if _, isColumn := r.ColumnIndex[first.text]; first.kind != nameToken || first.indent < 0 || isColumn && first.indent > r.opening.indent {
		return "", 0
	}
	var section sectionName
	var length int
	for k, words := 0, ""; k < 3 && (k == 0 || !r.peek(k).startsLine()); k++ {
		words += " " + strings.ToLower(r.peek(k).text)
		if found, ok := keywords[words[1:]]; ok {
			section, length = found, k+1
		}
	}
	next := r.peek(length)
	startsItem := (section == constraints || section == bounds) && (next.is("+") || next.is("-") || next.is("["))
	if !next.startsLine() && !startsItem && (next.kind == comparisonToken || next.kind == symbolToken || next.is("free")) {
		return "", 0
	}
	return section, length
}

func (r *reader) atSectionEnd() bool {
	section, _ := r.keyword()
	return section != "" || r.peek(0).kind == endOfText
}

// expected is the error for a next token that is not the one wanted.
func (r *reader) expected(what string) error {
	switch t := r.peek(0); {
	case t.kind == endOfText:
		return errors.New("the file ends without End; it may have been cut short")
	case t.is("->"):
		return model.Unsupported("indicator constraints")
	case t.is("::"):
		return model.Unsupported("SOS constraints")
	default:
		return fmt.Errorf("found %s, but expected %s", scan.Quote(t.text), what)
	}
}

func (r *reader) read() error {
	if err := r.objective(); err != nil {
		return err
	}
	for {
		section, length := r.keyword()
		switch {
		case section == "", section == minimize, section == maximize:
			return r.expected("a sign or the next section")
		case section == constraints && len(r.entered) > 0:
			return errors.New("the constraints must be one section, straight after the objective")
		}
		for range length {
			r.take()
		}
		r.entered[section] = true
		if err := r.section(section); err != nil || section == endMark {
			return err
		}
	}
}

// section reads what follows a keyword. One that the model cannot hold may stand if it is empty.
func (r *reader) section(name sectionName) error {
	item := func() error { return model.Unsupported("the " + string(name) + " section") }
	switch name {
	case constraints:
		item = r.constraint
	case bounds:
		item = r.bound
	case generals, binaries:
		return r.integers(name == binaries)
	case semicontinuous:
		item = func() error { return model.Unsupported("semi-continuous variables") }
	case endMark:
		if r.peek(0).kind != endOfText {
			return errors.New("text after End would be ignored; remove it or move End")
		}
	}
	for !r.atSectionEnd() {
		if err := item(); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) objective() error {
	r.opening, r.indented = r.peek(0), r.peek(1).indent > r.peek(0).indent
	sense := keywords[strings.ToLower(r.peek(0).text)]
	switch isSense := slices.Contains([]sectionName{minimize, maximize}, sense); {
	case r.peek(0).is("/"), isSense && r.peek(1).is(":"):
		return model.Unsupported("the LP format of lp_solve; have it write MPS, with -wfmps")
	case !isSense:
		return r.expected("Minimize or Maximize")
	}
	if r.take(); r.peek(0).is("multi") && r.peek(2).is("objectives") {
		return model.Unsupported("several objectives")
	}
	r.label()
	e, err := r.expression(true)
	for _, term := range e.linear {
		r.C[term.Column] += term.Value
	}
	r.Maximize, r.Q = sense == maximize, e.hessian
	r.Constant += e.constant
	return err
}
