package chart

import (
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"ialbench/internal/present/typography"
)

// shorten cuts a text down to a width.
func (l lettering) shorten(txt string, width vg.Length) string {
	letters := []rune(typography.Plain(txt))
	for keep := min(len(letters), 200); keep > 1 && l.width(txt) > width; keep-- {
		txt = typography.Literal(string(letters[:keep/2]) + "…" + string(letters[len(letters)-(keep-1)/2:]))
	}
	return txt
}

// wrap breaks a text that is too wide into two lines, best after a comma, and never
// within a formula.
func (l lettering) wrap(txt string, width vg.Length) []string {
	const longest = 400
	if l.width(txt) <= width {
		return []string{txt}
	}
	lines, least := []string{txt}, vg.Length(math.Inf(1))
	for i, c := range txt[:min(len(txt), longest)] {
		if c != ' ' || i == 0 || (strings.Count(txt[:i], "$")-strings.Count(txt[:i], `\$`))%2 == 1 {
			continue
		}
		wider := max(l.width(txt[:i]), l.width(txt[i+1:]))
		if txt[i-1] == ',' && wider <= width {
			wider -= width
		}
		if wider < least {
			lines, least = []string{txt[:i], txt[i+1:]}, wider
		}
	}
	for i, line := range lines {
		lines[i] = l.shorten(line, width)
	}
	return lines
}
