package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// halo lies under a line that crosses dark cells.
var halo = draw.LineStyle{Color: color.White, Width: 2.2}

// ramp darkens steadily from 0 to 1, so that it reads in greyscale.
func ramp(share float64) color.NRGBA {
	stops := [][3]float64{{253, 246, 200}, {150, 212, 170}, {50, 150, 180}, {40, 75, 150}, {25, 20, 70}}
	position := min(max(share, 0), 1) * float64(len(stops)-1)
	i := min(int(position), len(stops)-2)
	channel := func(k int) uint8 { return uint8(stops[i][k] + (position-float64(i))*(stops[i+1][k]-stops[i][k])) }
	return color.NRGBA{channel(0), channel(1), channel(2), 255}
}

// scale returns the ends of the colour bar. Unsolved cells have no colour.
func (h *Heat) scale() (low, high float64) {
	low, high = math.Inf(1), 0
	for _, cell := range h.Cells {
		if !cell.Unsolved && cell.Value > 0 {
			low, high = min(low, cell.Value), max(high, cell.Value)
		}
	}
	if high == 0 {
		return 1, 10
	}
	return low / 1.02, high * 1.02
}

func box(from, to vg.Point) []vg.Point {
	return []vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}, from, {X: to.X, Y: from.Y}}
}

func paintUnsolved(c *draw.Canvas, from, to vg.Point) {
	corners := box(from, to)
	c.FillPolygon(color.White, corners)
	c.StrokeLines(draw.LineStyle{Color: grey, Width: 0.5}, []vg.Point{from, to}, []vg.Point{corners[1], corners[3]}, corners)
}

func paintReference(c *draw.Canvas, from, to vg.Point) {
	c.StrokeLines(halo, box(from, to))
	c.StrokeLines(draw.LineStyle{Color: colors[1], Width: 1.3}, box(from, to))
}

func (h *Heat) paint(c *draw.Canvas, place func(x, y float64) vg.Point) {
	low, high := h.scale()
	corners := func(cell HeatCell, half float64) (from, to vg.Point) {
		return place(float64(cell.Column)-half, float64(cell.Row)-half), place(float64(cell.Column)+half, float64(cell.Row)+half)
	}
	for _, cell := range h.Cells {
		if from, to := corners(cell, 0.5); cell.Unsolved {
			paintUnsolved(c, from, to)
		} else {
			c.FillPolygon(ramp(math.Log(max(cell.Value, low)/low)/math.Log(high/low)), box(from, to))
		}
	}
	for _, cell := range h.Cells {
		if from, to := corners(cell, 0.45); cell.Reference {
			paintReference(c, from, to)
		}
	}
}

// barWidth is the room for the colour bar and its labels, in units of the font size.
const barWidth = 6

// paintBar draws the colour bar to the right of the cells, which fill data.
func (h *Heat) paintBar(c *draw.Canvas, data vg.Rectangle, size vg.Length) {
	const steps = 64
	low, high := h.scale()
	left, right, height := data.Max.X+0.7*size, data.Max.X+1.6*size, data.Size().Y
	for i := range steps { // each step also lies under the next, which leaves no seams
		from := vg.Point{X: left, Y: data.Min.Y + height*vg.Length(i)/steps}
		c.FillPolygon(ramp((float64(i)+0.5)/steps), box(from, vg.Point{X: right, Y: min(from.Y+2*height/steps, data.Max.Y)}))
	}
	style := textStyle(size - 1)
	style.YAlign = -0.5
	for _, tick := range logTicks(low, high, 6) {
		y := data.Min.Y + height*vg.Length(plot.LogScale{}.Normalize(low, high, tick.Value))
		c.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, right, y, right+2, y)
		c.FillText(style, vg.Point{X: right + 3, Y: y}, tick.Label)
	}
	style = textStyle(size)
	style.Rotation, style.XAlign = math.Pi/2, text.XCenter
	c.FillText(style, vg.Point{X: data.Max.X + (barWidth-0.1)*size, Y: data.Min.Y + height/2}, h.Label)
}
