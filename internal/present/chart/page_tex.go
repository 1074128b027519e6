package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"ialbench/internal/present/typography"
)

// texPage is a PGF picture, whose text LaTeX sets in the document's own fonts.
type texPage struct {
	bytes.Buffer
	height vg.Length
}

// texWidth estimates a text's width in Computer Modern from that in our narrower font.
// Symbols are wider still, and a letter that LaTeX lacks becomes its code point.
func texWidth(txt string, own, size vg.Length) vg.Length {
	source := typography.LaTeX(txt)
	return 1.2*own + size*vg.Length(0.15*float64(strings.Count(source, `\`))+4*float64(strings.Count(source, "[U+")))
}

func newTeX(width, height vg.Length) *texPage {
	p := &texPage{height: height}
	fmt.Fprintf(p, `%% Needs \usepackage{pgf}.
\begin{pgfpicture}%%
\pgfpathrectangle{\pgfpointorigin}{\pgfqpoint{%.2fbp}{%.2fbp}}\pgfusepath{use as bounding box}\pgfsetroundjoin
`, width, height)
	return p
}

func (p *texPage) finish() []byte { return append(p.Bytes(), "\\end{pgfpicture}%\n"...) }

func (p *texPage) point(at vg.Point) string {
	return fmt.Sprintf("{%.2fbp}{%.2fbp}", at.X, p.height-at.Y)
}

func (p *texPage) polygon(corners []vg.Point, pen pen, fill bool) {
	use := "fill"
	fmt.Fprintf(p, `\begin{pgfscope}\definecolor{ink}{RGB}{%d,%d,%d}`, pen.ink.R, pen.ink.G, pen.ink.B)
	if !fill {
		use = "stroke"
		fmt.Fprintf(p, `\pgfsetlinewidth{%gbp}\pgfsetdash{`, pen.width)
		for _, length := range pen.dashes {
			fmt.Fprintf(p, "{%gbp}", length)
		}
		p.WriteString("}{0bp}")
	}
	if fmt.Fprintf(p, `\pgfset%scolor{ink}`, use); pen.ink.A != 255 {
		fmt.Fprintf(p, `\pgfset%sopacity{%.2f}`, use, float64(pen.ink.A)/255)
	}
	command := "moveto"
	for _, corner := range corners {
		fmt.Fprintf(p, "%%\n\\pgfpathq%s%s", command, p.point(corner))
		command = "lineto"
	}
	fmt.Fprintf(p, "\\pgfusepathq%s\\end{pgfscope}%%\n", use)
}

func (p *texPage) text(at vg.Point, degrees float64, face font.Face, _ color.NRGBA, txt string) {
	p.label(at, degrees, face.Font.Size, 0, typography.Literal(txt))
}

// label sets a whole text with none, half or all of its width before a point, since
// only LaTeX knows that width.
func (p *texPage) label(at vg.Point, degrees float64, size, before vg.Length, txt string) {
	anchor := map[vg.Length]string{0: "left,", 1: "right,"}[before]
	fmt.Fprintf(p, `\pgftext[%sbase,at=\pgfqpoint%s,rotate=%.0f]{\normalfont\fontsize{%.3g}{%.3[4]g}\selectfont %s}%%`+"\n",
		anchor, p.point(at), degrees, size, typography.LaTeXWithScripts(txt, float64(scriptSize(size))))
}
