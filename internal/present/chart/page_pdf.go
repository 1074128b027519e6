package chart

import (
	"bytes"
	"image/color"
	"slices"
	"time"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfPage embeds only the glyphs that it uses, as text that can be searched.
type pdfPage struct{ *fpdf.Fpdf }

const pdfFont = "LiberationSerif"

func newPDF(width, height vg.Length) pdfPage {
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: float64(width), Ht: float64(height)}})
	epoch := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // a real date would change the bytes
	pdf.SetCreationDate(epoch)
	pdf.SetModificationDate(epoch)
	pdf.SetCatalogSort(true)
	pdf.AddUTF8FontFromBytes(pdfFont, "", slices.Clone(liberationserifregular.TTF)) // subsetting writes to it
	pdf.AddPage()
	pdf.SetFont(pdfFont, "", 10)
	pdf.SetLineJoinStyle("round")
	return pdfPage{pdf}
}

func (p pdfPage) finish() ([]byte, error) {
	var out bytes.Buffer
	err := p.Output(&out)
	return out.Bytes(), err
}

func (p pdfPage) polygon(corners []vg.Point, pen pen, fill bool) {
	if pen.ink.A != 255 {
		p.SetAlpha(float64(pen.ink.A)/255, "Normal")
		defer p.SetAlpha(1, "Normal")
	}
	operation := "F"
	if fill {
		p.SetFillColor(int(pen.ink.R), int(pen.ink.G), int(pen.ink.B))
	} else {
		dashes := make([]float64, len(pen.dashes))
		for i, length := range pen.dashes {
			dashes[i] = float64(length)
		}
		operation = "D"
		p.SetDrawColor(int(pen.ink.R), int(pen.ink.G), int(pen.ink.B))
		p.SetLineWidth(float64(pen.width))
		p.SetDashPattern(dashes, 0)
	}
	p.MoveTo(float64(corners[0].X), float64(corners[0].Y))
	for _, corner := range corners[1:] {
		p.LineTo(float64(corner.X), float64(corner.Y))
	}
	p.DrawPath(operation)
}

func (p pdfPage) text(at vg.Point, degrees float64, face font.Face, ink color.NRGBA, txt string) {
	style := ""
	if face.Font.Style == italic {
		if style = "I"; p.GetFontDesc(pdfFont, style).Ascent == 0 {
			p.AddUTF8FontFromBytes(pdfFont, style, slices.Clone(liberationserifitalic.TTF))
		}
	}
	p.SetFont(pdfFont, style, float64(face.Font.Size))
	p.SetTextColor(int(ink.R), int(ink.G), int(ink.B))
	p.TransformBegin()
	p.TransformRotate(degrees, float64(at.X), float64(at.Y))
	p.Text(float64(at.X), float64(at.Y), drawable(face, txt))
	p.TransformEnd()
}
