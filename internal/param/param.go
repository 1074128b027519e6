// Package param reads the declaration of a method's or a family's parameters from
// the tags of its struct. Validation, `bench list`, sweeps and CSV columns all
// follow from that one declaration:
//
//	Rho0  float64 `param:"rho0" default:"100" range:"(0,inf)" doc:"first penalty"`
//	Scale string  `param:"scale" choices:"none,rows" doc:"how A is scaled"`
//
// A field that is zero takes its default, unless its range holds zero. The default of
// a choice is the first one, and that of a list of choices is all of them.
package param

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of a parameter.
type Kind int

// The kinds. A string with choices, or a bool, is a Choice; any other string is a Word.
const (
	Real Kind = iota
	Integer
	Choice
	List
	Word
)

// Param is one declared parameter.
type Param struct {
	Name    string
	Kind    Kind
	Default Value
	Range   string // an interval such as "(0,1]", for numbers
	Choices []string
	Doc     string
	// Symbol, unless empty, is how tables and figures write it, as in "ρ₀" or "$L_0$".
	Symbol string
	// LogFrom, unless nil, has a search go by the logarithm of the distance from that number.
	LogFrom *float64
	// File marks a family's Word that is the path of its data.
	File bool
	// Unless names the parameter whose file, if there is one, makes this one void.
	Unless string
	// Required marks a parameter of another program. It has no default.
	Required bool

	field []int
}

// Find returns the parameter of that name.
func Find(params []Param, name string) (Param, bool) {
	i := slices.IndexFunc(params, func(p Param) bool { return p.Name == name })
	if i < 0 {
		return Param{}, false
	}
	return params[i], true
}

// Names returns the parameters' names.
func Names(params []Param) []string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	return names
}

// Defaults returns every parameter at its default.
func Defaults(params []Param) Set {
	set := Set{}
	for _, p := range params {
		set[p.Name] = p.Default
	}
	return set
}

// Check returns v in its canonical spelling, or why the parameter cannot take it.
func (p Param) Check(v Value) (Value, error) {
	switch {
	case p.Kind == List:
		return v, nil
	case p.Kind == Word:
		return Text(v.String()), nil
	case p.Kind == Choice:
		if word := strings.ToLower(strings.TrimSpace(v.Text)); slices.Contains(p.Choices, word) {
			return Text(word), nil
		}
		return v, Unknown("value", v.String(), p.Choices)
	case v.IsText():
		return v, fmt.Errorf("%q is not a number", v.Text)
	case math.IsNaN(v.Number):
		return v, errors.New("NaN is not allowed")
	case math.IsInf(v.Number, 0):
		return v, errors.New("infinity is not allowed")
	case p.Kind == Integer && (v.Number != math.Trunc(v.Number) || math.Abs(v.Number) >= 1<<53):
		return v, fmt.Errorf("%v is not a whole number below 2⁵³", v)
	case !p.inRange(v.Number):
		return v, fmt.Errorf("%v is outside %s", v, p.Interval())
	}
	return v, nil
}

// Interval returns the range as it is shown to users.
func (p Param) Interval() string {
	return strings.NewReplacer(",", ", ", "inf", "∞").Replace(p.Range)
}

// IsText reports whether the parameter takes one word rather than a number.
func (p Param) IsText() bool { return p.Kind == Choice || p.Kind == Word }

// ends returns the ends of the range; ok is false if it is no interval.
func (p Param) ends() (low, high float64, ok bool) {
	lowText, highText, _ := strings.Cut(strings.Trim(p.Range, "()[]"), ",")
	low, lowErr := strconv.ParseFloat(strings.TrimSpace(lowText), 64)
	high, highErr := strconv.ParseFloat(strings.TrimSpace(highText), 64)
	return low, high, lowErr == nil && highErr == nil && strings.ContainsAny(p.Range[:1], "([") && strings.ContainsAny(p.Range[len(p.Range)-1:], ")]")
}

func (p Param) inRange(v float64) bool {
	low, high, ok := p.ends()
	return ok && (v > low || v == low && strings.HasPrefix(p.Range, "[")) && (v < high || v == high && strings.HasSuffix(p.Range, "]"))
}
