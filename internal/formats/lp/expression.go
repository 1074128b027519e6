package lp

import (
	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// An expression is constant + ⟨linear, x⟩ + ½⟨x, hessian·x⟩.
type expression struct {
	constant        float64
	linear, hessian []sparse.Entry
}

// coefficient takes a number if there is one, and else is 1.
func (r *reader) coefficient() (float64, error) {
	if !r.peek(0).isValue() {
		return 1, nil
	}
	v, err := scan.Finite(r.peek(0).text)
	if err == nil {
		r.take()
	}
	return v, err
}

func (r *reader) expression(inObjective bool) (e expression, err error) {
	r.expressions++
	for first := true; ; first = false {
		sign, signed := r.sign()
		if !signed && (!first || r.peek(0).kind == comparisonToken || r.atSectionEnd()) {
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

func (r *reader) term(e *expression, sign float64) error {
	numbered := r.peek(0).isValue()
	value, err := r.coefficient()
	switch {
	case err != nil:
		return err
	case r.peek(0).kind == nameToken && !r.atLabel() && (!numbered || !r.keywordAfterNumber()):
		name := r.peek(0)
		j := r.column()
		r.noteTerm(name, j)
		e.linear = append(e.linear, sparse.Entry{Column: j, Value: sign * value})
	case numbered && r.peek(0).kind == numberToken && !r.peek(0).startsLine():
		return model.Unsupported("a name that starts with a digit, as HiGHS may write it, or else two numbers in a row; rename it, or write MPS")
	case numbered:
		e.constant += float64(sign * value)
	default:
		return r.expected("a number or a variable")
	}
	return nil
}

// keywordAfterNumber tells a constant that ends the objective from a term that is broken
// over two lines, whose writers indent the second.
func (r *reader) keywordAfterNumber() bool {
	section, _ := r.keyword()
	return section == constraints || section != "" && r.peek(0).indent <= r.opening.indent
}

// quadratic reads from after [ to the ], and the / 2 that the objective needs.
func (r *reader) quadratic(e *expression, sign float64, inObjective bool) error {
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

func (r *reader) acceptTwo() bool {
	v, err := scan.Finite(r.peek(0).text)
	return err == nil && v == 2 && r.accept(r.peek(0).text)
}

// product reads 3 x ^ 2 or 3 x * y.
func (r *reader) product() (product sparse.Entry, err error) {
	if product.Value, err = r.coefficient(); err != nil {
		return product, err
	}
	if r.peek(0).kind != nameToken {
		return product, r.expected("a variable")
	}
	product.Row = r.column()
	switch {
	case r.accept("^") && r.acceptTwo():
		product.Column = product.Row
	case r.accept("*") && r.peek(0).kind == nameToken:
		product.Column = r.column()
	default:
		err = r.expected("^ 2, or * and a variable")
	}
	return product, err
}
