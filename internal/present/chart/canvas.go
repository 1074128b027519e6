package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// gonum's PDF back end garbles text outside Latin-1 and embeds whole fonts, so the
// vector formats are written here. They need only polygons and text.

// A page takes shapes in points from its top left corner.
type page interface {
	polygon(corners []vg.Point, pen pen, fill bool)
	text(at vg.Point, degrees float64, face font.Face, ink color.NRGBA, txt string)
}

// pageOf returns the vector canvas under c, if its page is a Page.
func pageOf[Page page](c vg.Canvas) (canvas *vectorCanvas, found Page, ok bool) {
	switch c := c.(type) {
	case *draw.Canvas:
		return pageOf[Page](c.Canvas)
	case draw.Canvas:
		return pageOf[Page](c.Canvas)
	case *vectorCanvas:
		found, ok = c.page.(Page)
		return c, found, ok
	}
	return nil, found, false
}

type pen struct {
	ink    color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

// vectorCanvas is a vg.Canvas that draws on a page.
type vectorCanvas struct {
	page   page
	height vg.Length
	state
	saved []state
}

type state struct {
	pen
	origin vg.Point
	angle  float64
}

func (c *vectorCanvas) SetLineWidth(width vg.Length) { c.width = width }
func (c *vectorCanvas) Rotate(radians float64)       { c.angle += radians }
func (c *vectorCanvas) Translate(by vg.Point)        { c.origin = c.transform(by) }
func (c *vectorCanvas) Push()                        { c.saved = append(c.saved, c.state) }
func (c *vectorCanvas) Stroke(path vg.Path)          { c.trace(path, false) }
func (c *vectorCanvas) Fill(path vg.Path)            { c.trace(path, true) }

// No figure scales or holds an image.
func (*vectorCanvas) Scale(_, _ float64)                  {}
func (*vectorCanvas) DrawImage(vg.Rectangle, image.Image) {}

func (c *vectorCanvas) Pop() { c.state, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

func (c *vectorCanvas) SetLineDash(dashes []vg.Length, _ vg.Length) { c.dashes = slices.Clone(dashes) }

func (c *vectorCanvas) SetColor(ink color.Color) {
	if ink == nil {
		ink = color.Black
	}
	c.ink, _ = color.NRGBAModel.Convert(ink).(color.NRGBA)
}

func (c *vectorCanvas) transform(p vg.Point) vg.Point {
	sin, cos := math.Sincos(c.angle)
	return c.origin.Add(vg.Point{X: p.X*vg.Length(cos) - p.Y*vg.Length(sin), Y: p.X*vg.Length(sin) + p.Y*vg.Length(cos)})
}

func (c *vectorCanvas) onPage(p vg.Point) vg.Point {
	p = c.transform(p)
	return vg.Point{X: p.X, Y: c.height - p.Y}
}

// trace takes a path of one polygon.
func (c *vectorCanvas) trace(path vg.Path, fill bool) {
	var corners []vg.Point
	for _, step := range path {
		if step.Type == vg.CloseComp {
			step.Pos = path[0].Pos
		}
		corners = append(corners, c.onPage(step.Pos))
	}
	if len(corners) > 1 && (fill || c.width > 0) {
		c.page.polygon(corners, c.pen, fill)
	}
}

func (c *vectorCanvas) FillString(face font.Face, at vg.Point, txt string) {
	c.page.text(c.onPage(at), c.angle*180/math.Pi, face, c.ink, txt)
}
