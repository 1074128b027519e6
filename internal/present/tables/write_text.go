package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"ialbench/internal/present/typography"
)

const gutter = "  "

// Text returns the table for a terminal. The best entries are bold if escapes is
// set, and starred otherwise.
func (t Table) Text(escapes bool) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n\n", typography.OneLine(t.Title))
	for _, band := range t.bands() {
		fmt.Fprintln(&out, band.grid(escapes))
	}
	hasBest := func(row []Cell) bool { return slices.ContainsFunc(row, func(c Cell) bool { return c.Bold }) }
	if !escapes && slices.ContainsFunc(t.Rows, hasBest) {
		fmt.Fprintln(&out, "* The best.")
	}
	for _, note := range t.Notes {
		fmt.Fprintln(&out, typography.OneLine(note))
	}
	return out.String()
}

// grid returns the headings and the rows, aligned.
func (t Table) grid(escapes bool) string {
	header := make([]Cell, len(t.Columns))
	for i, column := range t.Columns {
		header[i].Text = column.Title
	}
	lines, widths := [][]Cell{}, make([]int, len(t.Columns))
	for _, row := range append([][]Cell{header}, t.Rows...) {
		row = slices.Clone(row)
		for i := range row {
			if row[i].Text = typography.OneLine(row[i].Text); row[i].Bold && !escapes {
				row[i] = Cell{Text: "*" + row[i].Text}
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(row[i].Text))
		}
		lines = append(lines, row)
	}

	var out strings.Builder
	out.WriteString(t.groupLine(widths))
	for k, row := range lines {
		parts := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell.Text))
			if cell.Bold {
				cell.Text = "\x1b[1m" + cell.Text + "\x1b[0m"
			}
			if parts[i] = padding + cell.Text; t.Columns[i].Left {
				parts[i] = cell.Text + padding
			}
		}
		fmt.Fprintln(&out, strings.TrimRight(strings.Join(parts, gutter), " "))
		if k == 0 {
			fmt.Fprintln(&out, strings.Repeat("─", spanWidth(widths)))
		}
	}
	return out.String()
}

func spanWidth(widths []int) int {
	total := len(gutter) * (len(widths) - 1)
	for _, width := range widths {
		total += width
	}
	return total
}

// groupLine centres each group's title over its columns, and widens them to fit it.
func (t Table) groupLine(widths []int) string {
	if t.Groups == nil {
		return ""
	}
	var parts []string
	for _, group := range t.Groups {
		title, rule := " "+typography.OneLine(group.Title)+" ", "─"
		if group.Title == "" {
			title, rule = "", " "
		}
		length := utf8.RuneCountInString(title)
		widths[0] += max(0, length-spanWidth(widths[:group.Span]))
		room := spanWidth(widths[:group.Span]) - length
		parts, widths = append(parts, strings.Repeat(rule, room/2)+title+strings.Repeat(rule, room-room/2)), widths[group.Span:]
	}
	return strings.TrimRight(strings.Join(parts, gutter), " ") + "\n"
}
