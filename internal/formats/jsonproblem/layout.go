// Package jsonproblem reads and writes the JSON problem, which other programs exchange with ours.
package jsonproblem

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ialbench/internal/formats/scan"
)

// problem is the layout that docs/problems.md describes. A part that another replaces is
// left out, so that a solver that does not know the new key fails rather than solves another problem.
type problem struct {
	N        int             `json:"n"`
	M        int             `json:"m"`
	C        numbers         `json:"c"`
	Constant float64         `json:"constant"`
	Q        *matrix         `json:"Q,omitempty"`
	Features *matrix         `json:"features,omitempty"`
	Labels   numbers         `json:"labels,omitempty"`
	L1Weight float64         `json:"l1_weight,omitempty"`
	Lower    list[*float64]  `json:"lower,omitzero"`
	Upper    list[*float64]  `json:"upper,omitzero"`
	Domain   *domain         `json:"domain,omitempty"`
	A        *matrix         `json:"A,omitzero"`
	B        numbers         `json:"b,omitzero"`
	RowQ     list[*matrix]   `json:"row_Q,omitempty"`
	Loss     *lossConstraint `json:"loss_constraint,omitempty"`
	Cones    list[cone]      `json:"cones"`
	X        numbers         `json:"x,omitempty"`
	Lambda   numbers         `json:"lambda,omitempty"`
	Optimum  *float64        `json:"optimum,omitempty"`
}

// A lossConstraint is the one row of a [conic.LogisticConstraint].
type lossConstraint struct {
	Features *matrix  `json:"features"`
	Labels   numbers  `json:"labels"`
	Level    *float64 `json:"level"`
}

// A matrix takes 3.0 for an index, as it comes from an array of NumPy's.
type matrix struct {
	Row    numbers `json:"row"`
	Column numbers `json:"column"`
	Value  numbers `json:"value"`
}

// A list may be given as its only item, which is how MATLAB, Octave and R write one.
type list[T any] []T

func (l *list[T]) UnmarshalJSON(data []byte) error {
	if data[0] != '[' && string(data) != "null" {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return decodeStrictly(data, (*[]T)(l))
}

// numbers is a list without null, which stands for NaN or ∞ and would be read as 0.
type numbers []float64

func (v *numbers) UnmarshalJSON(data []byte) error {
	if data[0] == '[' && bytes.Contains(data, []byte("null")) {
		return errors.New("a list of numbers holds null, which only lower and upper may")
	}
	return (*list[float64])(v).UnmarshalJSON(data)
}

// decodeStrictly refuses an unknown key, since it may be meant to change the problem.
func decodeStrictly[T any](data []byte, into *T) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return err
	}
	if len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0 {
		return errors.New("more text follows the problem")
	}
	return nil
}

// explain restates an error of encoding/json in the file's terms.
func explain(text string, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := min(max(int(syntax.Offset)-1, 0), len(text))
		if strings.HasPrefix(text[at:], "Infinity") || strings.HasPrefix(text[at:], "NaN") {
			err = errors.New("JSON has neither Infinity nor NaN; write null for a bound that is absent")
		}
		return fmt.Errorf("line %d: %w", 1+strings.Count(text[:at], "\n"), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("the key %s cannot hold this %s", scan.Quote(mismatch.Field), mismatch.Value)
	}
	if key, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fmt.Errorf("%.40s is not a key of a JSON problem", key)
	}
	if strings.HasSuffix(err.Error(), "EOF") {
		return scan.ErrCutShort
	}
	return err
}

// nullIfInfinite exists because JSON has no infinity.
func nullIfInfinite(bounds []float64) []*float64 {
	pointers := make([]*float64, len(bounds))
	for i := range bounds {
		if !math.IsInf(bounds[i], 0) {
			pointers[i] = &bounds[i]
		}
	}
	return pointers
}

func infiniteIfNull(pointers []*float64, n, sign int) []float64 {
	bounds := slices.Repeat([]float64{math.Inf(sign)}, n)
	for i, bound := range pointers {
		if bound != nil {
			bounds[i] = *bound
		}
	}
	return bounds
}
