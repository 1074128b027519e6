package views

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/present/analysis"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
)

// MacroKeys are the names by which a manuscript can cite one number, in the order in which
// numbers.tex offers them.
type MacroKeys [3]string

// The forms of a key. They differ where a method has a label, or a value has punctuation.
const (
	// ByMethod names a method by its name and its parameters, so it survives a new label.
	ByMethod = iota
	// ByLabel names it by its label, so it survives new parameters.
	ByLabel
	// BySlug is [Group.Slug], which released manuscripts cite.
	BySlug
)

// MacroKey returns a key that is the same in every form.
func MacroKey(key string) MacroKeys { return MacroKeys{key, key, key} }

// Then appends the parts that are not empty, each after a slash.
func (k MacroKeys) Then(parts ...MacroKeys) MacroKeys {
	for _, part := range parts {
		for form := range k {
			k[form] = strings.Trim(k[form]+"/"+part[form], "/")
		}
	}
	return k
}

// MacroKeys names the group by its exact values.
func (g Group) MacroKeys() MacroKeys {
	return MacroKeys{ByMethod: g.slug(readable, g.methodKey), ByLabel: g.slug(readable, g.label), BySlug: g.Slug()}
}

// methodKey is a method's name, or a program's. If several entries have that name, the
// parameters that an entry fixes away from their defaults follow it.
func (v View) methodKey(variant *plan.Variant) string {
	sweep, name := v.Study.SweepOf(variant), programName(variant)
	if variant.Label == "" {
		return variant.Method.Name
	}
	parts := []string{name}
	if slices.ContainsFunc(v.Study.Sweeps, func(other *analysis.Sweep) bool { return other != sweep && programName(other.Variants[0]) == name }) {
		for _, p := range variant.Method.Params {
			swept := slices.ContainsFunc(sweep.Axes, func(a analysis.Axis) bool { return a.Name == p.Name })
			if value := variant.Params[p.Name]; !swept && p.Kind != param.List && (p.Required || value != p.Default) {
				parts = append(parts, p.Name, value.String())
			}
		}
	}
	return strings.Join(parts, "-")
}

// programName is the method's, or for another program the stem of the last word of its
// command before any option or placeholder.
func programName(v *plan.Variant) string {
	name := v.Method.Name
	for _, word := range v.Params["command"].List() {
		if v.Method.Name != catalog.External || strings.HasPrefix(word, "-") || strings.Contains(word, "{") {
			break
		}
		name = strings.TrimSuffix(path.Base(word), path.Ext(word))
	}
	return name
}

var betweenWords = regexp.MustCompile(`[^a-z0-9._]+`)

// readable keeps a text's words, between hyphens, and a number's sign.
func readable(text string) string {
	words := betweenWords.ReplaceAllString(strings.ReplaceAll(strings.ToLower(text), "e+", "e"), "-")
	if !strings.HasPrefix(text, "-") {
		words = strings.TrimLeft(words, "-.")
	}
	return cmp.Or(strings.TrimRight(words, "-"), Slug(text))
}
