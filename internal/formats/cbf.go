package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"ialbench/conic"
)

// cbfReader holds what has been read of a file in the Conic Benchmark Format.
type cbfReader struct {
	builder
	*scanner
	seen map[string]bool

	variables, constraints     []domain
	matrixVariables, matrixCon []conic.Semidefinite
	n, m                       int                    // scalar variables and constraints
	dimension                  int                    // all that has been declared
	powers                     map[string][][]float64 // the exponents of POW and of POW*
	coordinates                map[string][]cbfCoordinate
}

// A cbfCoordinate has the indices that its block's pattern names, by letter.
type cbfCoordinate struct {
	i, j, k, l int
	value      float64
}

// cbfPatterns spell the indices of each block of coefficients: a scalar constraint
// i or variable j, a matrix constraint I or variable J, and a position k, l in it.
var cbfPatterns = map[string]string{
	"OBJFCOORD": "Jkl", "OBJACOORD": "j", "FCOORD": "iJkl", "ACOORD": "ij", "BCOORD": "i", "HCOORD": "Ijkl", "DCOORD": "Ikl",
}

func parseCBF(text string, options Options) (*Model, error) {
	r := &cbfReader{
		builder: builder{options: options}, scanner: newScanner(text, "#"),
		seen: map[string]bool{}, powers: map[string][][]float64{}, coordinates: map[string][]cbfCoordinate{},
	}
	if err := r.read(); err != nil {
		return nil, r.located(err)
	}
	return r.assemble()
}

func (r *cbfReader) read() error {
	for line, ok := r.next(); ok; line, ok = r.next() {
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
func (r *cbfReader) checkWhole() error {
	scalarTerms, matrixTerms := r.seen["ACOORD"] || r.seen["FCOORD"], r.seen["HCOORD"]
	switch {
	case r.unended:
		return errUnended
	case !r.seen["OBJSENSE"]:
		return errors.New("the file has no OBJSENSE block")
	case r.n+len(r.matrixVariables) == 0, len(r.coordinates) == 0,
		r.m > 0 && !scalarTerms && !r.seen["BCOORD"], len(r.matrixCon) > 0 && !matrixTerms && !r.seen["DCOORD"]:
		return fmt.Errorf("variables or coefficients are missing: %w", errCutShort)
	case r.m > 0 && !r.seen["BCOORD"], len(r.matrixCon) > 0 && !r.seen["DCOORD"]:
		r.warn("the constraints have no constant terms (BCOORD or DCOORD)" + mayBeCut)
	case r.m > 0 && !scalarTerms, len(r.matrixCon) > 0 && !matrixTerms:
		r.warn("some constraints are constant, having no ACOORD, FCOORD or HCOORD" + mayBeCut)
	}
	if !r.seen["OBJACOORD"] && !r.seen["OBJFCOORD"] {
		r.warn("the objective has no terms" + mayBeCut)
	}
	return nil
}

func (r *cbfReader) block(keyword string) (err error) {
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
			return errors.Join(err, r.options.allowIntegers())
		})
	case "OBJBCOORD":
		var constant cbfCoordinate
		constant, err = r.coordinate("")
		r.constant = constant.value
	case "POWCONES", "POW*CONES":
		r.powers[strings.TrimSuffix(keyword, "CONES")], err = r.powerCones()
	case "PSDVARRANK1", "PSDCONRANK1": // SCIP-SDP's extension
		err = r.repeat(func() error { return unsupported("rank-one constraints (" + keyword + ")") })
	case "CHANGE":
		err = unsupported("a sequence of problems (CHANGE)")
	default:
		err = r.coefficients(keyword)
	}
	return err
}

// fields reads a line of exactly count words.
func (r *cbfReader) fields(count int) ([]string, error) {
	line, ok := r.next()
	if !ok {
		return nil, errCutShort
	}
	fields := strings.Fields(line)
	if len(fields) != count {
		return nil, fmt.Errorf("%s should have %d fields; a count may be wrong, or the file cut short", quote(strings.TrimSpace(line)), count)
	}
	return fields, nil
}

func (r *cbfReader) integer(what string, low, high int) (int, error) {
	fields, err := r.fields(1)
	if err != nil {
		return 0, err
	}
	return parseInteger(fields[0], what, low, high)
}

// repeat reads a count, and then that many items. Nothing is sized by the count.
func (r *cbfReader) repeat(item func() error) error {
	count, err := r.integer("the count", 0, math.MaxInt32)
	for ; count > 0 && err == nil; count-- {
		err = item()
	}
	return err
}

func (r *cbfReader) sense() error {
	fields, err := r.fields(1)
	if err != nil {
		return err
	}
	if r.Maximize = strings.EqualFold(fields[0], "MAX"); !r.Maximize && !strings.EqualFold(fields[0], "MIN") {
		return fmt.Errorf("OBJSENSE is %s, not MIN or MAX", quote(fields[0]))
	}
	return nil
}

func (r *cbfReader) coefficients(keyword string) error {
	pattern, known := cbfPatterns[keyword]
	if !known {
		return fmt.Errorf("%s is not a CBF keyword; the count of the block before may be too small", quote(keyword))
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

func (r *cbfReader) coordinate(pattern string) (c cbfCoordinate, err error) {
	fields, err := r.fields(len(pattern) + 1)
	if err != nil {
		return c, err
	}
	var order conic.Semidefinite
	for f, letter := range pattern {
		index := func(what string, count int) int {
			var i int
			i, err = parseInteger(fields[f], what, 0, count-1)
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
	c.value, err = parseFinite(fields[len(pattern)])
	return c, err
}
