package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// slant is the angle of names that do not fit side by side.
const slant = math.Pi / 4

const longestName = 12 // in units of the font size

// frameWidth is about the width of a panel's frame.
func (l layout) frameWidth() vg.Length {
	if l.Columns > 1 && l.hidesY(1) {
		return l.room.X - l.letters.size*(1+2/vg.Length(l.Columns))
	}
	return l.room.X - 3*l.letters.size
}

// slantedDrop returns the height that the names of the x axis need if they must be
// slanted to fit a width, and otherwise zero.
func (p Panel) slantedDrop(width vg.Length, letters lettering) (drop vg.Length) {
	for _, name := range p.X.Names {
		drop = max(drop, letters.small().width(name))
	}
	if (drop+letters.size/3)*vg.Length(len(p.X.Names)) < width {
		return 0
	}
	return min(drop, longestName*letters.size) * vg.Length(math.Sin(slant))
}

func (p Panel) shows(point Point) bool { return p.X.shows(point.X) && p.Y.shows(point.Y) }

// crosses reports whether a point stands for runs that gave no value.
func (p Panel) crosses(point Point) bool {
	return point.Unsolved && math.IsNaN(point.Y) && p.X.shows(point.X)
}

func (p Panel) has(holds func(Point) bool) bool {
	return slices.ContainsFunc(p.Series, func(s Series) bool { return slices.ContainsFunc(s.Points, holds) })
}

// values returns all that the axes must cover.
func (p Panel) values() (xs, ys []float64) {
	const deepestBand = 1e-2 // one trace that passes through zero must not squeeze all lines
	for _, series := range p.Series {
		for _, point := range series.Points {
			if !p.shows(point) && !p.crosses(point) {
				continue
			}
			if series.Kind == Trail && p.Y.Log {
				point.Low = max(point.Low, deepestBand*point.Y)
			}
			if xs, ys = append(xs, point.X), append(ys, point.Y, point.Low, point.High); point.Left != point.Right {
				xs = append(xs, point.Left, point.Right)
			}
		}
		if series.Kind == Bars {
			xs, ys = append(xs, 0), append(ys, 0)
		}
	}
	for _, rule := range p.Rules {
		if rule.Vertical {
			xs = append(xs, rule.Value)
		} else {
			ys = append(ys, rule.Value)
		}
	}
	return xs, ys
}

func (a Axis) sharesWith(b Axis) bool { return a.Label == b.Label && a.Log == b.Log }

// Share widens, in place, the shared axes and the colours of several figures to cover the
// values of them all.
func Share(figures []Figure) {
	var panels []*Panel
	for _, f := range figures {
		for i := range f.Panels {
			panels = append(panels, &f.Panels[i])
		}
	}
	for _, source := range panels {
		xs, ys := source.values()
		xs, ys = source.X.span(xs), source.Y.span(ys)
		colors := source.Heat.values()
		for _, p := range panels {
			if figures[0].ShareX && p.X.sharesWith(source.X) {
				p.X.Include = p.X.span(xs)
			}
			if figures[0].ShareY && p.Y.sharesWith(source.Y) {
				p.Y.Include = p.Y.span(ys)
			}
			if p.Heat != nil && len(figures) > 1 {
				p.Heat.Include = p.Heat.axis().span(colors)
			}
		}
	}
}

// plot sets up the i-th panel. It only leaves room for the title and the labels of the axes.
func (l layout) plot(i int) *plot.Plot {
	p, em, out := l.Panels[i], l.letters.size, plot.New()
	out.BackgroundColor = nil
	if l.head > 0 {
		out.Title.Text, out.Title.TextStyle, out.Title.Padding = " ", l.letters.style(), l.head-em
	}
	drop := p.slantedDrop(l.frameWidth(), l.letters)
	xLabels, yLabels := max(3, int(l.frameWidth()/(l.letters.width("0000")+0.6*em))), max(3, int(l.room.Y/(1.9*em)))
	for _, axis := range []*Axis{&p.X, &p.Y} {
		axis.Names = slices.Clone(axis.Names)
		for k, name := range axis.Names {
			room := longestName * em
			if axis == &p.X && drop > 0 { // a slanted name must not leave the page on the left
				room = min(room, math.Sqrt2*(3*em+(vg.Length(k)+0.5)*(l.room.X-4*em)/vg.Length(len(axis.Names))))
			}
			axis.Names[k] = l.letters.small().shorten(name, room)
		}
	}
	if p.X.Names != nil {
		xLabels = int(l.frameWidth() / em)
	}
	if p.Y.Names != nil {
		yLabels = int(l.room.Y / em)
	}
	below := margin
	if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Kind == Bars }) {
		below = 0
	}
	xs, ys := p.values()
	low, high := p.X.ends(xs, below, margin)
	p.X.configure(&out.X, low, high, xLabels, l.letters)
	low, high = p.Y.ends(ys, below, margin)
	p.Y.configure(&out.Y, low, high, yLabels, l.letters)

	out.X.Tick.Label.YAlign = -1.25 // exponents must clear the ticks
	if drop > 0 {
		out.X.Tick.Label.Rotation, out.X.Tick.Label.XAlign, out.X.Tick.Label.YAlign = slant, text.XRight, -1
	}
	if out.X.Label.Padding = 4; l.labelsX(i) {
		out.X.Label.Text = " "
	}
	if out.Y.Label.Padding = 0; l.labelsY(i) {
		out.Y.Label.Text = " "
	}
	if l.hidesX(i) {
		out.X.Tick.Label.Font.Size = 0
	}
	if l.hidesY(i) {
		out.Y.Tick.Label.Font.Size = 0
	}
	out.Add(&painter{Panel: p, layout: l})
	return out
}
