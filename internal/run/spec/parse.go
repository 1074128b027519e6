package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
)

// structureKeys are the top-level keys that are not declared as parameters.
var structureKeys = slices.Concat([]string{"title", "notes", "instances", "methods", "figures"}, viewKeys, searchKeys)

func runKeys() []string    { return param.Names(param.Declared[Run]()) }
func reportKeys() []string { return param.Names(param.Declared[Report]()) }

func topKeys() []string { return slices.Concat(runKeys(), reportKeys(), structureKeys) }

// unknownKey also recognises a key that stands in the wrong table.
func unknownKey(key string, known []string) error {
	if slices.Contains(topKeys(), key) {
		return fmt.Errorf("%q is a key of the whole experiment; move it above the first [table]", key)
	}
	if _, has := param.Find(param.Declared[Figures](), key); has && param.Nearest(key, known) == "" {
		return fmt.Errorf("%q is a key of the figures; put it below a line [figures]", key)
	}
	return param.Unknown("key", key, known)
}

func (s *Spec) parse(overrides []string) error {
	root, err := decode(s.Origin, s.Source)
	if err != nil {
		return err
	}
	s.Overrides = overrides
	if err := applyOverrides(root, overrides); err != nil {
		return err
	}
	if s.Top, err = root.grid(param.Declared[Run](), slices.Concat(reportKeys(), structureKeys)...); err != nil {
		return err
	}
	if s.Report, err = settings[Report](root, slices.Concat(runKeys(), structureKeys)...); err != nil {
		return err
	}
	for _, read := range []func(*node) error{s.readTexts, s.readFigures, s.readInstances, s.readSearch, s.readMethods, s.readViews} {
		if err := read(root); err != nil {
			return err
		}
	}
	return nil
}

func (s *Spec) readTexts(root *node) (err error) {
	if s.Title = s.Name; root.table["title"] != nil {
		if s.Title, err = root.table["title"].text(); err != nil {
			return err
		}
	}
	if notes := root.table["notes"]; notes != nil {
		s.Notes, err = notes.words(nil)
	}
	return err
}

// subtable returns a member, after adding an empty table if there is none.
func (n *node) subtable(key string) *node {
	if n.table[key] == nil {
		n.table[key] = &node{kind: tableNode, table: map[string]*node{}, place: n.place}
	}
	return n.table[key]
}

// entries returns the tables of an array such as [[methods]].
func (n *node) entries(key string) ([]*node, error) {
	if n.table[key] == nil || len(n.table[key].items()) == 0 {
		return nil, n.fault(fmt.Errorf("the experiment has no [[%s]]", key))
	}
	for _, entry := range n.table[key].items() {
		if entry.kind != tableNode {
			return nil, entry.fault(fmt.Errorf("needs tables, each headed [[%s]]", key))
		}
	}
	return n.table[key].items(), nil
}

// missing is the error for a table without a required key, which may be misspelt.
func (n *node) missing(key, example string) error {
	for _, present := range n.keys() {
		if param.Nearest(present, []string{key}) != "" {
			return n.table[present].fault(param.Unknown("key", present, []string{key}))
		}
	}
	return n.fault(fmt.Errorf("needs %s", example))
}

func (n *node) family() (catalog.Family, error) {
	name, files := n.table["family"], n.table["files"]
	switch {
	case name != nil && files != nil:
		return catalog.Family{}, n.fault(errors.New("has both family and files; give each its own [[instances]]"))
	case files != nil:
		return catalog.File, nil
	case name == nil && n.table["file"] != nil:
		return catalog.Family{}, n.missing("files", "")
	case name == nil:
		return catalog.Family{}, n.missing("family", `family = "lp", or files = [...]`)
	}
	family, err := catalog.FindFamily(name.scalar.String())
	return family, name.fault(err)
}

func (n *node) method() (catalog.Method, error) {
	name := n.table["name"]
	if name == nil {
		return catalog.Method{}, n.missing("name", `a name, such as name = "alg2"`)
	}
	text, err := name.text()
	if err != nil {
		return catalog.Method{}, err
	}
	method, err := catalog.FindMethod(text)
	return method, name.fault(err)
}

func (s *Spec) readInstances(root *node) error {
	entries, err := root.entries("instances")
	if err != nil {
		return err
	}
	for _, entry := range entries {
		var instances Instances
		if instances.Family, err = entry.family(); err != nil {
			return err
		}
		if instances.Grid, err = entry.grid(instances.Family.Params, "family", "files"); err != nil {
			return err
		}
		if files := entry.table["files"]; files != nil {
			if instances.Files, err = files.words(nil); err != nil {
				return err
			}
		}
		s.Instances = append(s.Instances, instances)
	}
	return nil
}

func (s *Spec) readMethods(root *node) error {
	entries, err := root.entries("methods")
	if err != nil {
		return err
	}
	for _, entry := range entries {
		var m Method
		if m.Method, err = entry.method(); err != nil {
			return err
		}
		if m.Grid, err = entry.grid(m.Params, append([]string{"name", "label"}, styleKeys...)...); err != nil {
			return err
		}
		if m.Style, err = entry.style(); err != nil {
			return err
		}
		if label := entry.table["label"]; label != nil {
			if m.Label, err = label.text(); err != nil {
				return err
			}
		}
		if command := m.Grid["command"]; m.Name == catalog.External && (command == nil || !strings.Contains(command[0].Text, "{solution}")) {
			return entry.fault(errors.New(`needs command = ["program", "{problem}", "{solution}"]`))
		}
		s.Methods = append(s.Methods, m)
	}
	return nil
}
