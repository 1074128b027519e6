// Package report writes a study's tables, figures and report.html.
package report

import (
	"bufio"
	"context"
	_ "embed" // for the page's template
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"path/filepath"
	"slices"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/figures"
	"ialbench/internal/present/tables"
	"ialbench/internal/system/platform"
)

// Dirs are the two folders of an experiment.
type Dirs struct{ Results, Plots string }

// DirsOf returns the folders of the named experiment under out.
func DirsOf(out, name string) Dirs {
	return Dirs{filepath.Join(out, "results", name), filepath.Join(out, "plots", name)}
}

// Records is the folder of the experiment's records.
func (d Dirs) Records() string { return filepath.Join(d.Results, "records") }

//go:embed report.html.tmpl
var pageSource string

// mostRows keeps the page small enough for a browser. The files have every row.
const mostRows = 1000

type page struct {
	*analysis.Study
	Tables                 []tables.Table
	Figures                []pageFigure
	Machines, Builds, Jobs []string
	Version                string
	MostRows               int
}

type pageFigure struct {
	Name, Caption string
	Image         template.URL
}

// Write writes everything from the study's records, and returns the tables. Once the
// context has ended it draws no more figures, but still writes the rest.
func Write(ctx context.Context, s *analysis.Study, dirs Dirs) ([]tables.Table, error) {
	comparison, err := s.Compare()
	if err != nil {
		return nil, err
	}
	p := page{
		Study: s, Tables: tables.All(s, comparison), Version: platform.Version, MostRows: mostRows,
		Machines: tables.Machines(s), Builds: tables.Builds(s), Jobs: tables.Jobs(s),
	}
	results, plots := &folder{dir: dirs.Results}, &folder{dir: dirs.Plots}
	err = p.writeTables(results)
	if err == nil && ctx.Err() == nil {
		err = p.writeFigures(ctx, plots, comparison)
	}
	if err == nil {
		err = results.write("report.html", p.writeHTML)
	}
	return p.Tables, errors.Join(err, results.sweep(), plots.sweep())
}

func (p *page) writeTables(results *folder) error {
	if err := results.write("runs.csv", func(w io.Writer) error { return tables.WriteRuns(w, p.Study) }); err != nil {
		return err
	}
	for _, t := range p.Tables {
		for _, file := range [][2]string{{".txt", t.Text(false)}, {".md", t.Markdown()}, {".csv", t.CSV()}, {".tex", t.LaTeX(p.Spec.Name)}} {
			if err := results.writeText(t.Name+file[0], file[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *page) writeFigures(ctx context.Context, plots *folder, comparison *analysis.Comparison) error {
	size := figures.Size(p.Spec.Figures)
	for _, figure := range figures.All(p.Study, comparison) {
		for _, format := range []string{"svg", "pdf", "png"} {
			wanted := slices.Contains(p.Spec.Figures.Formats, format)
			if ctx.Err() != nil || !wanted && format != "svg" {
				continue
			}
			image, err := figure.Render(format, size)
			if err == nil && wanted {
				err = plots.writeText(figure.Name+"."+format, string(image))
			}
			if err != nil {
				return err
			}
			if format == "svg" { // as an image, it can run nothing
				url := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(image))
				p.Figures = append(p.Figures, pageFigure{figure.Name, figure.Caption, url})
			}
		}
		if err := plots.writeText(figure.Name+".csv", figure.CSV()); err != nil {
			return err
		}
	}
	return nil
}

func (p *page) writeHTML(w io.Writer) error {
	layout, err := template.New("report").Parse(pageSource)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(w)
	return errors.Join(layout.Execute(buffered, p), buffered.Flush())
}
