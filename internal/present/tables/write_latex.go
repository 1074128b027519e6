package tables

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"ialbench/internal/present/typography"
)

// latexText has the characters that pdflatex does not take as they are.
var latexText = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '[': "{[}", ']': "{]}", '*': "{*}", '"': "''",
	'†': `$^\dagger$`, '‡': `$^\ddagger$`, '§': `$^\mathsection$`, // the text font has these as bitmaps only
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
	for _, run := range typography.Split(norm.NFC.String(typography.OneLine(text))) {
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
		fmt.Fprintf(&out, map[typography.Level]string{typography.Base: "%s", typography.Sub: `\textsubscript{%s}`, typography.Super: `\textsuperscript{%s}`}[run.Level], part.String())
	}
	return out.String()
}

var unfitForLabel = regexp.MustCompile(`[^A-Za-z0-9]+`)

// LaTeX returns a table float, labelled tab:EXPERIMENT:NAME, that needs booktabs and
// graphicx. It shrinks to the width of the line, and goes on in further floats if it
// is longer than a page.
func (t Table) LaTeX(experiment string) string {
	const mostWaiting = 16 // LaTeX holds only so many floats
	var out strings.Builder
	out.WriteString("% Needs \\usepackage{booktabs,graphicx}.\n")
	pages := t.pages()
	for i, page := range pages {
		caption := fmt.Sprintf(`\caption{%s}\label{tab:%s:%s}`, latex(t.Title), unfitForLabel.ReplaceAllString(experiment, "-"), t.Name)
		if i > 0 {
			caption = `{\tablename~\thetable, continued\par}`
		}
		tabulars := make([]string, len(page))
		for k, part := range page {
			tabulars[k] = part.tabular()
		}
		fmt.Fprintf(&out, `\begin{table}[tbp]
\centering
%s
\smallskip
\setlength{\tabcolsep}{4pt}
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\begin{tabular}{@{}l@{}}
%s
\end{tabular}}
`, caption, strings.Join(tabulars, "\\\\\\noalign{\\medskip}\n"))
		if i == len(pages)-1 {
			out.WriteString("\\par\\smallskip\n\\begin{minipage}{\\linewidth}\\footnotesize\n")
			for _, note := range t.Notes {
				fmt.Fprintln(&out, latex(note))
			}
			out.WriteString("\\end{minipage}\n")
		}
		if out.WriteString("\\end{table}\n"); (i+1)%mostWaiting == 0 {
			out.WriteString("\\clearpage\n")
		}
	}
	return out.String()
}

func (t Table) tabular() string {
	var out strings.Builder
	alignment, headings := "", make([]string, len(t.Columns))
	for i, column := range t.Columns {
		alignment += map[bool]string{true: "l", false: "r"}[column.Left]
		if headings[i] = latex(column.Title); column.Title == "n" || column.Title == "m" {
			headings[i] = "$" + column.Title + "$"
		}
	}
	fmt.Fprintf(&out, "\\begin{tabular}{%s}\n\\toprule\n%s%s \\\\\n\\midrule\n", alignment, t.latexGroups(), strings.Join(headings, " & "))
	for _, row := range t.Rows {
		parts := make([]string, len(row))
		for i, cell := range row {
			if parts[i] = latex(cell.Text); cell.Bold {
				parts[i] = `\textbf{` + parts[i] + "}"
			}
		}
		fmt.Fprintf(&out, "%s \\\\\n", strings.Join(parts, " & "))
	}
	return out.String() + "\\bottomrule\n\\end{tabular}"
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
