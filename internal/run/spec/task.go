package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ialbench/conic"
	"ialbench/internal/measure"
	"ialbench/internal/param"
)

// TaskKeys are the keys of [Run] that most experiments leave alone. They are columns only
// where they are given.
var TaskKeys = []string{"budget", "x0", "lambda0", "method_seed"}

// The values of those keys that ask for nothing.
const (
	NoBudget  = "none"
	ZeroStart = "zero"
)

// budgetEpsilon is the tolerance of runs with a budget, unless one is given. It is so small
// that they use their budget, or have nothing left to gain.
const budgetEpsilon = 1e-9

// BudgetText writes a budget as the key's value, as in "1000 gradient_evaluations".
func BudgetText(b conic.Budget) string {
	if b == (conic.Budget{}) {
		return NoBudget
	}
	return strconv.FormatFloat(b.Amount, 'f', -1, 64) + " " + b.Measure
}

// BudgetOf undoes [BudgetText].
func BudgetOf(text string) conic.Budget {
	number, name, _ := strings.Cut(text, " ")
	amount, _ := strconv.ParseFloat(number, 64) // zero for none
	return conic.Budget{Measure: name, Amount: amount}
}

// readTop reads the keys of [Run]. Those of tables and vectors become texts.
func (s *Spec) readTop(root *node) (err error) {
	readers := map[string]func(*node) ([]param.Value, error){"budget": (*node).budgets, "x0": (*node).starts, "lambda0": (*node).starts}
	others := slices.AppendSeq(slices.Concat(reportKeys(), structureKeys), maps.Keys(readers))
	if s.Top, err = root.grid(param.Declared[Run](), others...); err != nil {
		return err
	}
	for _, key := range root.keys() {
		if read := readers[key]; read != nil {
			if s.Top[key], err = read(root.table[key]); err != nil {
				return err
			}
		}
	}
	if s.hasBudget() && s.Top["epsilon"] == nil && root.table["instances"] != nil {
		s.Top["epsilon"] = []param.Value{param.Number(budgetEpsilon)}
	}
	return nil
}

func (s *Spec) hasBudget() bool {
	return slices.ContainsFunc(s.Top["budget"], func(v param.Value) bool { return v.Text != NoBudget })
}

func (n *node) budgets() (values []param.Value, err error) {
	form := errors.New("needs one measure and its amount, as in { gradient_evaluations = 1000 }")
	for _, item := range n.items() {
		if item.kind == textNode && item.scalar.Text == NoBudget {
			values = append(values, item.scalar)
			continue
		}
		if item.kind != tableNode || len(item.table) != 1 {
			return nil, n.fault(form)
		}
		name := item.keys()[0]
		if !slices.Contains(measure.Budgets, name) {
			return nil, n.fault(param.Unknown("count", name, measure.Budgets))
		}
		amount := param.Param{Name: name, Kind: param.Integer, Range: "[1,1e15]"}
		if name == measure.CPUSeconds {
			amount = param.Param{Name: "time_limit", Range: "(0,1e9]"} // which may be a duration
		}
		amounts, err := item.table[name].values(amount)
		if err != nil {
			return nil, err
		}
		for _, v := range amounts {
			values = append(values, param.Text(BudgetText(conic.Budget{Measure: name, Amount: v.Number})))
		}
	}
	if values == nil {
		return nil, n.fault(form)
	}
	return values, nil
}

// starts reads starting points. A list of numbers is one vector, and any other is a sweep.
func (n *node) starts() (values []param.Value, err error) {
	if n.kind == listNode && len(n.list) > 0 && !slices.ContainsFunc(n.list, func(item *node) bool { return item.kind != numberNode }) {
		entries, err := each(n, func(item *node) (string, error) {
			v, err := item.finite()
			return param.Number(v).String(), err
		})
		return []param.Value{param.Text("[" + strings.Join(entries, " ") + "]")}, err
	}
	if n.kind == listNode {
		lists, err := each(n, (*node).starts)
		if err == nil && lists == nil {
			err = n.fault(errors.New("the list is empty"))
		}
		return slices.Concat(lists...), err
	}
	if n.kind == textNode && (n.scalar.Text == ZeroStart || n.scalar.Text == "random") {
		return []param.Value{n.scalar}, nil
	}
	numbers, err := n.values(param.Param{Range: "(-inf,inf)"})
	if err != nil {
		return nil, fmt.Errorf(`%w; a start is "zero", "random", a number for every entry, or a list of the entries`, err)
	}
	for _, v := range numbers {
		if values = append(values, param.Text(v.String())); v.Number == 0 {
			values[len(values)-1] = param.Text(ZeroStart)
		}
	}
	return values, nil
}
