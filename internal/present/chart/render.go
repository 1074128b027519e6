package chart

import (
	"bytes"
	"errors"
	"fmt"

	"gonum.org/v1/plot/vg/vgimg"
)

// Size is a figure's size in millimetres, and its type's in points. A width or a
// height of zero suits the figure.
type Size struct{ Width, Height, Font float64 }

// Render draws the figure as "pdf", "svg", "png" or "tex".
func (f Figure) Render(format string, size Size) ([]byte, error) {
	if len(f.Panels) == 0 {
		return nil, errors.New("chart: the figure has no panel")
	}
	if format == "tex" {
		l := f.layOut(size, true)
		page := newTeX(l.width, l.height)
		l.paint(&vectorCanvas{page: page, height: l.height})
		return page.finish(), nil
	}
	l := f.layOut(size, false)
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
