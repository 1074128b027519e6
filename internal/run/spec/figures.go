package spec

import (
	"cmp"
	"errors"
	"slices"
)

// Figures declares the keys of the [figures] table.
type Figures struct {
	Dimensions
	Instance int      `param:"instance" default:"1" range:"[1,inf)" doc:"the row of the table whose convergence is drawn"`
	Formats  []string `param:"formats" choices:"pdf,svg,png,tex" doc:"the files to write; all but tex by default"`
	Kinds    []string `param:"kinds" choices:"table,paper,convergence,curves,heatmaps,complexity,profiles,none" doc:"the automatic figures; all that apply by default"`
	// Declared are the experiment's [[figure]] tables.
	Declared []Figure
}

// Dimensions declares the size of all figures, or of one.
type Dimensions struct {
	Size     string  `param:"size" choices:"auto,article,article-column,article-wide,siam,ieee-column,ieee-wide,one-column,two-column" doc:"the width of a journal's text; auto is article-column or article-wide"`
	Width    float64 `param:"width" range:"[0,500]" doc:"in mm, 50 or more; 0 follows size"`
	Height   float64 `param:"height" range:"[0,500]" doc:"in mm, 35 or more; 0 fits the content"`
	FontSize float64 `param:"font_size" default:"9" range:"[5,16]" doc:"in points"`
}

// widths are in millimetres, rounded down so that a figure never overflows.
var widths = map[string]float64{
	"article": 121, "article-column": 77, "article-wide": 158, // 345, 221 and 452 pt on A4, which is narrower than letter
	"siam":        130,                  // 5.125 in
	"ieee-column": 88, "ieee-wide": 181, // 21 and 43 pc
	"one-column": 85, "two-column": 170,
}

// Millimetres returns the width that is asked for, or zero.
func (d Dimensions) Millimetres() float64 { return cmp.Or(d.Width, widths[d.Size]) }

func (d Dimensions) check(table *node) error {
	if d.Width > 0 && d.Width < 50 {
		return table.table["width"].fault(errors.New("a figure needs at least 50 mm"))
	}
	if d.Height > 0 && d.Height < 35 {
		return table.table["height"].fault(errors.New("a figure needs at least 35 mm"))
	}
	return nil
}

func (s *Spec) readFigures(root *node) (err error) {
	table := root.subtable("figures")
	if table.kind == listNode {
		return table.fault(errors.New("[figures] holds what all figures share; a figure of your own is headed [[figure]]"))
	}
	if s.Figures, err = settings[Figures](table); err != nil {
		return err
	}
	if table.table["formats"] == nil {
		s.Figures.Formats = slices.DeleteFunc(s.Figures.Formats, func(format string) bool { return format == "tex" })
	}
	if err := s.Figures.check(table); err != nil {
		return err
	}
	return s.readDeclaredFigures(root)
}
