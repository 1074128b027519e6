package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	gutter = "  "
	// mostWidth, in characters, fits a terminal. The paper's Table 1 is just within it.
	mostWidth = 112
)

// Text returns the table for a terminal. The best entries are bold if escapes is
// set, and starred otherwise.
func (t Table) Text(escapes bool) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n\n%s", plain(t.Title), t.Grid(escapes, mostWidth))
	for _, note := range slices.Concat(t.starNote(escapes), t.Notes, t.Advice) {
		fmt.Fprintln(&out, plain(note))
	}
	return out.String()
}

// Grid is [Table.Text] without the title and the notes, within a width if it can be.
func (t Table) Grid(escapes bool, width int) string {
	var out strings.Builder
	a, widths := t.forTerminal(escapes).fitTerminal(float64(width))
	for _, band := range a.bands() {
		fmt.Fprintln(&out, band.textGrid(widths[:len(band.Columns)]))
	}
	return out.String()
}

// starNote explains the stars of [Table.Grid], if it has any.
func (t Table) starNote(escapes bool) []string {
	hasBest := func(row []Cell) bool { return slices.ContainsFunc(row, func(c Cell) bool { return c.Bold }) }
	if escapes || !slices.ContainsFunc(t.Rows, hasBest) {
		return nil
	}
	return []string{"* The best."}
}

// Abridged returns the table with at most so many rows, besides those that sum it up.
func (t Table) Abridged(most int) Table {
	rows := slices.IndexFunc(t.Rows, func(row []Cell) bool { return row[0].Summary })
	if rows < 0 {
		rows = len(t.Rows)
	}
	if rows > most {
		t.Notes = append([]string{fmt.Sprintf("The first %d of %d rows; %s.txt has all.", most, rows, t.Name)}, t.Notes...)
		t.Rows = slices.Concat(t.Rows[:most], t.Rows[rows:])
	}
	return t
}

// forTerminal returns a copy whose headings and cells are as they will be printed.
func (t Table) forTerminal(escapes bool) Table {
	t.Groups, t.Columns, t.Rows = slices.Clone(t.Groups), slices.Clone(t.Columns), slices.Clone(t.Rows)
	for i := range t.Groups {
		t.Groups[i].Title = plain(t.Groups[i].Title)
	}
	for i := range t.Columns {
		t.Columns[i].Title = plain(t.Columns[i].Title)
	}
	for k, row := range t.Rows {
		t.Rows[k] = make([]Cell, len(row))
		for i, cell := range row {
			if t.Rows[k][i] = (Cell{Text: plain(cell.Text), Bold: cell.Bold && escapes, Summary: cell.Summary}); cell.Bold && !escapes {
				t.Rows[k][i].Text = "*" + t.Rows[k][i].Text
			}
		}
	}
	return t
}

func length(text string) float64 { return float64(utf8.RuneCountInString(text)) }

// fitTerminal returns the first arrangement that fits, with the widths of its slots.
// If none does, cutting the table is of no use, and it stays whole.
func (t Table) fitTerminal(width float64) (whole arrangement, wholeWidths []float64) {
	longest := map[bool][]float64{} // by whether it is folded
	for i, a := range t.arrangements() {
		if longest[a.folded] == nil {
			longest[a.folded] = a.longest()
		}
		widths := make([]float64, a.keys+a.across)
		for column, need := range longest[a.folded] {
			widths[a.slot(column)] = max(widths[a.slot(column)], need)
		}
		a.widen(widths, length(gutter), func(title string) float64 { return length(title) + 2 })
		if total(widths, length(gutter)) <= width {
			return a, widths
		}
		if i == 0 {
			whole, wholeWidths = a, widths
		}
	}
	return whole, wholeWidths
}

// longest returns the length of the longest text in each column.
func (t Table) longest() []float64 {
	widths := make([]float64, len(t.Columns))
	for i, column := range t.Columns {
		widths[i] = length(column.Title)
		for _, row := range t.Rows {
			widths[i] = max(widths[i], length(row[i].Text))
		}
	}
	return widths
}

// textGrid returns the headings and the rows, aligned.
func (t Table) textGrid(widths []float64) string {
	header := make([]Cell, len(t.Columns))
	for i, column := range t.Columns {
		header[i].Text = column.Title
	}
	var out strings.Builder
	out.WriteString(t.groupLine(widths))
	for k, row := range append([][]Cell{header}, t.Rows...) {
		parts := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", int(widths[i]-length(cell.Text)))
			if cell.Bold {
				cell.Text = "\x1b[1m" + cell.Text + "\x1b[0m"
			}
			if parts[i] = padding + cell.Text; t.Columns[i].Left {
				parts[i] = cell.Text + padding
			}
		}
		fmt.Fprintln(&out, strings.TrimRight(strings.Join(parts, gutter), " "))
		if k == 0 || k < len(t.Rows) && t.SumsUp(k) {
			fmt.Fprintln(&out, strings.Repeat("─", int(total(widths, length(gutter)))))
		}
	}
	return out.String()
}

// groupLine centres each group's title over its columns.
func (t Table) groupLine(widths []float64) string {
	if t.Groups == nil {
		return ""
	}
	var parts []string
	for _, group := range t.Groups {
		title, rule := " "+group.Title+" ", "─"
		if group.Title == "" {
			title, rule = "", " "
		}
		room := max(0, int(total(widths[:group.Span], length(gutter))-length(title)))
		parts, widths = append(parts, strings.Repeat(rule, room/2)+title+strings.Repeat(rule, room-room/2)), widths[group.Span:]
	}
	return strings.TrimRight(strings.Join(parts, gutter), " ") + "\n"
}
