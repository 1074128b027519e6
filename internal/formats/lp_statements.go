package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

func (r *lpReader) atLabel() bool {
	return (r.peek(0).kind == lpName || r.peek(0).kind == lpNumber) && r.peek(1).is(":")
}

// label takes the name of a row, if it has one.
func (r *lpReader) label() (name string) {
	if r.atLabel() {
		name = r.take().text
		r.take()
	}
	return name
}

// sign takes any signs, and reports whether there was one.
func (r *lpReader) sign() (sign float64, given bool) {
	for sign = 1; ; given = true {
		if r.accept("-") {
			sign = -sign
		} else if !r.accept("+") {
			return sign, given
		}
	}
}

func (t lpToken) isValue() bool { return t.kind == lpNumber || t.is("inf") || t.is("infinity") }

// value reads a bound or a right-hand side.
func (r *lpReader) value() (float64, error) {
	sign, _ := r.sign()
	if !r.peek(0).isValue() {
		return 0, r.expected("a number")
	}
	v, err := parseBound(r.peek(0).text)
	if err == nil {
		r.take()
	}
	return sign * v, err
}

// column takes a name, and declares it if it is new.
func (r *lpReader) column() int {
	name := r.take().text
	if j, known := r.columnIndex[name]; known {
		return j
	}
	return r.addColumn(name)
}

// declaredColumn is column where a new name may well be a slip.
func (r *lpReader) declaredColumn() int {
	if _, known := r.columnIndex[r.peek(0).text]; !known {
		r.warn(fmt.Sprintf("column %s is in neither the objective nor a constraint", quote(r.peek(0).text)))
	}
	return r.column()
}

// restrict applies a comparison with a value to the interval of what stands beside it.
func restrict(lower, upper *float64, comparison string, value float64, valueOnLeft bool) {
	if comparison == "=" || (comparison == "<") == valueOnLeft {
		*lower = value
	}
	if comparison == "=" || (comparison == ">") == valueOnLeft {
		*upper = value
	}
}

// leftSide reads the "2 <=" with which a range or a bound may start. Without one the
// comparison is "".
func (r *lpReader) leftSide() (value float64, comparison string, err error) {
	k := 0
	if r.peek(0).is("+") || r.peek(0).is("-") {
		k = 1
	}
	if !r.peek(k).isValue() || r.peek(k+1).kind != lpComparison {
		return 0, "", nil
	}
	if value, err = r.value(); err != nil {
		return 0, "", err
	}
	return value, r.take().text, nil
}

// rightSide reads the "<= 5" that ends a statement, whose left side had the comparison left.
func (r *lpReader) rightSide(lower, upper *float64, left string) error {
	comparison := r.peek(0).text
	switch {
	case r.peek(0).kind != lpComparison:
		return r.expected("a sign, <=, >= or =")
	case left != "" && (left != comparison || left == "="):
		return errors.New("a range needs <= on both sides, or >= on both")
	}
	r.take()
	value, err := r.value()
	restrict(lower, upper, comparison, value, false)
	return err
}

func (r *lpReader) constraint() error {
	row := tableRow{name: cmp.Or(r.label(), fmt.Sprint("c", len(r.intervals)+1)), lower: math.Inf(-1), upper: math.Inf(1)}
	value, left, err := r.leftSide()
	if err != nil {
		return err
	}
	if left != "" {
		restrict(&row.lower, &row.upper, left, value, true)
	}
	e, err := r.expression(false)
	if err != nil {
		return err
	}
	if err := r.rightSide(&row.lower, &row.upper, left); err != nil {
		return err
	}
	if !r.peek(0).startsLine() && !r.atLabel() {
		return r.expected("the line end after the right-hand side")
	}
	for _, term := range e.linear {
		term.Row = len(r.intervals)
		r.entries = append(r.entries, term)
	}
	row.lower, row.upper, row.q = row.lower-e.constant, row.upper-e.constant, e.hessian
	r.intervals = append(r.intervals, row)
	return nil
}

func (r *lpReader) bound() error {
	value, left, err := r.leftSide()
	if err != nil {
		return err
	}
	if r.peek(0).kind != lpName {
		return r.expected("a variable")
	}
	j := r.declaredColumn()
	lower, upper := &r.box.Lower[j], &r.box.Upper[j]
	if left != "" {
		restrict(lower, upper, left, value, true)
	}
	switch {
	case r.peek(0).kind == lpComparison:
		err = r.rightSide(lower, upper, left)
	case left != "":
	case r.accept("free"):
		*lower, *upper = math.Inf(-1), math.Inf(1)
	default:
		err = r.expected("<=, >=, = or free")
	}
	return cmp.Or(err, r.checkBounds(j))
}
