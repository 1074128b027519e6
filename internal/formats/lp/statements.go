package lp

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

func (r *reader) atLabel() bool {
	return (r.peek(0).kind == nameToken || r.peek(0).kind == numberToken) && r.peek(1).is(":")
}

// label takes the name of a row, if it has one.
func (r *reader) label() (name string) {
	if r.atLabel() {
		name = r.take().text
		r.take()
	}
	return name
}

// sign takes any signs, and reports whether there was one.
func (r *reader) sign() (sign float64, given bool) {
	for sign = 1; ; given = true {
		if r.accept("-") {
			sign = -sign
		} else if !r.accept("+") {
			return sign, given
		}
	}
}

func (t token) isValue() bool { return t.kind == numberToken || t.is("inf") || t.is("infinity") }

// value reads a bound or a right-hand side.
func (r *reader) value() (float64, error) {
	sign, _ := r.sign()
	if !r.peek(0).isValue() {
		return 0, r.expected("a number")
	}
	v, err := scan.Bound(r.peek(0).text)
	if err == nil {
		r.take()
	}
	return sign * v, err
}

// column takes a name, and declares it if it is new.
func (r *reader) column() int {
	name := r.take().text
	if j, known := r.ColumnIndex[name]; known {
		return j
	}
	return r.AddColumn(name)
}

// declaredColumn is column where a new name may well be a slip.
func (r *reader) declaredColumn() int {
	if _, known := r.ColumnIndex[r.peek(0).text]; !known {
		r.Warn(fmt.Sprintf("column %s is in neither the objective nor a constraint", scan.Quote(r.peek(0).text)))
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

// signedValue returns the number of tokens in a value that starts k places ahead, or 0.
func (r *reader) signedValue(k int) int {
	length := 1
	if r.peek(k).is("+") || r.peek(k).is("-") {
		length++
	}
	if !r.peek(k + length - 1).isValue() {
		return 0
	}
	return length
}

// atConstantRow reports whether a row such as 0 <= 5 comes next. As any right-hand side does,
// its second number ends it, unless the line goes on or the next one starts with a comparison.
func (r *reader) atConstantRow() bool {
	left := r.signedValue(0)
	if left == 0 || r.peek(left).kind != comparisonToken {
		return false
	}
	right := r.signedValue(left + 1)
	next := r.peek(left + 1 + right)
	return right > 0 && next.kind != comparisonToken && (next.startsLine() || r.peek(left+2+right).is(":"))
}

// leftSide reads the "2 <=" with which a range or a bound may start. Without one the
// comparison is "".
func (r *reader) leftSide() (value float64, comparison string, err error) {
	if k := r.signedValue(0); k == 0 || r.peek(k).kind != comparisonToken {
		return 0, "", nil
	}
	if value, err = r.value(); err != nil {
		return 0, "", err
	}
	return value, r.take().text, nil
}

// rightSide reads the "<= 5" that ends a statement, whose left side had the comparison left.
func (r *reader) rightSide(lower, upper *float64, left string) error {
	comparison := r.peek(0).text
	switch {
	case r.peek(0).kind != comparisonToken:
		return r.expected("a sign, <=, >= or =")
	case left != "" && (left != comparison || left == "="):
		return errors.New("a range needs <= on both sides, or >= on both")
	}
	r.take()
	value, err := r.value()
	restrict(lower, upper, comparison, value, false)
	return err
}

func (r *reader) constraint() error {
	row := model.Row{Name: cmp.Or(r.label(), fmt.Sprint("c", len(r.Intervals)+1)), Lower: math.Inf(-1), Upper: math.Inf(1)}
	var left string
	if !r.atConstantRow() {
		value, comparison, err := r.leftSide()
		if err != nil {
			return err
		}
		if left = comparison; left != "" {
			restrict(&row.Lower, &row.Upper, left, value, true)
		}
	}
	e, err := r.expression(false)
	if err != nil {
		return err
	}
	if err := r.rightSide(&row.Lower, &row.Upper, left); err != nil {
		return err
	}
	if !r.peek(0).startsLine() && !r.atLabel() {
		return r.expected("the line end after the right-hand side")
	}
	for _, term := range e.linear {
		term.Row = len(r.Intervals)
		r.Entries = append(r.Entries, term)
	}
	row.Lower, row.Upper, row.Q = row.Lower-e.constant, row.Upper-e.constant, e.hessian
	r.Intervals = append(r.Intervals, row)
	return nil
}

func (r *reader) bound() error {
	value, left, err := r.leftSide()
	if err != nil {
		return err
	}
	if r.peek(0).kind != nameToken {
		return r.expected("a variable")
	}
	j := r.declaredColumn()
	lower, upper := &r.Box.Lower[j], &r.Box.Upper[j]
	if left != "" {
		restrict(lower, upper, left, value, true)
	}
	switch {
	case r.peek(0).kind == comparisonToken:
		err = r.rightSide(lower, upper, left)
	case left != "":
	case r.accept("free"):
		if *lower = math.Inf(-1); !math.IsInf(*upper, 1) {
			r.Warn("a variable that has an upper bound and is then called free keeps that bound, as Cbc means it; other readers drop it")
		}
	default:
		err = r.expected("<=, >=, = or free")
	}
	return cmp.Or(err, r.CheckBounds(j))
}
