package spec

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ialbench/internal/param"
)

// Pick is one setting of a [[methods]] table.
type Pick struct {
	// Entry is the table's position, and Values has a value for each of its
	// parameters that takes several.
	Entry  int
	Label  string
	Values param.Set
}

// TestExperiment returns the text of an ordinary experiment, to be kept in dir, that
// runs the picks on the test seeds and the test instances. The files that the search
// ran on are left out, since they have no seeds.
func (s *Spec) TestExperiment(dir string, picks []Pick) (string, error) {
	top := tableOf(map[string]*node{"title": textOf(s.Title), "seeds": {kind: listNode}})
	for _, key := range slices.Concat(runKeys(), reportKeys(), []string{"notes"}) {
		if value := s.document.table[key]; value != nil && key != "seeds" {
			top.table[key] = value
		}
	}
	for _, seed := range s.TestSeeds {
		top.table["seeds"].list = append(top.table["seeds"].list, &node{scalar: param.Number(float64(seed))})
	}
	base, err := relativePath(dir, s.Dir)
	if err != nil {
		return "", err
	}
	top.table["base"] = textOf(filepath.ToSlash(base))

	var text strings.Builder
	top.writeTable(&text, "# What bench tune found, beside the defaults, on instances that the search never saw.")
	instances, _ := s.document.entries("instances")
	instances = slices.DeleteFunc(slices.Clone(instances), func(entry *node) bool { return entry.table["files"] != nil })
	tests, _ := s.document.entries("test_instances") // there need be none
	if instances = append(instances, tests...); len(instances) == 0 {
		return "", fmt.Errorf("%s: files have no seeds to test the winner on; name other files in [[test_instances]]", s.Origin)
	}
	for _, entry := range instances {
		entry.writeTable(&text, "\n[[instances]]")
	}
	methods, _ := s.document.entries("methods")
	for _, pick := range picks {
		pick.applyTo(methods[pick.Entry]).writeTable(&text, "\n[[methods]]")
	}
	if figures := s.document.table["figures"]; figures != nil && len(figures.table) > 0 {
		figures.writeTable(&text, "\n[figures]")
	}
	return text.String(), nil
}

// relativePath follows links first, since ".." leads out of a link's target.
func relativePath(from, to string) (string, error) {
	for _, path := range []*string{&from, &to} {
		absolute, err := filepath.Abs(*path)
		if err != nil {
			return "", err
		}
		if *path, err = filepath.EvalSymlinks(absolute); err != nil {
			*path = absolute // it does not exist yet
		}
	}
	if relative, err := filepath.Rel(from, to); err == nil {
		return relative, nil
	}
	return to, nil // on another drive
}

func (p Pick) applyTo(entry *node) *node {
	picked := tableOf(maps.Clone(entry.table))
	picked.table["label"] = textOf(p.Label)
	for _, key := range styleKeys { // a winner must not look like its default
		delete(picked.table, key)
	}
	for name, value := range p.Values {
		if picked.table[name] = (&node{scalar: value}); value.IsText() {
			picked.table[name].kind = textNode
		}
	}
	return picked
}

func textOf(text string) *node { return &node{kind: textNode, scalar: param.Text(text)} }

// writeTable writes the keys that name a table first.
func (n *node) writeTable(text *strings.Builder, header string) {
	leading := []string{"title", "name", "label", "family", "files"}
	fmt.Fprintln(text, header)
	for _, key := range append(leading, slices.DeleteFunc(n.keys(), func(key string) bool { return slices.Contains(leading, key) })...) {
		if n.table[key] != nil {
			fmt.Fprintln(text, n.assignment(key))
		}
	}
}

var bareKey = regexp.MustCompile(`^[\w-]+$`)

func (n *node) assignment(key string) string {
	value := n.table[key]
	if value.kind == listNode && len(value.list) == 1 && strings.HasPrefix(value.place, "--set") {
		value = value.list[0]
	}
	if !bareKey.MatchString(key) {
		key = quote(key)
	}
	return key + " = " + value.inline()
}

// inline returns the node as a TOML value on one line.
func (n *node) inline() string {
	var parts []string
	switch n.kind {
	case listNode:
		for _, member := range n.list {
			parts = append(parts, member.inline())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case tableNode:
		for _, key := range n.keys() {
			parts = append(parts, n.assignment(key))
		}
		return "{ " + strings.Join(parts, ", ") + " }"
	case boolNode:
		return strconv.FormatBool(n.scalar.Number == 1)
	case textNode:
		return quote(n.scalar.Text)
	default:
		return strings.ToLower(n.scalar.String()) // TOML writes inf and nan
	}
}

// quote relies on a JSON string being a TOML string, but for the character DEL.
func quote(text string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // strings always encode
	return strings.ReplaceAll(strings.TrimSpace(quoted.String()), "\x7f", `\u007f`)
}
