package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// slant is the angle of names that do not fit side by side.
const slant = math.Pi / 4

// slantedDrop returns the height that the names of the x axis need if they must be
// slanted to fit a width, and otherwise zero.
func (p Panel) slantedDrop(width, size vg.Length) (drop vg.Length) {
	for _, name := range p.X.Names {
		drop = max(drop, textStyle(size-1).Width(name))
	}
	if (drop+size/3)*vg.Length(len(p.X.Names)) < 0.7*width {
		return 0
	}
	return min(drop, longestName*size) * vg.Length(math.Sin(slant))
}

const longestName = 12 // in units of the font size

// plot sets up the panel for about the given room.
func (p Panel) plot(width, height, size vg.Length) *plot.Plot {
	var xs, ys []float64
	for _, series := range p.Series {
		for _, point := range p.visible(series) {
			xs, ys = append(xs, point.X), append(ys, point.Y, point.Low, point.High)
		}
	}
	out := plot.New()
	out.BackgroundColor = nil
	out.Title.TextStyle.Font.Size, out.Title.TextStyle.Handler, out.Title.Padding = size, scriptText{}, 2
	out.Title.Text = shorten(out.Title.TextStyle, p.Title, width)
	drop := p.slantedDrop(width, size)
	p.X.Names = slices.Clone(p.X.Names)
	for i, name := range p.X.Names {
		p.X.Names[i] = shorten(textStyle(size-1), name, longestName*size)
	}
	p.X.configure(&out.X, xs, width-4*size, size)
	p.Y.configure(&out.Y, ys, 1.3*(height-drop-3*size), size)
	out.X.Tick.Label.YAlign, out.X.Label.Padding = -1.22, 4 // exponents must clear the ticks
	if drop > 0 {
		out.X.Tick.Label.Rotation, out.X.Tick.Label.XAlign, out.X.Tick.Label.YAlign = slant, text.XRight, -0.75
	}
	out.Add(painter{p, size})
	return out
}

func (p Panel) visible(series Series) []Point {
	return slices.DeleteFunc(slices.Clone(series.Points), func(point Point) bool { return !p.X.shows(point.X) || !p.Y.shows(point.Y) })
}

// A painter is the plot.Plotter of a whole panel.
type painter struct {
	Panel
	size vg.Length
}

func (p painter) Plot(c draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&c)
	place := func(x, y float64) vg.Point {
		if !p.Y.shows(y) {
			y = axes.Y.Min
		}
		return vg.Point{X: toX(x), Y: toY(y)}
	}
	empty := p.Heat == nil
	if empty {
		paintGrid(&c, axes, place)
	} else {
		p.Heat.paint(&c, place)
	}
	for _, series := range p.Series { // spreads lie under all lines
		paintSpread(&c, series, p.visible(series), place)
	}
	for i, series := range p.Series {
		points := p.visible(series)
		empty = empty && (len(points) == 0 || series.Kind == Guide)
		p.paintSeries(&c, series, points, place, float64(i)/float64(len(p.Series)))
	}
	if empty {
		style := textStyle(p.size)
		style.XAlign = text.XCenter
		c.FillText(style, c.Center(), "no run to show")
	}
}

func paintGrid(c *draw.Canvas, axes *plot.Plot, place func(x, y float64) vg.Point) {
	rule, x, y := draw.LineStyle{Color: faint, Width: 0.4}, axes.X, axes.Y
	for _, tick := range x.Tick.Marker.Ticks(x.Min, x.Max) {
		if !tick.IsMinor() {
			c.StrokeLines(rule, []vg.Point{place(tick.Value, y.Min), place(tick.Value, y.Max)})
		}
	}
	for _, tick := range y.Tick.Marker.Ticks(y.Min, y.Max) {
		if !tick.IsMinor() {
			c.StrokeLines(rule, []vg.Point{place(x.Min, tick.Value), place(x.Max, tick.Value)})
		}
	}
}

func paintSpread(c *draw.Canvas, series Series, points []Point, place func(x, y float64) vg.Point) {
	var upper, lower []vg.Point
	for _, point := range points {
		upper, lower = append(upper, place(point.X, point.High)), append(lower, place(point.X, point.Low))
	}
	switch {
	case slices.Equal(upper, lower):
	case series.Kind == Curve && len(points) > 1:
		tint := series.Style.Color
		tint.A = 46
		slices.Reverse(lower)
		c.FillPolygon(tint, append(upper, lower...))
	default:
		for i := range upper {
			c.StrokeLines(draw.LineStyle{Color: series.Style.Color, Width: 0.7}, []vg.Point{lower[i], upper[i]})
		}
	}
}

// paintSeries shifts the markers of a trail by phase, so that those of coinciding
// lines all show.
func (p painter) paintSeries(c *draw.Canvas, series Series, points []Point, place func(x, y float64) vg.Point, phase float64) {
	line := make([]vg.Point, len(points))
	for i, point := range points {
		line[i] = place(point.X, point.Y)
	}
	if series.Kind == Guide && p.Heat != nil {
		c.StrokeLines(halo, c.ClipLinesXY(line)...)
	}
	if series.Kind != Markers {
		c.StrokeLines(series.Style.line(series.Kind), c.ClipLinesXY(line)...)
	}
	const trailSpacing = 30
	next := c.Min.X + vg.Length(phase*trailSpacing)
	for i, point := range points {
		if series.Kind == Guide || series.Kind == Trail && line[i].X < next && i < len(points)-1 {
			continue
		}
		series.Style.mark(c, line[i], point.Unsolved)
		next = line[i].X + trailSpacing
	}
}
