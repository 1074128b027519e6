package views

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
)

// Slug names the group in a file's name, as in "alg2-rho0-10". It depends on the exact
// values alone, so a name keeps its meaning when the experiment grows.
func (g Group) Slug() string {
	var parts []string
	for _, k := range g.Keys {
		switch {
		case k.Absent:
		case k.Role == Method:
			variant := g.Runs[0].Variant
			name, sweep := variant.Method.Name, g.Study.SweepOf(variant)
			if variant.Label != "" {
				name = sweep.Title
			}
			if parts = append(parts, Slug(name)); k.Name == Setting {
				parts = append(parts, slugs(variant.Params, sweep.Axes)...)
			}
		case k.Name == Instance:
			c := g.Runs[0].Case
			parts = append(parts, Slug(cmp.Or(c.Name, c.Family.Name)))
			parts = append(parts, slugs(c.Params, g.Study.CaseAxes)...)
		case k.selfExplaining():
			parts = append(parts, Slug(k.Value.String()))
		default:
			parts = append(parts, k.Name, Slug(k.Value.String()))
		}
	}
	return strings.Join(parts, "-")
}

func slugs(set param.Set, axes []analysis.Axis) (parts []string) {
	for _, axis := range axes {
		if value, has := set[axis.Name]; has {
			parts = append(parts, axis.Name, Slug(value.String()))
		}
	}
	return parts
}

var (
	harmless     = strings.NewReplacer(" ", "-", "e+", "e")
	unfitForName = regexp.MustCompile(`[^a-z0-9._-]+`)
)

// Slug makes a text fit for a file's name. If more than spaces and capitals is lost,
// a hash of the text keeps it apart from others.
func Slug(text string) string {
	const longest = 40
	plain := harmless.Replace(strings.ToLower(text))
	slug := strings.TrimLeft(unfitForName.ReplaceAllString(plain, "-"), ".")
	if slug == plain && len(slug) <= longest {
		return slug
	}
	digest := sha256.Sum256([]byte(text))
	return strings.TrimLeft(fmt.Sprintf("%s-%x", strings.Trim(slug[:min(len(slug), longest)], "-"), digest[:3]), "-")
}
