package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"ialbench/sparse"
)

// An lpExpression is constant + ⟨linear, x⟩ + ½⟨x, hessian·x⟩.
type lpExpression struct {
	constant        float64
	linear, hessian []sparse.Entry
}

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

// coefficient takes a number if there is one, and else is 1.
func (r *lpReader) coefficient() (float64, error) {
	if !r.peek(0).isValue() {
		return 1, nil
	}
	v, err := parseFinite(r.peek(0).text)
	if err == nil {
		r.take()
	}
	return v, err
}

func (r *lpReader) expression(inObjective bool) (e lpExpression, err error) {
	for first := true; ; first = false {
		sign, signed := r.sign()
		if !signed && (!first || r.peek(0).kind == lpComparison || r.atSectionEnd()) {
			return e, nil
		}
		if r.accept("[") {
			err = r.quadratic(&e, sign, inObjective)
		} else {
			err = r.term(&e, sign)
		}
		if err != nil {
			return e, err
		}
	}
}

func (r *lpReader) term(e *lpExpression, sign float64) error {
	numbered := r.peek(0).isValue()
	value, err := r.coefficient()
	switch {
	case err != nil:
		return err
	case r.peek(0).kind == lpName && !r.atLabel() && (!numbered || !r.keywordAfterNumber()):
		e.linear = append(e.linear, sparse.Entry{Column: r.column(), Value: sign * value})
	case numbered:
		e.constant += float64(sign * value)
	default:
		return r.expected("a number or a variable")
	}
	return nil
}

// keywordAfterNumber tells a constant that ends the objective from a term that is broken
// over two lines, whose writers indent the second.
func (r *lpReader) keywordAfterNumber() bool {
	section, _ := r.keyword()
	return section == lpConstraints || section != "" && r.peek(0).indent <= r.margin
}

// quadratic reads from after [ to the ], and the / 2 that the objective needs.
func (r *lpReader) quadratic(e *lpExpression, sign float64, inObjective bool) error {
	from := len(e.hessian)
	for first := true; !r.accept("]"); first = false {
		termSign, signed := r.sign()
		if !signed && !first {
			return r.expected("a sign or ]")
		}
		product, err := r.product()
		if err != nil {
			return err
		}
		product.Value *= sign * termSign
		e.hessian = append(e.hessian, product, sparse.Entry{Row: product.Column, Column: product.Row, Value: product.Value})
	}
	switch divided := r.accept("/"); {
	case divided && r.acceptTwo():
		for k := from; k < len(e.hessian); k++ {
			e.hessian[k].Value /= 2
		}
	case divided || inObjective:
		return r.expected("the / 2 of a quadratic part")
	}
	return nil
}

func (r *lpReader) acceptTwo() bool { return r.accept("2") || r.accept("2.0") }

// product reads 3 x ^ 2 or 3 x * y.
func (r *lpReader) product() (product sparse.Entry, err error) {
	if product.Value, err = r.coefficient(); err != nil {
		return product, err
	}
	if r.peek(0).kind != lpName {
		return product, r.expected("a variable")
	}
	product.Row = r.column()
	switch {
	case r.accept("^") && r.acceptTwo():
		product.Column = product.Row
	case r.accept("*") && r.peek(0).kind == lpName:
		product.Column = r.column()
	default:
		err = r.expected("^ 2, or * and a variable")
	}
	return product, err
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
