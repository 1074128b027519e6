package tables

import (
	"math"
	"strconv"
	"strings"

	"ialbench/internal/present/typography"
	"ialbench/internal/run/record"
)

const absent = "–"

// Significant writes v to three significant digits, with no exponent and with every
// digit before the point.
func Significant(v float64) string { return format{digits: 3, unit: 1}.number(v, false) }

// A format says how the numbers of one variable are written.
type format struct {
	digits int
	unit   float64
	// whole drops the zeros after the point, and exponent writes 1.23e-9.
	whole, exponent bool
}

// number puts > before a lower bound.
func (f format) number(v float64, isBound bool) string {
	var text string
	switch v /= f.unit; {
	case math.IsNaN(v):
		return absent
	case math.IsInf(v, 0):
		text = map[bool]string{true: "∞", false: "−∞"}[v > 0]
	case v == 0:
		text = "0"
	case f.exponent:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', f.digits-1, 64), "e")
		power, _ := strconv.Atoi(exponent) // it was just formatted
		text = mantissa + "e" + strconv.Itoa(power)
	default:
		magnitude := int(math.Floor(math.Log10(math.Abs(record.Round(v, f.digits)))))
		text = strconv.FormatFloat(v, 'f', max(0, f.digits-1-magnitude), 64)
		if f.whole && f.unit == 1 && strings.Contains(text, ".") {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
	}
	if isBound {
		return ">" + text
	}
	return text
}

// unitTitle is what follows a heading, as in " (×10³)".
func unitTitle(unit float64) string {
	exponent := int(math.Round(math.Log10(unit)))
	switch {
	case unit == 1:
		return ""
	case math.Pow10(exponent) == unit:
		return " (×10" + typography.Raise(exponent) + ")"
	}
	return " (×" + strconv.FormatFloat(unit, 'g', -1, 64) + ")"
}
