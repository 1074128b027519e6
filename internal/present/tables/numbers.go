package tables

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"ialbench/internal/present/typography"
	"ialbench/internal/present/views"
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
	// fixed takes digits for the number of decimals. percent goes with a unit of 0.01.
	fixed, percent bool
}

// format is the one that the table gives a value, or else one that suits its numbers.
func (g *grid) format(m quantity) format {
	f := format{digits: g.Digits, unit: cmp.Or(g.Units[m.Name], 1), whole: m.Whole && m.statistic == "median"}
	switch given := g.Formats[m.Name]; given.Style {
	case "e":
		f.digits, f.exponent = given.Decimals+1, true
	case "f":
		f.digits, f.fixed = given.Decimals, true
	case "%":
		f.digits, f.fixed, f.percent, f.unit = given.Decimals, true, true, 0.01
	default:
		f.exponent = !m.Cost && slices.ContainsFunc(g.view.Runs, func(r *views.Run) bool {
			size := math.Abs(m.Number(r)) / f.unit
			return size > 0 && size < 1e-3 || size >= 1e7
		})
	}
	return f
}

// forProse returns the format in no unit, and what follows its numbers.
func (f format) forProse() (format, string) {
	if f.percent {
		return f, "%"
	}
	if f.fixed {
		f.digits = max(0, f.digits-int(math.Round(math.Log10(f.unit))))
	}
	f.unit = 1
	return f, ""
}

func (f format) cite(v float64, isBound bool) string {
	f, sign := f.forProse()
	return f.number(v, isBound) + sign
}

func (f format) citeDeviation(deviation, mean float64) string {
	f, sign := f.forProse()
	return f.deviation(deviation, mean) + sign
}

// deviation writes one to the last place of its mean, and with the same exponent.
func (f format) deviation(deviation, mean float64) string {
	if mean == 0 && !f.fixed {
		return f.number(deviation, false)
	}
	mantissa, exponent, scientific := strings.Cut(f.number(mean, false), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent) // zero if there is none
	text := strconv.FormatFloat(deviation/f.unit/math.Pow10(power), 'f', len(decimals), 64)
	if scientific {
		return text + "e" + exponent
	}
	return text
}

// number puts > before a lower bound.
func (f format) number(v float64, isBound bool) string {
	var text string
	switch v /= f.unit; {
	case math.IsNaN(v):
		return absent
	case math.IsInf(v, 0):
		text = map[bool]string{true: "∞", false: "−∞"}[v > 0]
	case f.fixed:
		if text = strconv.FormatFloat(v, 'f', f.digits, 64); strings.Trim(text, "-0.") == "" {
			text = strings.TrimPrefix(text, "-")
		}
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
