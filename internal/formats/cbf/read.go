// Package cbf reads and writes the Conic Benchmark Format.
package cbf

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"ialbench/conic"
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

// reader holds what has been read of a file in the Conic Benchmark Format.
type reader struct {
	model.Builder
	*scan.Scanner
	seen map[string]bool

	variables, constraints     []model.Domain
	matrixVariables, matrixCon []conic.Semidefinite
	n, m                       int                    // scalar variables and constraints
	dimension                  int                    // all that has been declared
	powers                     map[string][][]float64 // the exponents of POW and of POW*
	coordinates                map[string][]coordinate
}

// A coordinate has the indices that its block's pattern names, by letter.
type coordinate struct {
	i, j, k, l int
	value      float64
}

// patterns spell the indices of each block of coefficients: a scalar constraint
// i or variable j, a matrix constraint I or variable J, and a position k, l in it.
var patterns = map[string]string{
	"OBJFCOORD": "Jkl", "OBJACOORD": "j", "FCOORD": "iJkl", "ACOORD": "ij", "BCOORD": "i", "HCOORD": "Ijkl", "DCOORD": "Ikl",
}

// Parse reads the text of a CBF file.
func Parse(text string, options model.Options) (*model.Model, error) {
	r := &reader{
		Builder: model.Builder{Options: options}, Scanner: scan.New(text, "#"),
		seen: map[string]bool{}, powers: map[string][][]float64{}, coordinates: map[string][]coordinate{},
	}
	if err := r.read(); err != nil {
		return nil, r.Located(err)
	}
	return r.assemble()
}

func (r *reader) read() error {
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		keyword := strings.ToUpper(strings.TrimSpace(line))
		if keyword != "VER" && !r.seen["VER"] {
			return errors.New("a CBF file must start with VER")
		}
		if r.seen[keyword] {
			return fmt.Errorf("a second %s block", keyword)
		}
		r.seen[keyword] = true
		if err := r.block(keyword); err != nil {
			return err
		}
	}
	return r.checkWhole()
}

// checkWhole looks for signs of a cut. Constraints may be constant, but if they have
// no coefficients at all, the end of the file is missing.
func (r *reader) checkWhole() error {
	scalarTerms, matrixTerms := r.seen["ACOORD"] || r.seen["FCOORD"], r.seen["HCOORD"]
	switch {
	case r.Unended:
		return scan.ErrUnended
	case !r.seen["OBJSENSE"]:
		return errors.New("the file has no OBJSENSE block")
	case r.n+len(r.matrixVariables) == 0, len(r.coordinates) == 0,
		r.m > 0 && !scalarTerms && !r.seen["BCOORD"], len(r.matrixCon) > 0 && !matrixTerms && !r.seen["DCOORD"]:
		return fmt.Errorf("variables or coefficients are missing: %w", scan.ErrCutShort)
	case r.m > 0 && !r.seen["BCOORD"], len(r.matrixCon) > 0 && !r.seen["DCOORD"]:
		r.Warn("the constraints have no constant terms (BCOORD or DCOORD)" + scan.MayBeCut)
	case r.m > 0 && !scalarTerms, len(r.matrixCon) > 0 && !matrixTerms:
		r.Warn("some constraints are constant, having no ACOORD, FCOORD or HCOORD" + scan.MayBeCut)
	}
	if !r.seen["OBJACOORD"] && !r.seen["OBJFCOORD"] {
		r.Warn("the objective has no terms" + scan.MayBeCut)
	}
	return nil
}

func (r *reader) block(keyword string) (err error) {
	switch keyword {
	case "VER":
		_, err = r.integer("the version", 1, 4)
	case "OBJSENSE":
		err = r.sense()
	case "VAR":
		r.variables, r.n, err = r.domains()
	case "CON":
		r.constraints, r.m, err = r.domains()
	case "PSDVAR":
		r.matrixVariables, err = r.orders()
	case "PSDCON":
		r.matrixCon, err = r.orders()
	case "INT":
		err = r.repeat(func() error {
			_, err := r.integer("the variable", 0, r.n-1)
			return errors.Join(err, r.Options.AllowIntegers())
		})
	case "OBJBCOORD":
		var constant coordinate
		constant, err = r.coordinate("")
		r.Constant = constant.value
	case "POWCONES", "POW*CONES":
		r.powers[strings.TrimSuffix(keyword, "CONES")], err = r.powerCones()
	case "PSDVARRANK1", "PSDCONRANK1": // SCIP-SDP's extension
		err = r.repeat(func() error { return model.Unsupported("rank-one constraints (" + keyword + ")") })
	case "CHANGE":
		err = model.Unsupported("a sequence of problems (CHANGE)")
	default:
		err = r.coefficients(keyword)
	}
	return err
}

// fields reads a line of exactly count words.
func (r *reader) fields(count int) ([]string, error) {
	line, ok := r.Next()
	if !ok {
		return nil, scan.ErrCutShort
	}
	fields := strings.Fields(line)
	if len(fields) != count {
		return nil, fmt.Errorf("%s should have %d fields; a count may be wrong, or the file cut short", scan.Quote(strings.TrimSpace(line)), count)
	}
	return fields, nil
}

func (r *reader) integer(what string, low, high int) (int, error) {
	fields, err := r.fields(1)
	if err != nil {
		return 0, err
	}
	return scan.Integer(fields[0], what, low, high)
}

// repeat reads a count, and then that many items. Nothing is sized by the count.
func (r *reader) repeat(item func() error) error {
	count, err := r.integer("the count", 0, math.MaxInt32)
	for ; count > 0 && err == nil; count-- {
		err = item()
	}
	return err
}

func (r *reader) sense() error {
	fields, err := r.fields(1)
	if err != nil {
		return err
	}
	if r.Maximize = strings.EqualFold(fields[0], "MAX"); !r.Maximize && !strings.EqualFold(fields[0], "MIN") {
		return fmt.Errorf("OBJSENSE is %s, not MIN or MAX", scan.Quote(fields[0]))
	}
	return nil
}

func (r *reader) coefficients(keyword string) error {
	pattern, known := patterns[keyword]
	if !known {
		return fmt.Errorf("%s is not a CBF keyword; the count of the block before may be too small", scan.Quote(keyword))
	}
	r.coordinates[keyword] = nil
	given := map[[4]int32]bool{}
	return r.repeat(func() error {
		c, err := r.coordinate(pattern)
		at := [4]int32{int32(c.i), int32(c.j), int32(max(c.k, c.l)), int32(min(c.k, c.l))}
		if err == nil && given[at] {
			return errors.New("this coefficient is given twice (of a symmetric matrix, list one triangle)")
		}
		given[at] = true
		r.coordinates[keyword] = append(r.coordinates[keyword], c)
		return err
	})
}

func (r *reader) coordinate(pattern string) (c coordinate, err error) {
	fields, err := r.fields(len(pattern) + 1)
	if err != nil {
		return c, err
	}
	var order conic.Semidefinite
	for f, letter := range pattern {
		index := func(what string, count int) int {
			var i int
			i, err = scan.Integer(fields[f], what, 0, count-1)
			return i
		}
		switch letter {
		case 'i':
			c.i = index("the constraint", r.m)
		case 'j':
			c.j = index("the variable", r.n)
		case 'I':
			if c.i = index("the matrix constraint", len(r.matrixCon)); err == nil {
				order = r.matrixCon[c.i]
			}
		case 'J':
			if c.j = index("the matrix variable", len(r.matrixVariables)); err == nil {
				order = r.matrixVariables[c.j]
			}
		case 'k':
			c.k = index("the row", int(order))
		case 'l':
			c.l = index("the column", int(order))
		}
		if err != nil {
			return c, err
		}
	}
	c.value, err = scan.Finite(fields[len(pattern)])
	return c, err
}
