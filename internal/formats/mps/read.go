// Package mps reads and writes MPS and QPS files.
package mps

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// reader holds what has been read of an MPS or QPS file.
type reader struct {
	model.Table
	*scan.Scanner
	fixed bool

	section       string
	seen          map[string]bool // sections
	objectiveName string
	senseGiven    bool
	// senseComment is set by the comment in which PuLP states a maximisation, and byGLPK
	// by the one with which GLPK heads its files.
	senseComment, byGLPK bool
	// firstSet and lastSet are names of sets in the current section; nil before any line.
	firstSet, lastSet *string

	rows        []declaredRow
	rowIndex    map[string]int
	columns     []declaredColumn
	inIntegers  bool // between the markers INTORG and INTEND
	coefficient []sparse.Entry
	hessian     hessian // of the objective
	current     hessian // the one that the section fills
}

// Parse tries free format, and then fixed columns, which allow blanks in names.
// If both fail, the error is that of the one that got further.
func Parse(text string, options model.Options) (*model.Model, error) {
	var best error
	furthest := -1
	for _, fixed := range []bool{false, true} {
		r := &reader{
			Table: model.NewTable(options), Scanner: scan.New(text, "*"), fixed: fixed,
			seen: map[string]bool{}, rowIndex: map[string]int{}, hessian: hessian{},
		}
		r.OnComment = r.comment
		err := r.read()
		if err == nil {
			return r.assemble()
		}
		if r.Line > furthest {
			best, furthest = r.Located(err), r.Line
		}
	}
	return nil, best
}

func (r *reader) read() error {
	for r.section != "ENDATA" {
		line, ok := r.Next()
		if !ok {
			return errors.New("the file ends without ENDATA; it may have been cut short")
		}
		if r.fixed {
			line = fmt.Sprintf("%.72s", line) // a sequence number may follow
		}
		if strings.TrimSpace(line) == "" {
			continue
		}
		handle := r.data
		if r.isHeader(line) {
			handle = r.header
		}
		if err := handle(line); err != nil {
			return err
		}
	}
	return r.skipTrailer()
}

// skipTrailer ignores notes after ENDATA, but not a further part of the problem, such
// as the quadratic part that old versions of CPLEX put there.
func (r *reader) skipTrailer() error {
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		words := strings.Fields(strings.ToUpper(line))
		if name := words[0]; len(words) <= 2 && name != "NAME" && name != "ENDATA" && (slices.Contains(sections, name) || slices.Contains(extensions, name)) {
			return model.Unsupported("the " + name + " section after ENDATA")
		}
		r.Warn("the text after ENDATA is ignored")
	}
	return nil
}

var (
	sections = []string{"NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "ENDATA"}
	// extensions are sections that some solvers write and the model cannot hold.
	extensions = []string{
		"CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON", "PWL",
		"LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS", "SCENARIOS",
	}
)

func (r *reader) awaitsValue() bool {
	return r.section == "OBJSENSE" && !r.senseGiven || r.section == "OBJNAME" && r.objectiveName == ""
}

func (r *reader) header(line string) error {
	words := strings.Fields(line)
	name := strings.ToUpper(words[0])
	switch {
	case r.awaitsValue():
		return fmt.Errorf("the %s section is empty", r.section)
	case slices.Contains(extensions, name) && len(words) == 1: // refused at its first line, if it has one
		r.section = name
		return nil
	case slices.Contains(extensions, name):
		return model.Unsupported("the " + name + " section")
	case !slices.Contains(sections, name) && slices.Contains(extensions, r.section):
		return r.data(line)
	case !slices.Contains(sections, name):
		return fmt.Errorf("%s is neither a section nor a whole line of data", scan.Quote(words[0]))
	case name == "QSECTION" && len(words) == 2 && words[1] != r.objectiveName:
		return model.Unsupported("a quadratic constraint as QSECTION " + scan.Quote(words[1]) + ", whose scaling solvers disagree on; write it as QCMATRIX")
	case name == "OBJNAME" && r.seen["ROWS"]:
		return errors.New("OBJNAME must come before ROWS")
	case name != "QCMATRIX" && (r.seen[name] || name[0] == 'Q' && len(r.hessian) > 0):
		return fmt.Errorf("a second %s section", name)
	}
	r.section, r.seen[name], r.firstSet, r.current = name, true, nil, r.hessian
	if name == "QCMATRIX" {
		return r.startQuadraticRow(strings.TrimSpace(strings.TrimSpace(line)[len(words[0]):]))
	}
	if r.awaitsValue() && len(words) == 2 {
		return r.data(words[1])
	}
	return nil
}

func (r *reader) data(line string) error {
	if r.awaitsValue() {
		return r.objectiveSetting(strings.TrimSpace(line))
	}
	if slices.Contains(extensions, r.section) {
		return model.Unsupported("the " + r.section + " section")
	}
	fields, err := r.split(line)
	if err != nil {
		return err
	}
	switch r.section {
	case "ROWS":
		return r.row(fields)
	case "COLUMNS":
		return r.column(fields)
	case "RHS", "RANGES":
		return r.rowValues(fields)
	case "BOUNDS":
		return r.bound(fields)
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return r.quadratic(fields)
	}
	return fmt.Errorf("%s stands where a section such as ROWS should start", scan.Quote(strings.TrimSpace(line)))
}

func (r *reader) objectiveSetting(word string) error {
	if r.section == "OBJNAME" {
		r.objectiveName = word
		return nil
	}
	switch strings.ToUpper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
	default:
		return fmt.Errorf("OBJSENSE is %s, not MIN or MAX", scan.Quote(word))
	}
	r.senseGiven = true
	return nil
}
