package record

import (
	"encoding/json"
	"math"
	"strconv"
)

// Float is a number that JSON can hold even if it is not finite: NaN is null, and
// the infinities are "+Inf" and "-Inf".
type Float float64

// MarshalJSON implements [json.Marshaler].
func (f Float) MarshalJSON() ([]byte, error) {
	switch v := float64(f); {
	case math.IsNaN(v):
		return []byte("null"), nil
	case math.IsInf(v, 0):
		return json.Marshal(strconv.FormatFloat(v, 'g', -1, 64))
	default:
		return json.Marshal(v)
	}
}

// UnmarshalJSON implements [json.Unmarshaler].
func (f *Float) UnmarshalJSON(data []byte) error {
	text := string(data)
	switch text {
	case "null":
		text = "NaN"
	case `"+Inf"`, `"-Inf"`:
		text = text[1:5]
	}
	v, err := strconv.ParseFloat(text, 64)
	*f = Float(v)
	return err
}

// Round returns v to the given number of significant digits.
func Round(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // it was just formatted
	return rounded
}
