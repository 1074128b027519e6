package typography

import (
	"strconv"
	"strings"
	"unicode"
)

// OneLine replaces control characters, which could steer a terminal or break a row.
func OneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text)
}

// Inert puts an apostrophe before each field that a spreadsheet would run as a
// formula, in place.
func Inert(fields []string) []string {
	for i, field := range fields {
		fields[i] = OneLine(field)
		if text := strings.TrimSpace(fields[i]); text != "" && strings.ContainsAny(text[:1], "=+-@") {
			if _, err := strconv.ParseFloat(text, 64); err != nil {
				fields[i] = "'" + fields[i]
			}
		}
	}
	return fields
}
