package report

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	_ "embed" // for the page's parts
	"encoding/base64"
	"errors"
	"html/template"
	"io"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/chart"
	"ialbench/internal/present/tables"
	"ialbench/internal/present/typography"
	"ialbench/internal/system/platform"
)

var (
	//go:embed report.html.tmpl
	pageSource string
	//go:embed report.css
	pageStyle template.CSS
	//go:embed report.js
	pageScript template.JS
)

// mostRows keeps the page small enough for a browser. The files have every row.
const mostRows = 1000

type page struct {
	*analysis.Study
	Report
	Figures                []pageFigure
	Machines, Builds, Jobs []string
	Version                string
	MostRows               int
	Style                  template.CSS
	Script                 template.JS
	// ScriptHash lets the page's policy allow that script and no other.
	ScriptHash string
}

type pageFigure struct {
	Name, Caption string
	Image         template.HTML
}

// newPageFigure takes an SVG of package chart, which escapes all text.
func newPageFigure(figure chart.Figure, svg []byte) pageFigure {
	return pageFigure{figure.Name, figure.Caption, template.HTML(svg[max(0, bytes.Index(svg, []byte("<svg"))):])}
}

func (w *writer) writePage(out io.Writer) error {
	layout, err := template.New("report").Funcs(template.FuncMap{
		"typeset": func(text string) template.HTML { return template.HTML(typography.HTML(text)) },
		"plain":   typography.Plain,
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	digest := sha256.Sum256([]byte(pageScript))
	buffered := bufio.NewWriter(out)
	return errors.Join(layout.Execute(buffered, page{
		Study: w.view.Study, Report: w.Report, Figures: w.figures,
		Machines: tables.Machines(w.view), Builds: tables.Builds(w.view), Jobs: tables.Jobs(w.view),
		Version: platform.Version, MostRows: mostRows,
		Style: pageStyle, Script: pageScript, ScriptHash: base64.StdEncoding.EncodeToString(digest[:]),
	}), buffered.Flush())
}
