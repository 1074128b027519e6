package tables

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"ialbench/internal/scripts"
)

// latexText has the characters that pdflatex does not take as they are.
var latexText = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '[': "{[}", ']': "{]}", '*': "{*}", '"': "''",
	'†': `\textsuperscript{\dag}`, '‡': `\textsuperscript{\ddag}`, '§': `\textsuperscript{\S}`,
	'–': "--", '—': "---", '…': `\dots{}`, '‘': "`", '’': "'", '“': "``", '”': "''",
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`,
}

// latexMath has those that it takes in math mode only.
var latexMath = func() map[rune]string {
	symbols := map[rune]string{
		'<': "<", '>': ">", '|': "|", '−': "-", '×': `\times`, '±': `\pm`, '≥': `\geq`, '≤': `\leq`, '≈': `\approx`, '·': `\cdot`,
		'√': `\surd`, '∞': `\infty`, '∇': `\nabla`, '‖': `\|`, 'ℓ': `\ell`, '→': `\to`, 'ο': "o", 'µ': `\mu`,
	}
	names := strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon
		phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega`)
	for i, letter := range []rune("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ") {
		symbols[letter] = `\` + names[i]
	}
	return symbols
}()

// latex escapes text. A letter that pdflatex has no glyph for becomes its code point.
func latex(text string) string {
	var out strings.Builder
	for _, run := range scripts.Split(norm.NFC.String(OneLine(text))) {
		var part strings.Builder
		for _, c := range run.Text {
			switch base := []rune(norm.NFD.String(string(c))); {
			case latexText[c] != "":
				part.WriteString(latexText[c])
			case latexMath[c] != "":
				fmt.Fprintf(&part, "$%s$", latexMath[c])
			case c < unicode.MaxASCII, len(base) == 2 && base[0] < unicode.MaxASCII && c < 0x180 && base[1] != '\u0328': // not the ogonek
				part.WriteRune(c)
			default:
				fmt.Fprintf(&part, "{[U+%04X]}", c)
			}
		}
		fmt.Fprintf(&out, map[scripts.Level]string{scripts.Base: "%s", scripts.Sub: `\textsubscript{%s}`, scripts.Super: `\textsuperscript{%s}`}[run.Level], part.String())
	}
	return out.String()
}

// LaTeX returns a table float that needs booktabs and graphicx. It shrinks to the
// width of the line if it has to.
func (t Table) LaTeX() string {
	var out strings.Builder
	alignment, headings := "", make([]string, len(t.Columns))
	for i, column := range t.Columns {
		alignment += map[bool]string{true: "l", false: "r"}[column.Left]
		headings[i] = latex(column.Title)
	}
	fmt.Fprintf(&out, `%% Needs \usepackage{booktabs,graphicx}.
\begin{table}[tbp]
\centering
\caption{%s}
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
\toprule
%s%s \\
\midrule
`, latex(t.Title), alignment, t.latexGroups(), strings.Join(headings, " & "))
	for _, row := range t.Rows {
		parts := make([]string, len(row))
		for i, cell := range row {
			if parts[i] = latex(cell.Text); cell.Bold {
				parts[i] = `\textbf{` + parts[i] + "}"
			}
		}
		fmt.Fprintf(&out, "%s \\\\\n", strings.Join(parts, " & "))
	}
	out.WriteString("\\bottomrule\n\\end{tabular}}\n\\par\\smallskip\n\\begin{minipage}{\\linewidth}\\footnotesize\n")
	for _, note := range t.Notes {
		fmt.Fprintln(&out, latex(note))
	}
	out.WriteString("\\end{minipage}\n\\end{table}\n")
	return out.String()
}

func (t Table) latexGroups() string {
	if t.Groups == nil {
		return ""
	}
	var titles []string
	rules, first := "", 1
	for _, group := range t.Groups {
		titles = append(titles, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, group.Span, latex(group.Title)))
		if group.Title != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, first, first+group.Span-1)
		}
		first += group.Span
	}
	return strings.Join(titles, " & ") + " \\\\\n" + rules + "\n"
}
