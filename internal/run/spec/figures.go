package spec

import "errors"

// Figures declares the keys of the [figures] table.
type Figures struct {
	Size     string   `param:"size" choices:"auto,one-column,two-column" doc:"85 mm or 170 mm wide; auto chooses for each figure"`
	Width    float64  `param:"width" range:"[0,500]" doc:"in mm, 50 or more; 0 follows size"`
	Height   float64  `param:"height" range:"[0,500]" doc:"in mm, 35 or more; 0 fits the content"`
	FontSize float64  `param:"font_size" default:"9" range:"[5,16]" doc:"in points"`
	Instance int      `param:"instance" default:"1" range:"[1,inf)" doc:"the row of the table whose convergence is drawn"`
	Formats  []string `param:"formats" choices:"pdf,svg,png" doc:"the files to write; all by default"`
	Kinds    []string `param:"kinds" choices:"table,paper,convergence,curves,heatmaps,complexity,profiles" doc:"the figures to draw; all that apply by default"`
}

func (s *Spec) readFigures(root *node) (err error) {
	table := root.subtable("figures")
	if s.Figures, err = settings[Figures](table); err != nil {
		return err
	}
	if s.Figures.Width > 0 && s.Figures.Width < 50 {
		return table.table["width"].fault(errors.New("a figure needs at least 50 mm"))
	}
	if s.Figures.Height > 0 && s.Figures.Height < 35 {
		return table.table["height"].fault(errors.New("a figure needs at least 35 mm"))
	}
	return nil
}
