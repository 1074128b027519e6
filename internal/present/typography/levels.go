// Package typography prepares text for tables and figures alike. It finds subscripts
// and superscripts, which few fonts can draw as the characters that Unicode has for
// them, and keeps a user's text from acting on a terminal or a spreadsheet.
package typography

import (
	"slices"
	"strconv"
	"strings"
)

// Level is the height at which text is set.
type Level int

// The levels.
const (
	Base Level = iota
	Sub
	Super
)

// Run is a stretch of ordinary characters at one level.
type Run struct {
	Text  string
	Level Level
}

var (
	plain  = []rune("0123456789+−")
	lower  = []rune("₀₁₂₃₄₅₆₇₈₉₊₋")
	raised = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
)

// Split cuts a text into runs. It also reads ^(…) as a superscript.
func Split(text string) (runs []Run) {
	add := func(s string, level Level) {
		if last := len(runs) - 1; last >= 0 && runs[last].Level == level {
			runs[last].Text += s
		} else {
			runs = append(runs, Run{s, level})
		}
	}
	skipTo := 0
	for at, c := range text {
		if at < skipTo {
			continue
		}
		if i := slices.Index(lower, c); i >= 0 {
			add(string(plain[i]), Sub)
		} else if i := slices.Index(raised, c); i >= 0 {
			add(string(plain[i]), Super)
		} else if exponent, _, closed := strings.Cut(text[at:], ")"); closed && strings.HasPrefix(exponent, "^(") {
			add(exponent[2:], Super)
			skipTo = at + len(exponent) + 1
		} else {
			add(string(c), Base)
		}
	}
	return runs
}

// Raise writes a whole number as a superscript.
func Raise(exponent int) string {
	return strings.Map(func(c rune) rune {
		if c == '-' {
			return '⁻'
		}
		return raised[c-'0']
	}, strconv.Itoa(exponent))
}
