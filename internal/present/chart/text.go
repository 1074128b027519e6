package chart

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"ialbench/internal/present/typography"
)

const italic = xfont.StyleItalic

var (
	serif = font.Font{Typeface: "Liberation", Variant: "Serif"}
	fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })
)

// A lettering is a size of type, and the text handler that sets mathematics and scripts
// in it. Text is always one line.
type lettering struct {
	size vg.Length
	// tex leaves room for LaTeX to set the text, in a font that is not known.
	tex bool
}

// small is the lettering of ticks and legends.
func (l lettering) small() lettering { return lettering{l.size - 1, l.tex} }

func (l lettering) style() text.Style {
	return text.Style{Color: color.Black, Font: font.From(serif, l.size), Handler: l}
}

func (l lettering) width(txt string) vg.Length { return l.style().Width(txt) }

// centred writes a text with the middle of its baseline at a point.
func (l lettering) centred(c vg.Canvas, at vg.Point, rotation float64, txt string) {
	write(c, txt, l.size, at, rotation, 0.5, 0)
}

// scriptSize stays at 7 points, the least that journals accept, if the base is larger.
func scriptSize(base vg.Length) vg.Length { return max(0.72*base, min(7, 0.9*base)) }

func (lettering) Cache() *font.Cache        { return fonts() }
func (lettering) Lines(txt string) []string { return []string{txt} }

func (lettering) Extents(f font.Font) font.Extents {
	face := fonts().Lookup(f, f.Size)
	return face.Extents()
}

func (l lettering) Box(txt string, f font.Font) (width, height, depth vg.Length) {
	extents := l.Extents(f)
	width = typeset(txt, f.Size, func(font.Face, vg.Point, string) {})
	if l.tex {
		width = texWidth(txt, width, f.Size)
	}
	return width, extents.Ascent, extents.Descent
}

// Draw aligns text as gonum's plain handler does, which its axes rely on.
func (l lettering) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	rise := style.Height(txt)*vg.Length(style.YAlign) - l.Extents(style.Font).Ascent + style.Font.Size
	write(c, txt, style.Font.Size, at, style.Rotation, -vg.Length(style.XAlign), rise)
}

// write sets a text with the given share of its width before a point, and its baseline
// risen above it.
func write(c vg.Canvas, txt string, size vg.Length, at vg.Point, rotation float64, before, rise vg.Length) {
	if size == 0 || strings.TrimSpace(txt) == "" {
		return
	}
	c.Push()
	defer c.Pop()
	c.SetColor(black)
	c.Translate(at)
	c.Rotate(math.Mod(rotation, 2*math.Pi))
	if canvas, tex, ok := pageOf[*texPage](c); ok {
		tex.label(canvas.onPage(vg.Point{Y: rise}), canvas.angle*180/math.Pi, size, before, txt)
		return
	}
	origin := vg.Point{X: -before * typeset(txt, size, func(font.Face, vg.Point, string) {}), Y: rise}
	typeset(txt, size, func(face font.Face, offset vg.Point, run string) {
		if accent := spacingAccents[run]; accent != "" {
			c.FillString(face, origin.Add(offset).Sub(vg.Point{X: 0.42 * face.Font.Size}), accent)
			return
		}
		if run != nabla {
			c.FillString(face, origin.Add(offset), run)
			return
		}
		c.Push()
		defer c.Pop()
		c.Translate(origin.Add(offset).Add(vg.Point{X: advance(face, "Δ"), Y: 0.66 * face.Font.Size}))
		c.Rotate(math.Pi)
		c.FillString(face, vg.Point{}, "Δ")
	})
}

// The font lacks these two signs. One is drawn as a turned Δ, the other as a letter like it.
const nabla = "∇"

var (
	// lookalikes also sets apart, between line breaks, what is drawn on its own.
	lookalikes = strings.NewReplacer("∈", "є", nabla, "\n∇\n", "\u0302", "\n\u0302\n", "\u0303", "\n\u0303\n", "\u0304", "\n\u0304\n")
	// spacingAccents stand in for combining ones, which only some viewers can place.
	spacingAccents = map[string]string{"\u0302": "ˆ", "\u0303": "˜", "\u0304": "ˉ"}
)

// typeset visits each run with its face and its offset, and returns the width.
func typeset(txt string, size vg.Length, visit func(font.Face, vg.Point, string)) (width vg.Length) {
	for _, run := range typography.Split(typography.OneLine(txt)) {
		f, rise := font.From(serif, size), vg.Length(0)
		if run.Level != typography.Base {
			f.Size, rise = scriptSize(size), map[typography.Level]vg.Length{typography.Sub: -0.2, typography.Super: 0.4}[run.Level]*size
		}
		if run.Italic {
			f.Style = italic
		}
		face := fonts().Lookup(f, f.Size)
		for piece := range strings.FieldsFuncSeq(lookalikes.Replace(run.Text), func(c rune) bool { return c == '\n' }) {
			visit(face, vg.Point{X: width, Y: rise}, piece)
			width += advance(face, strings.Replace(piece, nabla, "Δ", 1))
		}
		if run.Italic && strings.HasSuffix(run.Text, "f") { // which leans over its neighbour
			width += 0.16 * f.Size
		}
	}
	return width
}

// A glyph is a letter in a style. glyphWidths has the width of each at one point, or
// a negative one if the font lacks it, since layout measures a text many times.
type glyph struct {
	letter rune
	style  xfont.Style
}

var glyphWidths sync.Map

func glyphWidth(face font.Face, c rune) vg.Length {
	known, _ := glyphWidths.Load(glyph{c, face.Font.Style})
	width, seen := known.(vg.Length)
	if !seen {
		face.Font.Size, width = 1, -1
		if index, err := face.Face.GlyphIndex(nil, c); err == nil && index != 0 {
			width = face.Width(string(c))
		}
		glyphWidths.Store(glyph{c, face.Font.Style}, width)
	}
	return width
}

// advance measures letter by letter, since PDF does not kern.
func advance(face font.Face, txt string) (width vg.Length) {
	for _, c := range drawable(face, txt) {
		width += face.Font.Size * glyphWidth(face, c)
	}
	return width
}

// drawable replaces the characters that the font lacks.
func drawable(face font.Face, txt string) string {
	return strings.Map(func(c rune) rune {
		if glyphWidth(face, c) < 0 {
			return '?'
		}
		return c
	}, txt)
}

// Undrawable returns the letters of a text that the font lacks.
func Undrawable(txt string) (letters []rune) {
	face := fonts().Lookup(serif, 1)
	for _, c := range txt {
		if c > unicode.MaxASCII && unicode.IsLetter(c) && glyphWidth(face, c) < 0 {
			letters = append(letters, c)
		}
	}
	return letters
}
