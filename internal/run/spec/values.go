package spec

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"ialbench/internal/param"
	"ialbench/internal/run/record"
)

// values returns the distinct values that a number, a list or a range gives a parameter.
func (n *node) values(p param.Param) ([]param.Value, error) {
	if p.Kind == param.List {
		words, err := n.words(p.Choices)
		return []param.Value{param.Words(words)}, err
	}
	if len(n.items()) == 0 {
		return nil, n.fault(errors.New("the list is empty"))
	}
	var values []param.Value
	seen := map[param.Value]bool{}
	for _, item := range n.items() {
		candidates, err := item.expand(p)
		if err != nil {
			return nil, err
		}
		for _, v := range candidates {
			if v, err = p.Check(v); err != nil {
				return nil, n.fault(err)
			}
			if !seen[v] {
				seen[v], values = true, append(values, v)
			}
		}
		if len(values) > MaxRuns {
			return nil, n.fault(fmt.Errorf("more than the limit of %d values", MaxRuns))
		}
	}
	return values, nil
}

func (n *node) expand(p param.Param) ([]param.Value, error) {
	switch {
	case n.kind == boolNode && p.IsText():
		return []param.Value{param.Text(strconv.FormatBool(n.scalar.Number == 1))}, nil
	case n.kind == textNode && p.Kind == param.Word && n.scalar.Text == "":
		return nil, n.fault(errors.New("the text is empty"))
	case n.kind == tableNode && !p.IsText():
		return n.span(p.Kind == param.Integer)
	case n.kind == numberNode || n.kind == textNode && p.IsText():
		return []param.Value{n.scalar}, nil
	case n.kind != textNode:
		return nil, n.fault(errors.New("needs a value, a list of values, or a range of numbers"))
	}
	v, err := parseNumber(n.scalar.Text, p.Name == "time_limit")
	return []param.Value{param.Number(v)}, n.fault(err)
}

// parseNumber reads a number that was typed as text, or a duration in seconds.
func parseNumber(text string, duration bool) (float64, error) {
	text = strings.TrimSpace(text)
	if strings.Contains(text, ",") {
		return 0, errors.New(decimalComma)
	}
	if v, err := strconv.ParseFloat(text, 64); err == nil || errors.Is(err, strconv.ErrRange) {
		return v, nil
	}
	if !duration {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	d, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if err != nil {
		return 0, fmt.Errorf(`%.40q is not a duration such as "30s", "10m" or "1h30m"`, text)
	}
	return d.Seconds(), nil
}

// A span is a range of numbers, by its number of points or by its step.
type span struct {
	From   float64 `param:"from" range:"(-inf,inf)"`
	To     float64 `param:"to" range:"(-inf,inf)"`
	Points int     `param:"points" range:"[0,1e6]"`
	Step   float64 `param:"step" range:"[0,inf)"`
}

func (n *node) span(whole bool) ([]param.Value, error) {
	s, err := settings[span](n, "log", logFrom.Name)
	if err != nil {
		return nil, err
	}
	scale, scaleErr := n.scaled(s.From, s.To)
	if whole && n.table["points"] == nil && n.table["step"] == nil {
		s.Step = 1
	}
	switch {
	case n.table["from"] == nil || n.table["to"] == nil || (s.Points > 0) == (s.Step > 0):
		err = errors.New("a range needs from, to, and either points or step")
	case whole && (s.From != math.Trunc(s.From) || s.To != math.Trunc(s.To) || s.Step != math.Trunc(s.Step)):
		err = errors.New("from, to and step must be whole numbers here")
	case s.From > s.To:
		err = fmt.Errorf("the range is reversed: from = %v is above to = %v", s.From, s.To)
	case scaleErr != nil:
		return nil, scaleErr
	case scale.Log && s.Step > 0:
		err = errors.New("a log range needs points, not a step")
	case s.Points == 1 && s.From != s.To:
		err = errors.New("a range with two ends needs at least 2 points")
	case s.Step > 0 && (s.To-s.From)/s.Step >= MaxRuns:
		err = fmt.Errorf("the range has more than the limit of %d values", MaxRuns)
	}
	if err != nil {
		return nil, n.fault(err)
	}
	return s.points(scale, whole), nil
}

// points rounds to 12 digits, so that a point is the number a user would type, on
// any CPU and in any wider range.
func (s span) points(scale Range, whole bool) []param.Value {
	step := (s.To - s.From) / float64(max(s.Points-1, 1))
	if s.Step > 0 {
		step, s.Points = s.Step, int((s.To-s.From)/s.Step+1e-9)+1
	}
	values := make([]param.Value, s.Points)
	for i := range values {
		v := s.From + float64(float64(i)*step)
		switch position := float64(i) / float64(max(s.Points-1, 1)); {
		case scale.Log && scale.Origin == 0 && s.From > 0: // stored records are named by this formula's digits
			v = s.From * math.Pow(s.To/s.From, position)
		case scale.Log && s.From < s.To:
			v = scale.At(position)
		}
		if whole {
			values[i] = param.Number(math.Round(v))
		} else {
			values[i] = param.Number(record.Round(v, 12))
		}
	}
	return values
}

// words returns one text or a list of them, each among the choices if there are any.
func (n *node) words(choices []string) ([]string, error) {
	if len(n.items()) == 0 {
		return nil, n.fault(errors.New("the list is empty"))
	}
	var words []string
	for _, item := range n.items() {
		word, err := item.text()
		if err != nil {
			return nil, err
		}
		if choices != nil {
			if word = strings.ToLower(word); !slices.Contains(choices, word) {
				return nil, n.fault(param.Unknown("value", word, choices))
			}
		}
		words = append(words, word)
	}
	return words, nil
}

func (n *node) text() (string, error) {
	switch n.kind {
	case textNode:
		return n.scalar.Text, nil
	case numberNode:
		return n.scalar.String(), nil
	default:
		return "", n.fault(errors.New("needs text in quotes"))
	}
}

// grid reads the parameters of a table. The keys in others are left to the caller.
func (n *node) grid(params []param.Param, others ...string) (Grid, error) {
	if n.kind != tableNode {
		return nil, n.fault(errors.New("needs a table"))
	}
	grid := Grid{}
	for _, key := range n.keys() {
		p, declared := param.Find(params, key)
		if slices.Contains(others, key) {
			continue
		}
		if !declared {
			return nil, n.table[key].fault(unknownKey(key, append(param.Names(params), others...)))
		}
		var err error
		if grid[key], err = n.table[key].values(p); err != nil {
			return nil, err
		}
	}
	return grid, nil
}

// settings reads a table whose keys take one value each.
func settings[Table any](n *node, others ...string) (Table, error) {
	var none Table
	grid, err := n.grid(param.Declared[Table](), others...)
	if err != nil {
		return none, err
	}
	set := param.Set{}
	for key, values := range grid {
		if len(values) > 1 {
			return none, n.table[key].fault(errors.New("takes one value, not a list"))
		}
		set[key] = values[0]
	}
	return param.Build[Table](set)
}
