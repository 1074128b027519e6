package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is a colour and a pattern. The pattern gives the dash and the marker, which
// tell series apart in greyscale.
type Style struct {
	Color   color.NRGBA
	Pattern int
}

// Patterns is the number of distinct patterns.
const Patterns = 8

var (
	// colors is the palette of Okabe and Ito, which colour-blind readers can tell apart.
	colors = [Patterns]color.NRGBA{
		{0x00, 0x72, 0xb2, 255}, {0xd5, 0x5e, 0x00, 255}, {0x00, 0x9e, 0x73, 255}, {0xcc, 0x79, 0xa7, 255},
		{0xe6, 0x9f, 0x00, 255}, {0x00, 0x00, 0x00, 255}, {0x56, 0xb4, 0xe9, 255}, {0x70, 0x70, 0x70, 255},
	}
	dashes = [Patterns][]vg.Length{{5, 2}, nil, {1, 1.5}, {5, 1.5, 1, 1.5}, {2.5, 1.5}, {9, 2}, {5, 1.5, 1, 1.5, 1, 1.5}, {2.5, 3.5}}
	// shapes are polygons with corners at alternating radii.
	shapes = [Patterns]struct {
		corners      int
		turn, radius float64
		inner        float64
	}{
		{4, 0.125, 1.15, 1}, {24, 0, 0.95, 1}, {3, 0.25, 1.25, 1}, {4, 0, 1.2, 1},
		{3, 0.75, 1.25, 1}, {10, 0.25, 1.4, 0.45}, {3, 0, 1.25, 1}, {8, 0.125, 1.45, 0.4},
	}
	grey  = color.NRGBA{0x60, 0x60, 0x60, 255}
	faint = color.NRGBA{0xe4, 0xe4, 0xe4, 255}
)

// NthStyle returns the i-th style of the palette.
func NthStyle(i int) Style { return Style{colors[i%Patterns], (i + i/Patterns) % Patterns} }

// GuideStyle returns the i-th style for lines that are no data.
func GuideStyle(i int) Style { return Style{grey, []int{4, 5, 2}[i%3]} }

// Shade darkens the colour by the given share, or lightens it if that is negative.
func (s Style) Shade(share float64) Style {
	mix := func(v uint8) uint8 {
		if share < 0 {
			return uint8(float64(v) - share*float64(255-v))
		}
		return uint8(float64(v) * (1 - share))
	}
	s.Color = color.NRGBA{mix(s.Color.R), mix(s.Color.G), mix(s.Color.B), 255}
	return s
}

func (s Style) line(kind Kind) draw.LineStyle {
	if kind == Guide {
		return draw.LineStyle{Color: s.Color, Width: 0.7, Dashes: dashes[s.Pattern]}
	}
	return draw.LineStyle{Color: s.Color, Width: 1.1, Dashes: dashes[s.Pattern]}
}

const markerRadius = 2.3

func (s Style) mark(c *draw.Canvas, at vg.Point, hollow bool) {
	shape := shapes[s.Pattern]
	corners := make([]vg.Point, shape.corners)
	for i := range corners {
		radius := markerRadius * shape.radius
		if i%2 == 1 {
			radius *= shape.inner
		}
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(i)/float64(shape.corners)))
		corners[i] = at.Add(vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)})
	}
	if !hollow {
		c.FillPolygon(s.Color, corners)
		return
	}
	c.FillPolygon(color.White, corners)
	c.StrokeLines(draw.LineStyle{Color: s.Color, Width: 0.7}, append(corners, corners[:2]...))
}
