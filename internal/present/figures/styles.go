package figures

import (
	"cmp"
	"crypto/sha256"
	"image/color"
	"slices"

	"ialbench/internal/present/chart"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/spec"
)

// namedStyles is how many styles belong to the first methods of the catalog for good.
const namedStyles = 7

// Styles gives the first variant of each method that method's own style, and further
// ones shades of its colour and other patterns.
func Styles(variants []*plan.Variant) map[*plan.Variant]chart.Style {
	chosen := map[*plan.Variant]chart.Style{}
	for i, style := range stylesOf(variants) {
		chosen[variants[i]] = style
	}
	return chosen
}

// An identity is what a reader takes for one method: a program is known by its label,
// and HiGHS by its solver.
type identity struct {
	method, detail string
	color          color.NRGBA // the one that its entry asks for
}

func identityOf(v *plan.Variant) identity {
	id := identity{method: v.Method.Name, color: v.Style.Color}
	switch v.Method.Name {
	case catalog.External:
		id.detail = v.Label
	case "highs":
		id.detail = v.Params["solver"].Text
	}
	return id
}

// style depends on the method alone, so it is the same in every experiment.
func (id identity) style() chart.Style {
	if id.method == catalog.External {
		return styleOfLabel(id.detail)
	}
	if i := slices.Index([]string{"hipdlp", "ipm", "simplex"}, id.detail); i >= 0 {
		return chart.Style{Color: chart.Palette[len(chart.Palette)-1-i], Marker: chart.Shapes - 1 - i, Dash: 2 + i}
	}
	position := max(0, slices.IndexFunc(catalog.Methods, func(m catalog.Method) bool { return m.Name == id.method }))
	style := chart.NthStyle(position)
	if position > namedStyles { // the patterns of the catalog's line for programs are free
		style.Dash = (position - 1) % chart.Patterns
		style.Marker = namedStyles + (position-namedStyles-1)%(chart.Shapes-namedStyles)
	}
	return style
}

// styleOfLabel draws colours from a hash of the label until one is vivid, dark enough for
// white paper, and far from those of the built-in methods.
func styleOfLabel(label string) chart.Style {
	const leastDistance = 75
	for digest := sha256.Sum256([]byte(label)); ; digest = sha256.Sum256(digest[:]) {
		r, g, b := int(digest[0]), int(digest[1]), int(digest[2])
		near := slices.ContainsFunc(chart.Palette[:namedStyles], func(c color.NRGBA) bool {
			dr, dg, db := r-int(c.R), g-int(c.G), b-int(c.B)
			return dr*dr+dg*dg+db*db < leastDistance*leastDistance
		})
		if chroma, lightness := max(r, g, b)-min(r, g, b), (3*r+6*g+b)/10; !near && chroma > 80 && chroma < 190 && lightness > 50 && lightness < 140 {
			return chart.Style{
				Color:  color.NRGBA{digest[0], digest[1], digest[2], 255},
				Marker: namedStyles + int(digest[3])%(chart.Shapes-namedStyles), Dash: int(digest[4]) % chart.Patterns,
			}
		}
	}
}

// stylesOf returns a style for each series, given a variant of each. A marker that two
// methods would share goes to the one that asks for it, or else to the earlier.
func stylesOf(variants []*plan.Variant) []chart.Style {
	shades := []float64{0.45, -0.4, 0.75, 0.22, -0.2, 0.6, -0.55}
	styles, count := make([]chart.Style, len(variants)), map[identity]int{}
	markers, dashes := make([]bool, chart.Shapes), make([]bool, chart.Patterns)
	var further []int
	for _, v := range variants {
		if v.Style.Marker != "" {
			markers[slices.Index(spec.Markers, v.Style.Marker)] = true
		}
	}
	for i, v := range variants {
		id := identityOf(v)
		styles[i] = id.style()
		styles[i].Color = cmp.Or(id.color, styles[i].Color)
		if k := count[id]; k > 0 {
			styles[i], further = styles[i].Shade(shades[(k-1)%len(shades)]), append(further, i)
		} else {
			styles[i].Marker = asked(spec.Markers, v.Style.Marker, func() int { return take(markers, styles[i].Marker) })
			styles[i].Dash = asked(spec.Dashes, v.Style.Dash, func() int { return styles[i].Dash })
			dashes[styles[i].Dash] = true
		}
		count[id]++
	}
	for _, i := range further {
		styles[i].Marker = asked(spec.Markers, variants[i].Style.Marker, func() int { return take(markers, 0) })
		styles[i].Dash = asked(spec.Dashes, variants[i].Style.Dash, func() int { return take(dashes, 0) })
	}
	return styles
}

// asked returns the position of a name, if one is given.
func asked(names []string, name string, otherwise func() int) int {
	if name == "" {
		return otherwise()
	}
	return slices.Index(names, name)
}

// take returns the first free position from the wanted one on. Once all are taken, all are free again.
func take(taken []bool, wanted int) int {
	if !slices.Contains(taken, false) {
		clear(taken)
	}
	for taken[wanted] {
		wanted = (wanted + 1) % len(taken)
	}
	taken[wanted] = true
	return wanted
}
