package tables

import "slices"

// An arrangement sets a table's columns in bands, one below another. Every band
// repeats the columns that name the rows, and has room for the same number of others.
type arrangement struct {
	*Table
	keys, across int
	// folded is whether the table's columns were turned into rows.
	folded bool
}

// arrangements returns the ways to set a table, the best first: whole, or in equal
// bands of whole groups; then with the columns of its groups turned into rows; and
// then in bands that are as even as they can be.
func (t Table) arrangements() []arrangement {
	all := t.equalBands()
	if folded, ok := t.fold(); ok {
		for _, a := range folded.equalBands() {
			all = append(all, arrangement{a.Table, a.keys, a.across, true})
		}
	}
	keys := t.keyColumns()
	for count, bands := len(t.Columns)-keys, 2; bands <= count; bands++ {
		if across := (count + bands - 1) / bands; across != all[len(all)-1].across || bands == 2 {
			all = append(all, arrangement{&t, keys, across, false})
		}
	}
	return all
}

func (t Table) equalBands() []arrangement {
	keys, span := t.keyColumns(), t.commonSpan()
	count := len(t.Columns) - keys
	all := []arrangement{{&t, keys, count, false}}
	for across := count - span; span > 0 && across > 0; across -= span {
		if count%across == 0 {
			all = append(all, arrangement{&t, keys, across, false})
		}
	}
	return all
}

// titledGroups are those over the columns that do not name the rows.
func (t Table) titledGroups() []Group {
	if t.Groups != nil && t.Groups[0].Title == "" {
		return t.Groups[1:]
	}
	return t.Groups
}

// commonSpan is zero unless there are groups, and all have the same columns.
func (t Table) commonSpan() int {
	groups, columns := t.titledGroups(), t.Columns[t.keyColumns():]
	if len(groups) == 0 {
		return 0
	}
	span := groups[0].Span
	for i, group := range groups {
		if group.Span != span || !slices.Equal(columns[:span], columns[i*span:(i+1)*span]) {
			return 0
		}
	}
	return span
}

// fold makes a column of each group, and a row of each of a group's columns.
func (t Table) fold() (Table, bool) {
	keys, span, groups := t.keyColumns(), t.commonSpan(), t.titledGroups()
	if span <= len(groups) {
		return t, false
	}
	folded := t
	folded.Groups, folded.Columns, folded.Rows = nil, slices.Concat(t.Columns[:keys], []Column{{t.across, true}}), nil
	folded.keys = keys + 1
	for _, group := range groups {
		folded.Columns = append(folded.Columns, Column{Title: group.Title})
	}
	for _, row := range t.Rows {
		for i := keys; i < keys+span; i++ {
			line := slices.Concat(row[:keys], Cells(t.Columns[i].Title))
			for k := range groups {
				line = append(line, row[i+k*span])
			}
			folded.Rows = append(folded.Rows, line)
		}
	}
	return folded, true
}

// slot returns the place in its band of one of the table's columns.
func (a arrangement) slot(column int) int {
	if column < a.keys {
		return column
	}
	return a.keys + (column-a.keys)%a.across
}

// widen adds to the widths of the slots what the titles of the groups need beyond them.
func (a arrangement) widen(widths []float64, gutter float64, measure func(string) float64) {
	for _, band := range a.headings() {
		first := 0
		for _, group := range band.Groups {
			if group.Title != "" {
				widths[first] += max(0, measure(group.Title)-total(widths[first:first+group.Span], gutter))
			}
			first += group.Span
		}
	}
}

// headings returns the bands without their rows.
func (a arrangement) headings() []Table {
	bare := *a.Table
	bare.Rows, a.Table = nil, &bare
	return a.bands()
}

func (a arrangement) bands() (bands []Table) {
	if a.keys+a.across >= len(a.Columns) {
		return []Table{*a.Table}
	}
	for from := a.keys; from < len(a.Columns); from += a.across {
		bands = append(bands, a.band(from, min(from+a.across, len(a.Columns))))
	}
	return bands
}

// band returns the columns that name the rows, and those with from ≤ i < to.
func (a arrangement) band(from, to int) Table {
	band, first := Table{Columns: slices.Concat(a.Columns[:a.keys], a.Columns[from:to])}, a.keys
	if a.Groups != nil && a.keys > 0 {
		band.Groups = []Group{a.Groups[0]}
	}
	for _, group := range a.titledGroups() {
		if span := min(to, first+group.Span) - max(from, first); span > 0 {
			band.Groups = append(band.Groups, Group{group.Title, span})
		}
		first += group.Span
	}
	for _, row := range a.Rows {
		band.Rows = append(band.Rows, slices.Concat(row[:a.keys], row[from:to]))
	}
	return band
}

func total(widths []float64, gutter float64) float64 {
	sum := gutter * float64(len(widths)-1)
	for _, width := range widths {
		sum += width
	}
	return sum
}
