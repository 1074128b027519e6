// Package typography prepares text for tables and figures alike. It reads $…$
// mathematics, finds subscripts and superscripts, which few fonts can draw as the
// characters that Unicode has for them, and keeps all other text from acting on LaTeX,
// a terminal or a spreadsheet.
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
	Text   string
	Level  Level
	Italic bool
}

// appendRun joins a run to the last if they are set alike.
func appendRun(runs []Run, run Run) []Run {
	if last := len(runs) - 1; last >= 0 && runs[last].Level == run.Level && runs[last].Italic == run.Italic {
		runs[last].Text += run.Text
		return runs
	}
	return append(runs, run)
}

var (
	plain  = []rune("0123456789+−")
	lower  = []rune("₀₁₂₃₄₅₆₇₈₉₊₋")
	raised = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
)

// Split cuts a text, with its mathematics, into runs.
func Split(text string) (runs []Run) {
	for _, part := range parts(text) {
		for _, run := range slices.Concat(levels(part.text), part.formula.runs(Run{Italic: true})) {
			runs = appendRun(runs, run)
		}
	}
	return runs
}

// levels cuts a text without mathematics into runs. It also reads ^(…) as a superscript.
func levels(text string) (runs []Run) {
	add := func(s string, level Level) { runs = appendRun(runs, Run{Text: s, Level: level}) }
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
