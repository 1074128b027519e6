package spec

import (
	"errors"
	"fmt"
	"slices"

	"ialbench/internal/param"
)

// structureKeys are the top-level keys that are not declared as parameters.
var structureKeys = slices.Concat([]string{"title", "notes", "include", "instances", "methods", "figures"}, viewKeys, searchKeys)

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

func (s *Spec) parse() (err error) {
	root := s.root
	if err := s.readTop(root); err != nil {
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

// entries returns the tables of an array such as [[methods]]. An experiment that includes
// another may have none.
func (n *node) entries(key string) ([]*node, error) {
	if n.table[key] == nil || len(n.table[key].items()) == 0 {
		if n.table["include"] != nil || n.table[key] != nil && n.table[key].chosen {
			return nil, nil
		}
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

// optionalText returns the text of a key, or "" if the table lacks it.
func (n *node) optionalText(key string) (string, error) {
	member := n.table[key]
	if member == nil {
		return "", nil
	}
	if len(member.items()) != 1 {
		return "", member.fault(errors.New("takes one value, not a list"))
	}
	return member.items()[0].text()
}

// optionalWords returns the texts of a key, or nil if the table lacks it.
func (n *node) optionalWords(key string, choices []string) ([]string, error) {
	if n.table[key] == nil {
		return nil, nil
	}
	return n.table[key].words(choices)
}
