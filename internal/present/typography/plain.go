package typography

import (
	"html"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// runs sets a formula in one line, at the level of style, and with its letters in
// italics if style is. A script of a script stays at the level of the first.
func (f formula) runs(style Run) (runs []Run) {
	for i, a := range f {
		set := a.runs(style)
		if len(set) == 1 && style.Level == Base && i > 0 && i < len(f)-1 {
			set[0].Text = spaced(set[0].Text, runs)
		}
		if slices.Contains(operators, a.command) && a.sub == nil && i < len(f)-1 && f[i+1].char != '(' {
			set[0].Text += " "
		}
		for level, script := range []formula{Sub: a.sub, Super: a.sup} {
			raised := style
			if style.Level == Base {
				raised.Level = Level(level)
			}
			set = append(set, script.runs(raised)...)
		}
		for _, run := range set {
			runs = appendRun(runs, run)
		}
	}
	return runs
}

// spaced puts spaces around a relation, and around a sign that follows an operand.
func spaced(symbol string, before []Run) string {
	if len(before) == 0 || utf8.RuneCountInString(symbol) != 1 {
		return symbol
	}
	last, _ := utf8.DecodeLastRuneInString(before[len(before)-1].Text)
	afterOperand := !strings.ContainsRune(" ([", last)
	switch {
	case strings.ContainsAny(symbol, "=<>≤≥≠≈~→∈"), strings.ContainsAny(symbol, "+−±×") && afterOperand:
		return " " + symbol + " "
	case symbol == ",":
		return ", "
	}
	return symbol
}

func (a atom) runs(style Run) []Run {
	upright := func(text string) []Run { return []Run{{Text: text, Level: style.Level}} }
	bracketed := func(f formula) []Run {
		if len(f) > 1 {
			return slices.Concat(upright("("), f.runs(style), upright(")"))
		}
		return f.runs(style)
	}
	switch a.command {
	case "text":
		return upright(a.words())
	case "mathrm", "mathbf":
		return a.arguments[0].runs(Run{Level: style.Level})
	case "sqrt":
		return append(upright("√"), bracketed(a.arguments[0])...)
	case "frac":
		return slices.Concat(bracketed(a.arguments[0]), upright("/"), bracketed(a.arguments[1]))
	}
	if a.arguments != nil {
		runs := a.arguments[0].runs(style)
		if len(runs) > 0 {
			runs[0].Text += accents[a.command]
		}
		return runs
	}
	if style.Text = symbols[a.command]; a.command == "" {
		style.Text = strings.ReplaceAll(string(a.char), "-", "−")
	}
	c, size := utf8.DecodeRuneInString(style.Text)
	style.Italic = style.Italic && size == len(style.Text) && (isLetter(a.char) || unicode.IsLower(c))
	return []Run{style}
}

// words returns the argument of \text.
func (a atom) words() string {
	var words strings.Builder
	for _, letter := range a.arguments[0] {
		words.WriteRune(letter.char)
	}
	return words.String()
}

// Plain writes a text's mathematics in Unicode, for a terminal or a CSV file: $\rho_0$
// becomes ρ₀, and $x_k^{1/2}$ becomes x_k^(1/2). The rest stays as it is.
func Plain(text string) string {
	if !strings.Contains(text, "$") {
		return text
	}
	var out strings.Builder
	for _, part := range parts(text) {
		out.WriteString(part.text)
		for _, run := range part.formula.runs(Run{}) {
			out.WriteString(run.plain())
		}
	}
	return out.String()
}

func (r Run) plain() string {
	shifted, sign := lower, "_"
	if r.Level == Super {
		shifted, sign = raised, "^"
	}
	switch {
	case r.Level == Base, r.Level == Super && strings.Trim(r.Text, "*′†") == "":
		return r.Text
	case strings.Trim(r.Text, string(plain)) == "":
		return strings.Map(func(c rune) rune { return shifted[slices.Index(plain, c)] }, r.Text)
	case utf8.RuneCountInString(r.Text) == 1:
		return sign + r.Text
	}
	return sign + "(" + r.Text + ")"
}

// HTML escapes a text, and marks up its mathematics with i, sub and sup.
func HTML(text string) string {
	var out strings.Builder
	for _, part := range parts(OneLine(text)) {
		out.WriteString(html.EscapeString(part.text))
		for _, run := range part.formula.runs(Run{Italic: true}) {
			markup := html.EscapeString(run.Text)
			if run.Italic {
				markup = "<i>" + markup + "</i>"
			}
			if tag := []string{Sub: "sub", Super: "sup"}[run.Level]; tag != "" {
				markup = "<" + tag + ">" + markup + "</" + tag + ">"
			}
			out.WriteString(markup)
		}
	}
	return out.String()
}
