// Package param reads the declaration of a method's or a family's parameters from
// the tags of its struct. Validation, `bench list`, sweeps and CSV columns all
// follow from that one declaration:
//
//	Rho0  float64 `param:"rho0" default:"100" range:"(0,inf)" doc:"first penalty"`
//	Scale string  `param:"scale" choices:"none,rows" doc:"how A is scaled"`
//
// A field that is zero takes its default; that of a choice is the first one, and
// that of a list of choices is all of them.
package param

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of a parameter.
type Kind int

// The kinds, for fields of type float64, int, string and []string.
const (
	Real Kind = iota
	Integer
	Choice
	List
)

// Param is one declared parameter.
type Param struct {
	Name    string
	Kind    Kind
	Default Value
	Range   string // an interval such as "(0,1]", for numbers
	Choices []string
	Doc     string
	// Required marks a parameter of another program. It has no default.
	Required bool

	field []int
}

// Declared returns the parameters of the struct type T.
func Declared[T any]() []Param {
	var params []Param
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		p := Param{Name: field.Tag.Get("param"), Range: field.Tag.Get("range"), Doc: field.Tag.Get("doc"), field: field.Index}
		if p.Name == "" {
			continue
		}
		p.Default.Number, _ = strconv.ParseFloat(field.Tag.Get("default"), 64) // zero if there is none
		switch field.Type.Kind() {
		case reflect.Int:
			p.Kind = Integer
		case reflect.String:
			p.Kind, p.Choices = Choice, strings.Split(field.Tag.Get("choices"), ",")
			p.Default = Text(p.Choices[0])
		case reflect.Slice:
			p.Kind, p.Default = List, Words([]string{})
			if choices, ok := field.Tag.Lookup("choices"); ok {
				p.Choices = strings.Split(choices, ",")
				p.Default = Words(p.Choices)
			}
		}
		params = append(params, p)
	}
	return params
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

func (p Param) inRange(v float64) bool {
	lowText, highText, _ := strings.Cut(strings.Trim(p.Range, "()[]"), ",")
	low, lowErr := strconv.ParseFloat(lowText, 64)
	high, highErr := strconv.ParseFloat(highText, 64)
	return lowErr == nil && highErr == nil &&
		(v > low || v == low && strings.HasPrefix(p.Range, "[")) &&
		(v < high || v == high && strings.HasSuffix(p.Range, "]"))
}

// Resolve fills in the defaults of a struct's zero fields and checks the others.
func Resolve[T any](target *T) error {
	for _, p := range Declared[T]() {
		field := reflect.ValueOf(target).Elem().FieldByIndex(p.field)
		v := p.Default
		switch {
		case p.Kind == List:
			continue
		case field.IsZero():
		case p.Kind == Choice:
			v = Text(field.String())
		case p.Kind == Integer:
			v = Number(float64(field.Int()))
		default:
			v = Number(field.Float())
		}
		if err := p.assign(field, v); err != nil {
			return err
		}
	}
	return nil
}

// Build returns a T with the set's values, and defaults for the rest.
func Build[T any](set Set) (T, error) {
	var target T
	for _, p := range Declared[T]() {
		v, given := set[p.Name]
		if !given {
			v = p.Default
		}
		if err := p.assign(reflect.ValueOf(&target).Elem().FieldByIndex(p.field), v); err != nil {
			return target, err
		}
	}
	return target, nil
}

func (p Param) assign(field reflect.Value, v Value) error {
	v, err := p.Check(v)
	if err != nil {
		return fmt.Errorf("%s: %w", p.Name, err)
	}
	switch p.Kind {
	case Real:
		field.SetFloat(v.Number)
	case Integer:
		field.SetInt(int64(v.Number))
	case Choice:
		field.SetString(v.Text)
	case List:
		return json.Unmarshal([]byte(v.Text), field.Addr().Interface())
	}
	return nil
}
