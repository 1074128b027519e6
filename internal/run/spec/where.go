package spec

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"ialbench/internal/param"
)

// Where is the conditions that a table or a figure puts on its runs.
type Where []Condition

// Condition admits the Values of a variable or, if there are none, those from From to To.
type Condition struct {
	Variable string
	Values   []param.Value
	From, To float64
	// Place is where the experiment gives it, for errors.
	Place string
}

// Admits compares text in any letter case.
func (c Condition) Admits(v param.Value) bool {
	if c.Values == nil {
		return !v.IsText() && c.From <= v.Number && v.Number <= c.To
	}
	return slices.ContainsFunc(c.Values, func(w param.Value) bool {
		return v == w || v.IsText() && strings.EqualFold(v.Text, w.String())
	})
}

func (c Condition) String() string {
	texts := make([]string, len(c.Values))
	for i, value := range c.Values {
		texts[i] = value.String()
	}
	switch from, to := param.Number(c.From).String(), param.Number(c.To).String(); {
	case c.Values != nil:
		return c.Variable + " = " + strings.Join(texts, " or ")
	case math.IsInf(c.From, -1):
		return c.Variable + " ≤ " + to
	case math.IsInf(c.To, 1):
		return c.Variable + " ≥ " + from
	default:
		return from + " ≤ " + c.Variable + " ≤ " + to
	}
}

// where reads the conditions of a [[table]] or a [[figure]].
func (n *node) where() (where Where, err error) {
	if n.kind != tableNode {
		return nil, n.fault(errors.New(`needs a table, as in where = { epsilon = 0.01, method = ["alg1", "alg2"] }`))
	}
	for _, key := range n.keys() {
		c, given := Condition{Variable: key, Place: n.table[key].place}, n.table[key]
		if given.kind == tableNode {
			c.From, c.To, err = given.interval()
		} else {
			c.Values, err = given.scalars(key == "time_limit")
		}
		if err != nil {
			return nil, err
		}
		where = append(where, c)
	}
	return where, nil
}

func (n *node) interval() (from, to float64, err error) {
	from, to = math.Inf(-1), math.Inf(1)
	for _, key := range n.keys() {
		end := map[string]*float64{"from": &from, "to": &to}[key]
		if end == nil {
			return 0, 0, n.table[key].fault(param.Unknown("key", key, []string{"from", "to"}))
		}
		if n.table[key].kind != numberNode {
			return 0, 0, n.table[key].fault(errors.New("needs a number"))
		}
		*end = n.table[key].scalar.Number
	}
	if len(n.table) == 0 || !(from <= to) {
		return 0, 0, n.fault(errors.New("a range needs from or to, or both in increasing order"))
	}
	return from, to, nil
}

// scalars returns one value or a list of them.
func (n *node) scalars(durations bool) (values []param.Value, err error) {
	for _, item := range n.items() {
		value := item.scalar
		switch {
		case item.kind == listNode || item.kind == tableNode:
			return nil, n.fault(errors.New("needs a value, a list of values, or a range { from = 1, to = 10 }"))
		case item.kind == boolNode:
			value = param.Text(strconv.FormatBool(value.Number == 1))
		case item.kind == textNode && durations:
			seconds, err := parseNumber(value.Text, true)
			if err != nil {
				return nil, n.fault(err)
			}
			value = param.Number(seconds)
		}
		values = append(values, value)
	}
	if values == nil {
		return nil, n.fault(errors.New("the list is empty"))
	}
	return values, nil
}
