package tables

import (
	"slices"
	"unicode/utf8"
)

// mostWidth, in characters, fits a terminal, and a page at a readable size. The
// paper's Table 1 is just within it.
const mostWidth = 112

// widths returns the longest text in each column.
func (t Table) widths() []int {
	widths := make([]int, len(t.Columns))
	for i, column := range t.Columns {
		widths[i] = utf8.RuneCountInString(column.Title)
		for _, row := range t.Rows {
			widths[i] = max(widths[i], utf8.RuneCountInString(row[i].Text))
		}
	}
	return widths
}

// bands cuts a table that is too wide into some that are set one below another. Each
// repeats the first group, which names the rows. A cut falls within a group only if
// that group is too wide alone.
func (t Table) bands() (bands []Table) {
	widths := t.widths()
	if len(t.Groups) < 2 || spanWidth(widths) <= mostWidth {
		return []Table{t}
	}
	keys := t.Groups[0].Span
	fits := func(from, to int) bool { return spanWidth(slices.Concat(widths[:keys], widths[from:to])) <= mostWidth }
	from, next := keys, keys // the open band has the columns from ≤ i < next
	cut := func() {
		if next > from {
			bands, from = append(bands, t.band(from, next)), next
		}
	}
	for _, group := range t.Groups[1:] {
		if !fits(from, next+group.Span) {
			cut()
		}
		for range group.Span {
			if !fits(from, next+1) {
				cut()
			}
			next++
		}
	}
	cut()
	return bands
}

// band returns the first group's columns, and those with from ≤ i < to.
func (t Table) band(from, to int) Table {
	keys := t.Groups[0].Span
	band, first := Table{Groups: []Group{t.Groups[0]}, Columns: slices.Concat(t.Columns[:keys], t.Columns[from:to])}, 0
	for _, group := range t.Groups {
		if span := min(to, first+group.Span) - max(from, first); span > 0 {
			band.Groups = append(band.Groups, Group{group.Title, span})
		}
		first += group.Span
	}
	for _, row := range t.Rows {
		band.Rows = append(band.Rows, slices.Concat(row[:keys], row[from:to]))
	}
	return band
}

// pages deals the bands, cut by rows where need be, onto pages of paper.
func (t Table) pages() (pages [][]Table) {
	const mostRows, headingRows = 36, 3
	room := 0
	for _, band := range t.bands() {
		parts := max(1, (len(band.Rows)+mostRows-1)/mostRows)
		for i := range parts {
			part := band
			part.Rows = band.Rows[i*len(band.Rows)/parts : (i+1)*len(band.Rows)/parts]
			if pages == nil || len(part.Rows) > room {
				pages, room = append(pages, nil), mostRows
			}
			pages[len(pages)-1], room = append(pages[len(pages)-1], part), room-len(part.Rows)-headingRows
		}
	}
	return pages
}
