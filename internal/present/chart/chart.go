// Package chart draws figures with gonum/plot, as PDF, SVG and PNG. The same figure
// always gives the same bytes.
package chart

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"

	"ialbench/internal/present/typography"
)

// Figure is a grid of panels under one legend.
type Figure struct {
	// Name is the stem of its files. It never comes from the user.
	Name string
	// Caption is shown in the report. A paper sets its own.
	Caption string
	Panels  []Panel
	// Columns is the number of panels side by side; zero means one.
	Columns int
	// Wide asks for the width of two columns of text.
	Wide bool
	// Charged says that a hollow point includes a charge for its failures.
	Charged bool
}

// Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
	Heat   *Heat
}

// Axis is linear unless Log is set. With Names, position i is the i-th name.
type Axis struct {
	Label string
	Log   bool
	Names []string
	// Include has values that the range must cover besides the data.
	Include []float64
}

// Series is a set of points in one style. The legend shows each Label once.
type Series struct {
	Label  string
	Style  Style
	Kind   Kind
	Points []Point
}

// Kind is how a series is drawn.
type Kind int

// The kinds of series.
const (
	Markers Kind = iota // with bars from Low to High
	Curve               // a line with markers, in a band from Low to High
	Trail               // a line with a few markers
	Guide               // a line alone, which is no data
)

// Point is a value Y, with its spread. A point that is Unsolved is drawn hollow.
type Point struct {
	X, Y, Low, High float64
	Unsolved        bool
}

// At returns a point with no spread.
func At(x, y float64) Point { return Point{X: x, Y: y, Low: y, High: y} }

// Heat is a value for each pair of positions on two axes of names.
type Heat struct {
	Label string
	Cells []HeatCell
}

// HeatCell is one cell. An Unsolved cell is crossed out, and the Reference framed.
type HeatCell struct {
	Column, Row         int
	Value               float64
	Unsolved, Reference bool
}

// CSV returns the figure's points, one a row. On an axis of names, x or y is a
// position, and x_name or y_name its name.
func (f Figure) CSV() string {
	number := func(v float64) string {
		if math.IsNaN(v) {
			return "nan"
		}
		return strconv.FormatFloat(v, 'g', 8, 64)
	}
	flag := map[bool]string{true: "0", false: "1"}
	lines := [][]string{{"panel", "series", "x", "y", "low", "high", "value", "solved", "x_name", "y_name", "label"}}
	for p, panel := range f.Panels {
		for s, series := range panel.Series {
			for _, point := range series.Points {
				lines = append(lines, []string{
					strconv.Itoa(p + 1), strconv.Itoa(s + 1), number(point.X), number(point.Y), number(point.Low), number(point.High),
					"nan", flag[point.Unsolved], panel.X.name(point.X), panel.Y.name(point.Y), series.Label,
				})
			}
		}
		if panel.Heat == nil {
			continue
		}
		for _, cell := range panel.Heat.Cells {
			lines = append(lines, []string{
				strconv.Itoa(p + 1), "0", strconv.Itoa(cell.Column), strconv.Itoa(cell.Row), "nan", "nan",
				number(cell.Value), flag[cell.Unsolved], panel.X.Names[cell.Column], panel.Y.Names[cell.Row], panel.Heat.Label,
			})
		}
	}
	for _, line := range lines {
		for i, field := range typography.Inert(line) {
			line[i] = strings.ReplaceAll(field, ",", ";") // pgfplots does not know quotes
		}
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(lines) // a Builder cannot fail
	return out.String()
}

func (a Axis) name(position float64) string {
	if i := int(math.Round(position)); i >= 0 && i < len(a.Names) {
		return a.Names[i]
	}
	return ""
}
