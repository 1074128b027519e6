package chart_test

import (
	"encoding/xml"
	"math"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"ialbench/internal/present/chart"
	"ialbench/internal/testkit"
)

type svgGroup struct {
	Class  string   `xml:"class,attr"`
	Series string   `xml:"data-series,attr"`
	Hints  []string `xml:"rect>title"`
	Texts  []string `xml:"text"`
}

func TestSVGTiesEachSeriesToItsLegendAndDescribesItsPoints(t *testing.T) {
	f := figure("a <b>", chart.Point{X: 10, Y: 200, Low: 100, High: 300}, chart.Point{X: 20, Y: math.NaN(), Unsolved: true})
	f.Panels[0].Series = append(f.Panels[0].Series, chart.Series{Label: `$\eta$`, Points: []chart.Point{chart.At(1, 2)}})
	var svg struct {
		Groups []svgGroup `xml:"g"`
	}
	testkit.Check(t, xml.Unmarshal(render(t, f, "svg"), &svg))
	got := map[string]string{}
	for _, g := range svg.Groups {
		got[g.Class+g.Series] += strings.Join(append(g.Hints, g.Texts...), "|")
	}
	for key, want := range map[string]string{
		"series1": "a <b>; ρ₀ 10; ε 200 [100, 300]|a <b>; ρ₀ 20; unsolved: no value", "legend1": "a <b>", "series2": "η; ρ₀ 1; ε 2", "legend2": "η",
	} {
		if got[key] != want {
			t.Errorf("%s has %q, want %q", key, got[key], want)
		}
	}
}

func heatPanel(values ...float64) chart.Panel {
	panel := chart.Panel{X: chart.Axis{Names: []string{"a", "b"}}, Y: chart.Axis{Names: []string{"c"}}, Heat: &chart.Heat{}}
	for i, v := range values {
		panel.Heat.Cells = append(panel.Heat.Cells, chart.HeatCell{Column: i, Value: v})
	}
	return panel
}

// cellColors returns the colours of the cells, each of which is filled and then outlined.
func cellColors(t *testing.T, f chart.Figure) (colors []string) {
	for _, match := range regexp.MustCompile(`fill="(#\w+)"/>\n[^\n]*stroke="(#\w+)"`).FindAllStringSubmatch(string(render(t, f, "svg")), -1) {
		if match[1] == match[2] {
			colors = append(colors, match[1])
		}
	}
	return colors
}

func TestOneValueHasOneColourInEveryPanelAndSharedFile(t *testing.T) {
	together := cellColors(t, chart.Figure{Columns: 2, Panels: []chart.Panel{heatPanel(1, 10), heatPanel(10, 100), heatPanel(100, 1)}})
	if len(together) != 6 || together[1] != together[2] || together[0] != together[5] || together[1] == together[3] {
		t.Fatalf("the cells 1, 10, 10, 100, 100, 1 have the colours %v", together)
	}
	files := []chart.Figure{{Panels: []chart.Panel{heatPanel(1, 10)}}, {Panels: []chart.Panel{heatPanel(10, 100)}}}
	chart.Share(files)
	if apart := append(cellColors(t, files[0]), cellColors(t, files[1])...); strings.Join(apart, "") != strings.Join(together[:4], "") {
		t.Errorf("in two files the colours are %v, and in one %v", apart, together)
	}
}

func TestSharedPanelsPutOneValueAtOneHeight(t *testing.T) {
	for _, share := range []bool{true, false} {
		f := figure("a", chart.At(1, 10), chart.At(2, 1))
		f.Panels, f.Columns, f.ShareY = append(f.Panels, figure("a", chart.At(1, 10), chart.At(2, 1e4)).Panels...), 2, share
		heights := regexp.MustCompile(`y="([\d.]+)"[^>]*><title>a; ρ₀ 1; ε 10<`).FindAllStringSubmatch(string(render(t, f, "svg")), -1)
		if len(heights) != 2 || (heights[0][1] == heights[1][1]) != share {
			t.Errorf("with ShareY %v, the heights are %v", share, heights)
		}
	}
}

func TestDefaultWidthsFitATwoColumnArticleInItsOwnFonts(t *testing.T) {
	dir := t.TempDir()
	f := figure(`$\|\nabla f\|_2$ \input{x} 100%`, chart.At(1e-3, 1), chart.At(1e3, 1e4))
	testkit.WriteFile(t, dir, "narrow.tex", string(render(t, f, "tex")))
	f.Wide, f.Panels = true, append(f.Panels, heatPanel(1, 2))
	testkit.WriteFile(t, dir, "wide.tex", string(render(t, f, "tex")))
	testkit.WriteFile(t, dir, "paper.tex", `\documentclass[a4paper,twocolumn]{article}\usepackage{pgf}\begin{document}
\noindent\input{narrow}\begin{figure*}\input{wide}\end{figure*}\end{document}`)
	latex := exec.Command(testkit.Program(t, "pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "paper.tex")
	latex.Dir = dir
	log, err := latex.CombinedOutput()
	if strings.Contains(string(log), "pgf.sty' not found") {
		t.Skip("needs the LaTeX package pgf")
	}
	fonts := strings.ReplaceAll(string(log), "\n", "")
	if err != nil || strings.Contains(fonts, "Overfull") || !strings.Contains(fonts, "cmr8.pfb") || regexp.MustCompile(`cm[a-z]+[56]\.pfb`).MatchString(fonts) {
		t.Errorf("an error (%v), an overfull box, or type under 7 pt:\n%s", err, log)
	}
}

func TestAHeatMapWithNoValueHasNoColourBar(t *testing.T) {
	for _, unsolved := range []bool{false, true} {
		heat := &chart.Heat{Label: "Passes", Cells: []chart.HeatCell{{Value: 7, Unsolved: unsolved}}}
		f := chart.Figure{Panels: []chart.Panel{{X: chart.Axis{Names: []string{"a"}}, Y: chart.Axis{Names: []string{"c"}}, Heat: heat}}}
		if hasBar := strings.Contains(string(render(t, f, "tex")), "Passes"); hasBar == unsolved {
			t.Errorf("with an unsolved cell: %t; a colour bar: %t", unsolved, hasBar)
		}
	}
}

func TestAShortColourBarIsLabelledNearItsFoot(t *testing.T) {
	heat := &chart.Heat{Cells: []chart.HeatCell{{Value: 5400}, {Column: 1, Value: 24000}}}
	f := chart.Figure{Panels: []chart.Panel{{X: chart.Axis{Names: []string{"a", "b"}}, Y: chart.Axis{Names: []string{"c"}}, Heat: heat}}}
	if svg := string(render(t, f, "svg")); !strings.Contains(svg, ">6000<") || !strings.Contains(svg, ">20000<") {
		t.Errorf("6000 or 20000 is not among the labels:\n%s", svg)
	}
}
