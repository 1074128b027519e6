package tables

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	markdownEscaper = strings.NewReplacer(
		`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "](", `]\(`, "~", `\~`, "$", `\$`, "#", `\#`, "<", "&lt;", "&", "&amp;")
	// markdownBlock matches the start of a line that would open a list, a quote or
	// a link's definition.
	markdownBlock = regexp.MustCompile(`^(\d*)([-+>=\[.)])`)
)

func markdown(text string) string { return escapeMarkdown(plain(text)) }

func escapeMarkdown(text string) string { return markdownEscaper.Replace(strings.TrimSpace(text)) }

// Markdown returns the table in GitHub's dialect.
func (t Table) Markdown() string {
	var out strings.Builder
	fmt.Fprintf(&out, "### %s\n\n", markdown(t.Title))
	rule := ""
	for i, heading := range t.flatHeadings() {
		fmt.Fprintf(&out, "| %s ", escapeMarkdown(heading))
		if t.Columns[i].Left {
			rule += "| :-- "
		} else {
			rule += "| --: "
		}
	}
	fmt.Fprintf(&out, "|\n%s|\n", rule)
	for _, row := range t.Rows {
		for _, cell := range row {
			if cell.Bold {
				fmt.Fprintf(&out, "| **%s** ", markdown(cell.Text))
			} else {
				fmt.Fprintf(&out, "| %s ", markdown(cell.Text))
			}
		}
		fmt.Fprintln(&out, "|")
	}
	for _, note := range slices.Concat(t.Notes, t.Advice) {
		fmt.Fprintf(&out, "\n%s\n", markdownBlock.ReplaceAllString(markdown(note), `$1\$2`))
	}
	return out.String()
}
