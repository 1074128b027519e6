package kernel

import (
	"cmp"
	"slices"
)

// The layout fixes the order of summation, so it depends on the matrix alone
// and never on the CPU. Changing a constant here changes the last bits of every
// method: raise their revisions in the catalog.
const (
	// bandEntries keeps a band within the second-level cache.
	bandEntries = 32 << 10
	// narrowPanel keeps a tile's part of x within the first-level cache. It is
	// used if the pieces of rows then still average minPiece entries.
	narrowPanel = 2560
	minPiece    = 16
	widePanel   = 1 << 16
)

// A band is a set of whole rows, as a tile for each panel of columns. No two
// bands write to the same row, so threads can take one each.
type band []tile

// A piece is the entries from to to−1 of a CSR matrix, all in one row.
type piece struct{ row, from, to int }

func (p piece) length() int { return p.to - p.from }

// layOut groups rows of like length into bands, leaving out the empty ones.
func layOut(c *CSR) []band {
	var rows []int
	for i := range c.Rows {
		if c.rowLength(i) > 0 {
			rows = append(rows, i)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(c.rowLength(b), c.rowLength(a)) })

	var all [][]draft
	for len(rows) > 0 {
		count, entries := 0, 0
		for count < len(rows) && (entries < bandEntries || count%lanes != 0) {
			entries += c.rowLength(rows[count])
			count++
		}
		all = append(all, draftBand(c, rows[:count], entries))
		rows = rows[count:]
	}
	return pack(c, all)
}

// A draft is a tile's pieces, longest first, before they are packed.
type draft struct {
	firstColumn int
	pieces      []piece
}

func draftBand(c *CSR, rows []int, entries int) []draft {
	panels := ceilDiv(c.Columns, narrowPanel)
	if entries < minPiece*panels*len(rows) {
		panels = ceilDiv(c.Columns, widePanel)
	}
	width := ceilDiv(c.Columns, panels)
	// A row much longer than its neighbours is cut up to fill lanes of its own.
	longest := max(64, entries/(32*panels))

	byPanel := map[int][]piece{}
	for _, row := range rows {
		for from, end := c.Start[row], c.Start[row+1]; from < end; {
			panel := int(c.Index[from]) / width
			length, _ := slices.BinarySearch(c.Index[from:end], int32(min((panel+1)*width, c.Columns)))
			size := ceilDiv(length, ceilDiv(length, longest))
			for to := from + length; from < to; from = min(from+size, to) {
				byPanel[panel] = append(byPanel[panel], piece{row, from, min(from+size, to)})
			}
		}
	}
	var drafts []draft
	for panel, pieces := range byPanel {
		slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.length(), a.length()) })
		drafts = append(drafts, draft{panel * width, pieces})
	}
	slices.SortFunc(drafts, func(a, b draft) int { return cmp.Compare(a.firstColumn, b.firstColumn) })
	return drafts
}

// pack stores all tiles in one run of memory, in the order they are read.
func pack(c *CSR, all [][]draft) []band {
	size := 0
	for _, drafts := range all {
		for _, d := range drafts {
			for slice := range slices.Chunk(d.pieces, lanes) {
				size += lanes * slice[0].length()
			}
		}
	}
	index, value := make([]uint16, size), make([]float64, size)
	bands := make([]band, len(all))
	for b, drafts := range all {
		for _, d := range drafts {
			t := packTile(c, d, index, value)
			index, value = index[len(t.index):], value[len(t.value):]
			bands[b] = append(bands[b], t)
		}
	}
	return bands
}

func packTile(c *CSR, d draft, index []uint16, value []float64) tile {
	t := tile{firstColumn: d.firstColumn}
	at := 0
	for slice := range slices.Chunk(d.pieces, lanes) {
		steps := slice[0].length()
		t.steps = append(t.steps, uint32(steps))
		for lane := range lanes {
			// Padding repeats a position that the row has, with a zero value.
			p := slice[lane%len(slice)]
			t.rows = append(t.rows, uint32(p.row))
			for k := range steps {
				index[at+lanes*k+lane] = uint16(int(c.Index[min(p.from+k, p.to-1)]) - d.firstColumn)
				if lane < len(slice) && k < p.length() {
					value[at+lanes*k+lane] = c.Value[p.from+k]
				}
			}
		}
		at += lanes * steps
	}
	t.index, t.value = index[:at], value[:at]
	return t
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
