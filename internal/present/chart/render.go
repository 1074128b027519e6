package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// The widths of one column and of two columns of text, in millimetres.
const (
	OneColumn = 85
	TwoColumn = 170
)

// Size is a figure's size in millimetres, and its type's in points. A width or a
// height of zero suits the figure.
type Size struct{ Width, Height, Font float64 }

// Render draws the figure as "pdf", "svg" or "png".
func (f Figure) Render(format string, size Size) ([]byte, error) {
	l := f.layOut(size)
	switch format {
	case "pdf":
		page := newPDF(l.width, l.height)
		l.paint(&vectorCanvas{page: page, height: l.height})
		return page.finish()
	case "svg":
		page := newSVG(l.width, l.height)
		l.paint(&vectorCanvas{page: page, height: l.height})
		return page.finish(), nil
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(300))
		l.paint(canvas)
		var out bytes.Buffer
		_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(&out)
		return out.Bytes(), err
	}
	return nil, fmt.Errorf("chart: unknown format %q", format)
}

type layout struct {
	Figure
	legend              legend
	width, height, font vg.Length
	rows                int
}

func (f Figure) layOut(size Size) layout {
	natural := float64(OneColumn)
	if f.Wide {
		natural = TwoColumn
	}
	f.Columns = max(f.Columns, 1)
	l := layout{Figure: f, width: vg.Length(cmp.Or(size.Width, natural)) * vg.Millimeter, font: vg.Length(size.Font), rows: len(f.Panels) / f.Columns}
	l.legend = newLegend(f, l.width, l.font-1)
	panelWidth := l.width / vg.Length(f.Columns)
	panelHeight := max(min(0.75*panelWidth, 58*vg.Millimeter), 11*l.font) + f.Panels[0].slantedDrop(panelWidth, l.font)
	l.height = cmp.Or(vg.Length(size.Height)*vg.Millimeter, vg.Length(l.rows)*panelHeight+l.legend.height())
	return l
}

func (l layout) paint(canvas vg.Canvas) {
	const margin = 2
	whole := draw.NewCanvas(canvas, l.width, l.height)
	whole.FillPolygon(color.White, box(whole.Min, whole.Max))
	l.legend.paint(&whole)
	area := draw.Crop(whole, margin, -margin-l.font/2, margin, -margin-l.legend.height())
	if l.Panels[0].Heat != nil {
		area.Max.X -= (barWidth - 0.5) * l.font
	}
	plots := make([][]*plot.Plot, l.rows)
	for i, panel := range l.Panels {
		room := area.Size()
		plots[i/l.Columns] = append(plots[i/l.Columns], panel.plot(room.X/vg.Length(l.Columns), room.Y/vg.Length(l.rows), l.font))
	}
	tiles := plot.Align(plots, draw.Tiles{Rows: l.rows, Cols: l.Columns, PadX: l.font, PadY: l.font / 2}, area)
	for i, panel := range l.Panels {
		p, tile := plots[i/l.Columns][i%l.Columns], tiles[i/l.Columns][i%l.Columns]
		p.Draw(tile)
		if panel.Heat != nil {
			panel.Heat.paintBar(&whole, p.DataCanvas(tile).Rectangle, l.font)
		}
	}
}
