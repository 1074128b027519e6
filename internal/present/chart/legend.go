package chart

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend is a grid of entries. Above or beside the panels it never covers data.
type legend struct {
	entries []legendEntry
	place   string
	letters lettering
	// columns has the width of each column.
	columns []vg.Length
}

type legendEntry struct {
	label  string
	sample func(c *draw.Canvas, area vg.Rectangle)
	// explains says that the entry is of a mark, not of a series.
	explains bool
}

const sampleWidth = 18

func (f Figure) unsolvedText(cross bool) string {
	if cross {
		return "unsolved: no value"
	}
	return cmp.Or(f.Unsolved, "not all solved")
}

func (f Figure) legendEntries() (entries []legendEntry) {
	add := func(wanted bool, entry legendEntry) {
		if wanted && entry.label != "" && !slices.ContainsFunc(entries, func(e legendEntry) bool { return e.label == entry.label }) {
			entries = append(entries, entry)
		}
	}
	for _, panel := range f.Panels {
		for _, series := range panel.Series {
			add(slices.ContainsFunc(series.Points, panel.shows), legendEntry{label: series.Label, sample: series.sample})
		}
	}
	neutral := Style{Color: grey, Marker: circle}
	for _, panel := range f.Panels {
		for i, rule := range panel.Rules {
			add(true, legendEntry{label: rule.Label, sample: Series{Style: GuideStyle(i), Kind: Guide}.sample})
		}
		add(panel.has(func(p Point) bool { return p.Unsolved && panel.shows(p) }), legendEntry{
			f.unsolvedText(false), func(c *draw.Canvas, area vg.Rectangle) { neutral.mark(c, centre(area), true) }, true,
		})
		add(panel.has(panel.crosses), legendEntry{f.unsolvedText(true), func(c *draw.Canvas, area vg.Rectangle) { neutral.cross(c, centre(area)) }, true})
		if panel.Heat == nil {
			continue
		}
		for _, cell := range panel.Heat.Cells {
			add(cell.Unsolved, legendEntry{f.unsolvedText(false), paintUnsolved, true})
			add(cell.Reference, legendEntry{"default", paintReference, true})
			add(cell.Best, legendEntry{"best", paintBest, true})
		}
	}
	return entries
}

func centre(r vg.Rectangle) vg.Point { return r.Min.Add(r.Max).Scale(0.5) }

func (s Series) sample(c *draw.Canvas, area vg.Rectangle) {
	switch s.Kind {
	case Bars, Boxes:
		s.Style.paintBlock(c, area, false)
	case Curve, Trail, Guide:
		c.StrokeLine2(s.Style.line(s.Kind), area.Min.X, centre(area).Y, area.Max.X, centre(area).Y)
	case Markers:
	}
	if s.Kind != Guide && s.Kind != Bars {
		s.Style.mark(c, centre(area), false)
	}
}

// number identifies the series of a label, from 1. It is zero for one without an entry.
func (l legend) number(label string) int {
	return 1 + slices.IndexFunc(l.entries, func(e legendEntry) bool { return e.label == label && !e.explains })
}

// newLegend takes the fewest rows that fit the width, or one column where it stands upright.
func newLegend(f Figure, width vg.Length, letters lettering) legend {
	l := legend{place: cmp.Or(f.Legend, "top"), letters: letters}
	if l.place != "none" {
		l.entries = f.legendEntries()
	}
	count, rows := len(l.entries), 1
	if l.place != "top" && l.place != "bottom" {
		rows, width = count, 0.6*width
	}
	widths := make([]vg.Length, count)
	for i, entry := range l.entries {
		widths[i] = sampleWidth + 1.2*letters.size + letters.width(letters.shorten(entry.label, width-sampleWidth-1.2*letters.size))
	}
	for ; count > 0; rows++ {
		l.columns = make([]vg.Length, (count-1)/rows+1)
		for i := range widths {
			l.columns[i%len(l.columns)] = max(l.columns[i%len(l.columns)], widths[i])
		}
		if l.size().X <= width || rows >= count {
			break
		}
	}
	return l
}

func (l legend) lineHeight() vg.Length { return 1.35 * l.letters.size }

func (l legend) size() (size vg.Point) {
	for _, width := range l.columns {
		size.X += width
		size.Y = l.lineHeight() * vg.Length((len(l.entries)-1)/len(l.columns)+1)
	}
	return size
}

// leaves returns what the legend leaves of a page.
func (l legend) leaves(page vg.Rectangle) vg.Rectangle {
	switch size := l.size(); l.place {
	case "top":
		page.Max.Y -= size.Y + 2
	case "bottom":
		page.Min.Y += size.Y + 2
	case "right":
		page.Max.X -= size.X + 2
	}
	return page
}

// paint draws the legend on the page, whose first panel has its data in the given area.
func (l legend) paint(c *draw.Canvas, panel vg.Rectangle) {
	const inset = 4
	size, em := l.size(), l.letters.size
	corner := vg.Point{X: c.Center().X - size.X/2, Y: c.Max.Y} // the upper left
	switch l.place {
	case "top", "none":
	case "bottom":
		corner.Y = size.Y
	case "right":
		corner = vg.Point{X: c.Max.X - size.X, Y: panel.Max.Y}
	default:
		corner = vg.Point{X: panel.Min.X + inset, Y: panel.Max.Y - inset}
		if strings.HasSuffix(l.place, "right") {
			corner.X = panel.Max.X - inset - size.X
		}
		if strings.HasPrefix(l.place, "lower") {
			corner.Y = panel.Min.Y + inset + size.Y
		}
		c.FillPolygon(color.NRGBA{255, 255, 255, 215}, box(vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: size.X, Y: -size.Y})}))
	}
	var at vg.Point
	for i, entry := range l.entries {
		column := i % len(l.columns)
		if column == 0 {
			at = corner.Add(vg.Point{X: 0.4 * em, Y: -l.lineHeight()*vg.Length(i/len(l.columns)) - em})
		}
		grouped(c, "legend", l.number(entry.label), func() {
			entry.sample(c, vg.Rectangle{Min: at.Sub(vg.Point{Y: 0.1 * em}), Max: at.Add(vg.Point{X: sampleWidth, Y: 0.7 * em})})
			label := l.letters.shorten(entry.label, l.columns[column]-sampleWidth-em)
			write(c, label, em, at.Add(vg.Point{X: sampleWidth + 0.4*em}), 0, 0, 0)
		})
		at.X += l.columns[column]
	}
}
