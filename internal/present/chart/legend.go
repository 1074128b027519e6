package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend stands above the panels, in rows, so that it never covers data.
type legend struct {
	rows [][]legendEntry
	size vg.Length
}

type legendEntry struct {
	label string
	width vg.Length
	// sample draws the entry's key between two corners.
	sample func(c *draw.Canvas, from, to vg.Point)
}

const sampleWidth = 20

func (f Figure) legendEntries() (entries []legendEntry) {
	add := func(label string, sample func(c *draw.Canvas, from, to vg.Point)) {
		if label != "" && !slices.ContainsFunc(entries, func(e legendEntry) bool { return e.label == label }) {
			entries = append(entries, legendEntry{label: label, sample: sample})
		}
	}
	hollow := false
	for _, panel := range f.Panels {
		for _, series := range panel.Series {
			points := panel.visible(series)
			if len(points) > 0 {
				add(series.Label, series.sample(false))
			}
			hollow = hollow || slices.ContainsFunc(points, func(p Point) bool { return p.Unsolved })
		}
		if panel.Heat == nil {
			continue
		}
		for _, cell := range panel.Heat.Cells {
			if cell.Unsolved {
				add("not all solved", paintUnsolved)
			}
			if cell.Reference {
				add("default", paintReference)
			}
		}
	}
	if hollow {
		add(map[bool]string{false: "not all solved", true: "failures charged"}[f.Charged], Series{Style: Style{grey, 1}}.sample(true))
	}
	return entries
}

func (s Series) sample(hollow bool) func(c *draw.Canvas, from, to vg.Point) {
	return func(c *draw.Canvas, from, to vg.Point) {
		middle := from.Add(to).Scale(0.5)
		if s.Kind != Markers {
			c.StrokeLine2(s.Style.line(s.Kind), from.X, middle.Y, to.X, middle.Y)
		}
		if s.Kind != Guide {
			s.Style.mark(c, middle, hollow)
		}
	}
}

func newLegend(f Figure, width, size vg.Length) legend {
	l, used, style := legend{size: size}, width, textStyle(size)
	for _, entry := range f.legendEntries() {
		entry.label = shorten(style, entry.label, width-sampleWidth-2*size)
		entry.width = sampleWidth + 1.4*size + style.Width(entry.label)
		if used += entry.width; used > width {
			l.rows, used = append(l.rows, nil), entry.width
		}
		l.rows[len(l.rows)-1] = append(l.rows[len(l.rows)-1], entry)
	}
	return l
}

func (l legend) height() vg.Length { return 1.35 * l.size * vg.Length(len(l.rows)) }

func (l legend) paint(c *draw.Canvas) {
	for i, row := range l.rows {
		at := vg.Point{X: c.Center().X + l.size/2, Y: c.Max.Y - 1.35*l.size*vg.Length(i) - 1.1*l.size}
		for _, entry := range row {
			at.X -= entry.width / 2
		}
		for _, entry := range row {
			entry.sample(c, at, at.Add(vg.Point{X: sampleWidth, Y: 0.8 * l.size}))
			c.FillText(textStyle(l.size), at.Add(vg.Point{X: sampleWidth + 0.4*l.size}), entry.label)
			at.X += entry.width
		}
	}
}
