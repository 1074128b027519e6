package chart

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"ialbench/internal/present/typography"
)

var (
	serif = font.Font{Typeface: "Liberation", Variant: "Serif"}
	fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })
)

// scriptText is a text handler that sets subscripts and superscripts in smaller,
// shifted type. Text is always one line, and never markup.
type scriptText struct{}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(serif, size), Handler: scriptText{}}
}

func (scriptText) Cache() *font.Cache        { return fonts() }
func (scriptText) Lines(txt string) []string { return []string{txt} }

func (scriptText) Extents(f font.Font) font.Extents {
	face := fonts().Lookup(f, f.Size)
	return face.Extents()
}

// typeset visits each run with its face and its offset, and returns the width.
func typeset(txt string, f font.Font, visit func(font.Face, vg.Point, string)) (width vg.Length) {
	for _, run := range typography.Split(typography.OneLine(txt)) {
		size, rise := f.Size, vg.Length(0)
		if run.Level != typography.Base {
			size, rise = 0.72*f.Size, map[typography.Level]vg.Length{typography.Sub: -0.16, typography.Super: 0.38}[run.Level]*f.Size
		}
		face := fonts().Lookup(f, size)
		visit(face, vg.Point{X: width, Y: rise}, run.Text)
		width += advance(face, run.Text)
	}
	return width
}

// advance measures letter by letter, since PDF does not kern.
func advance(face font.Face, txt string) (width vg.Length) {
	for _, c := range drawable(face, txt) {
		width += face.Width(string(c))
	}
	return width
}

// drawable replaces the characters that the font lacks.
func drawable(face font.Face, txt string) string {
	var buffer sfnt.Buffer
	return strings.Map(func(c rune) rune {
		if index, err := face.Face.GlyphIndex(&buffer, c); err != nil || index == 0 {
			return '?'
		}
		return c
	}, txt)
}

func (h scriptText) Box(txt string, f font.Font) (width, height, depth vg.Length) {
	extents := h.Extents(f)
	return typeset(txt, f, func(font.Face, vg.Point, string) {}), extents.Ascent, extents.Descent
}

// Draw aligns text as gonum's plain handler does, which its axes rely on.
func (h scriptText) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	width, ascent, _ := h.Box(txt, style.Font)
	origin := vg.Point{X: vg.Length(style.XAlign) * width, Y: style.Height(txt)*vg.Length(style.YAlign) - ascent + style.Font.Size}
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	c.Rotate(math.Mod(style.Rotation, 2*math.Pi))
	typeset(txt, style.Font, func(face font.Face, offset vg.Point, run string) { c.FillString(face, origin.Add(offset), run) })
}

// shorten cuts a text down to a width.
func shorten(style text.Style, txt string, width vg.Length) string {
	letters := []rune(txt)
	for keep := min(len(letters), 200); keep > 1 && style.Width(txt) > width; keep-- {
		txt = string(letters[:keep/2]) + "…" + string(letters[len(letters)-(keep-1)/2:])
	}
	return txt
}
