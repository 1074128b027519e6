package spec

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"

	"ialbench/internal/param"
)

// Style is how a [[methods]] entry asks to be drawn. What it leaves to the figure is zero.
type Style struct {
	Color color.NRGBA
	// Marker is among [Markers], and Dash among [Dashes].
	Marker, Dash string
}

// The names of the markers and the dashes, in the order in which charts have them.
var (
	Markers = strings.Fields("square circle triangle diamond triangle-down star triangle-right cross triangle-left pentagon plus hexagram")
	Dashes  = strings.Fields("dashed solid dotted dash-dot short-dash long-dash dash-dot-dot loose-dash")
)

var (
	styleKeys  = []string{"color", "marker", "dash"}
	colorNames = map[string]string{
		"blue": "#0072b2", "red": "#d55e00", "green": "#009e73", "pink": "#cc79a7", "orange": "#e69f00", "black": "#000000",
		"cyan": "#56b4e9", "grey": "#707070", "gray": "#707070", "purple": "#7b3294", "brown": "#8c510a", "olive": "#999933",
	}
)

func (n *node) style() (s Style, err error) {
	if given := n.table["color"]; given != nil {
		s.Color, err = given.color()
	}
	if given := n.table["marker"]; given != nil && err == nil {
		s.Marker, err = given.choice(Markers...)
	}
	if given := n.table["dash"]; given != nil && err == nil {
		s.Dash, err = given.choice(Dashes...)
	}
	return s, err
}

func (n *node) color() (color.NRGBA, error) {
	text, err := n.text()
	if err != nil {
		return color.NRGBA{}, err
	}
	if named := colorNames[strings.ToLower(text)]; named != "" {
		text = named
	}
	if digits, marked := strings.CutPrefix(text, "#"); marked {
		if rgb, err := hex.DecodeString(digits); err == nil && len(rgb) == 3 {
			return color.NRGBA{rgb[0], rgb[1], rgb[2], 255}, nil
		}
	}
	unknown := param.Unknown("colour", text, slices.Sorted(maps.Keys(colorNames)))
	return color.NRGBA{}, n.fault(fmt.Errorf(`needs six digits, as in "#0072b2", or a name: %w`, unknown))
}
