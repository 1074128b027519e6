package chart_test

import (
	"bytes"
	"math"
	"os/exec"
	"strings"
	"testing"

	"ialbench/internal/present/chart"
	"ialbench/internal/testkit"
)

func figure(label string, points ...chart.Point) chart.Figure {
	return chart.Figure{Panels: []chart.Panel{{
		X: chart.Axis{Label: "ρ₀", Log: true}, Y: chart.Axis{Label: "ε", Log: true},
		Series: []chart.Series{{Label: label, Style: chart.NthStyle(0), Kind: chart.Curve, Points: points}},
	}}}
}

func render(t *testing.T, f chart.Figure, format string) []byte {
	t.Helper()
	image, err := f.Render(format, chart.Size{Font: 9})
	testkit.Check(t, err)
	return image
}

func TestAwkwardDataDrawsTheSameBytesTwice(t *testing.T) {
	for _, points := range [][]chart.Point{
		nil, {chart.At(1, 1)}, {chart.At(0, -1), chart.At(math.NaN(), math.Inf(1))}, {chart.At(1e-200, 1e200), {X: 1e200, Y: 1e-200}},
		{chart.At(3, 5), chart.At(3.0000001, 5)},
	} {
		for _, format := range []string{"pdf", "svg", "png", "tex"} {
			f := figure("漢字 😀 <b> $\\hat{x}$ "+strings.Repeat("long ", 12), points...)
			f.Size = chart.Size{Width: 50, Height: 35}
			if first := render(t, f, format); !bytes.Equal(first, render(t, f, format)) || (format == "svg" || format == "tex") && bytes.Contains(first, []byte("NaN")) {
				t.Errorf("%s of %v changes, or has NaN", format, points)
			}
		}
	}
	if !bytes.Contains(render(t, figure("none"), "svg"), []byte("no run to show")) {
		t.Error("an empty figure does not say so")
	}
}

func TestSVGTextKeepsItsWidthInAnyFont(t *testing.T) {
	// A digit of Times is half an em wide, and ticks are set in 8 points.
	svg := render(t, figure("a", chart.At(1e-3, 1), chart.At(1e3, 1e4)), "svg")
	if want := `textLength="8.00" lengthAdjust="spacingAndGlyphs">10<`; !bytes.Contains(svg, []byte(want)) {
		t.Errorf("no tick has %s", want)
	}
}

func TestPDFHasGreekTextAndNoWholeFont(t *testing.T) {
	pdf := render(t, figure("I-AL₁ η", chart.At(1e-3, 1), chart.At(1e3, 1e4)), "pdf")
	if len(pdf) > 40<<10 {
		t.Errorf("the PDF has %d bytes", len(pdf))
	}
	text, err := exec.Command(testkit.Program(t, "pdftotext"), "-raw", testkit.WriteFile(t, t.TempDir(), "f.pdf", string(pdf)), "-").Output()
	testkit.Check(t, err)
	for _, want := range []string{"I-AL1η", "ρ0", "10−2"} {
		if !strings.Contains(strings.Join(strings.Fields(string(text)), ""), want) {
			t.Errorf("%q lacks %s", text, want)
		}
	}
}
