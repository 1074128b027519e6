package tables

import (
	"fmt"
	"strings"

	"ialbench/internal/present/typography"
	"ialbench/internal/present/views"
)

// mostNumbers of a table keeps the macros within TeX's memory.
const mostNumbers = 2000

const macroPreamble = `% The report's numbers, for a manuscript's prose: \input this file, and write
% \benchresult{KEY}. With several such files, write \benchresult[EXPERIMENT]{KEY}.
\providecommand{\benchset}[2]{\expandafter\gdef\csname bench:\benchexperiment:\detokenize{#1}\endcsname{#2}}
\providecommand{\benchget}[2]{\ifcsname bench:#1:\detokenize{#2}\endcsname\csname bench:#1:\detokenize{#2}\endcsname
  \else\PackageError{ialbench}{#1 has no result \detokenize{#2}}{numbers.tex lists the keys.}\fi}
\ifdefined\benchresult\else\DeclareRobustCommand{\benchresult}[2][\benchexperiment]{\benchget{#1}{#2}}\fi
`

// Macros returns numbers.tex. A key that the results no longer have stops LaTeX, so
// that the prose cannot keep a figure that the tables have lost.
func Macros(v views.View, all []Table) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\\gdef\\benchexperiment{%s}\n\n", macroPreamble, unfitForLabel.ReplaceAllString(v.Study.Spec.Name, "-"))
	set := func(key, source string) { fmt.Fprintf(&out, "\\benchset{%s}{%s}\n", key, source) }
	set("runs", fmt.Sprint(len(v.Done().Runs)))
	set("solved", fmt.Sprint(v.Count((*views.Run).Solved)))
	set("seeds", fmt.Sprint(len(v.Values("seed"))))
	for _, t := range all {
		out.WriteString("\n")
		set(key(t.Name, "notes"), t.latexNotes())
		if len(t.Numbers) > mostNumbers {
			fmt.Fprintf(&out, "%% %s has more than %d numbers; declare a [[table]] of those that you cite.\n", t.Name, mostNumbers)
			continue
		}
		uses := map[string]int{}
		for _, number := range t.Numbers {
			uses[number.Key]++
		}
		for _, number := range t.Numbers {
			if uses[number.Key] > 1 {
				fmt.Fprintf(&out, "%% %s would name several numbers, whose labels differ only in capitals or spaces.\n", key(t.Name, number.Key))
				continue
			}
			if n, ok := parseNumeral(number.Text); ok {
				number.Text = n.whole + n.rest
			}
			set(key(t.Name, number.Key), typography.LaTeX(number.Text))
		}
	}
	return out.String()
}
