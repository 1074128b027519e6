package tables

import (
	"regexp"
	"strings"
	"unicode"

	"ialbench/internal/present/typography"
)

// scriptSize, in points, is that of subscripts and marks, and so of the smallest type.
const scriptSize = 7

var (
	sizeSymbol = regexp.MustCompile(`(^| )([nm])( = |$)`)
	smallValue = regexp.MustCompile(`(= |\{|, )[\d.]+e-\d+\b`)
)

// latex escapes a text. Unless that has mathematics of its own, the sizes n and m and
// values such as 1e-6 are set as mathematics.
func latex(text string) string {
	if !strings.Contains(text, "$") {
		text = sizeSymbol.ReplaceAllString(text, "$1$$$2$$$3")
		text = smallValue.ReplaceAllStringFunc(text, typeset)
	}
	return typography.LaTeXWithScripts(text, scriptSize)
}

// A numeral is a cell cut where it is aligned: at the point, or else after its digits.
type numeral struct {
	// whole stands before the point. rest is the fraction, the exponent and the marks.
	whole, rest, spread string
}

var (
	numeralParts = regexp.MustCompile(`^(>?-?\d+)((?:\.\d+)?(?:e[-+]?\d+)?|/\d+)(?: (\[.*\]|± [\d.e-]+))?([†!≈‡§¶‖?]*)$`)
	exponentPart = regexp.MustCompile(`e\+?(-?)0*(\d+)`)
	printedSigns = strings.NewReplacer("-", "−", " 1×10", " 10", "{1×10", "{10", "[1×10", "[10")
)

// typeset writes the exponents and minus signs of numbers as in print.
func typeset(numbers string) string {
	if strings.Contains(numbers, "e") {
		numbers = exponentPart.ReplaceAllString(numbers, "×10^($1$2)")
	}
	return printedSigns.Replace(numbers)
}

func parseNumeral(text string) (numeral, bool) {
	parts := numeralParts.FindStringSubmatch(text)
	if parts == nil {
		return numeral{}, false
	}
	if mantissa, exponent, scientific := strings.Cut(parts[2], "e"); scientific && strings.HasPrefix(parts[3], "±") { // they share it
		return numeral{"(" + typeset(parts[1]), mantissa + " " + strings.TrimSuffix(parts[3], "e"+exponent) + ")" + typeset("e"+exponent) + parts[4], ""}, true
	}
	if parts[1] == "1" && strings.HasPrefix(parts[2], "e") {
		return numeral{"10", strings.TrimPrefix(typeset(parts[2]), "×10") + parts[4], typeset(parts[3])}, true
	}
	return numeral{typeset(parts[1]), typeset(parts[2]) + parts[4], typeset(parts[3])}, true
}

// after is what follows the number on its line.
func (n numeral) after(spreadBelow bool) string {
	if spreadBelow || n.spread == "" {
		return ""
	}
	return " " + n.spread
}

// zeros keeps a text's width, since all digits are equally wide.
func zeros(text string) string {
	return strings.Map(func(c rune) rune {
		if '1' <= c && c <= '9' {
			return '0'
		}
		return c
	}, text)
}

// ems estimates a text's width in Computer Modern at 8 pt, which is wider for its size
// than the other fonts that a table is likely to be set in.
func ems(text string, bold bool) (width float64) {
	for _, run := range typography.Split(text) {
		scale := 1.0
		if run.Level != typography.Base {
			scale, width = 0.95, width+0.07 // TeX puts half a point after a script
		}
		for _, c := range run.Text {
			width += scale * glyphWidth(c)
		}
	}
	if bold {
		return 1.15 * width
	}
	return width
}

func glyphWidth(c rune) float64 {
	switch {
	case strings.ContainsRune("il.,:;![]|'", c):
		return 0.3
	case strings.ContainsRune(" fj-", c):
		return 0.36
	case strings.ContainsRune("rst()I", c):
		return 0.42
	case strings.ContainsRune("aceozv/", c), unicode.IsDigit(c):
		return 0.535
	case strings.ContainsRune("MW…—∞", c):
		return 1.1
	case strings.ContainsRune("m=<>×±+−≈≤≥%&@#", c):
		return 0.89
	case c == 'w', unicode.IsUpper(c):
		return 0.81
	case c >= 0x2E80: // written as its code point
		return 4.5
	}
	return 0.6
}

// phrases cuts a heading where a line may end: at a space, but not within mathematics,
// around an equals sign, or before a word as short as the 2 of "Algorithm 2".
func phrases(text string) (all []string) {
	open, glued := false, false
	for word := range strings.SplitSeq(text, " ") {
		if all != nil && (open || glued || length(strings.TrimRight(word, ",")) == 1 && (word == "=" || unicode.IsDigit(rune(word[0])))) {
			all[len(all)-1] += " " + word
		} else {
			all = append(all, word)
		}
		open, glued = open != ((strings.Count(word, "$")-strings.Count(word, `\$`))%2 == 1), word == "="
	}
	return all
}

// wrap fills lines of at most a width in ems, or of one phrase.
func wrap(text string, width float64) (lines []string) {
	for _, phrase := range phrases(text) {
		if last := len(lines) - 1; last >= 0 && ems(lines[last]+" "+phrase, false) <= width {
			lines[last] += " " + phrase
		} else {
			lines = append(lines, phrase)
		}
	}
	return lines
}
