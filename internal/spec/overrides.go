package spec

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/suggest"
)

// leadingZero matches 1,05 and 1,000, which are no lists of two.
var leadingZero = regexp.MustCompile(`\d,0\d`)

// parseOverride turns KEY=V1,V2 into a key in lower case and a node of texts.
func parseOverride(override string) (string, *node, error) {
	key, text, ok := strings.Cut(override, "=")
	key = strings.ToLower(strings.TrimSpace(key))
	value := &node{kind: listNode, place: "--set " + override}
	if !ok || key == "" || strings.TrimSpace(text) == "" {
		return "", nil, value.fault(errors.New("needs the form KEY=VALUE or KEY=V1,V2"))
	}
	if key == "title" {
		value.kind, value.scalar = textNode, param.Text(text)
		return key, value, nil
	}
	if leadingZero.MatchString(text) {
		return "", nil, value.fault(errors.New(decimalComma))
	}
	for word := range strings.SplitSeq(text, ",") {
		value.list = append(value.list, &node{kind: textNode, scalar: param.Text(strings.TrimSpace(word)), place: value.place})
	}
	return key, value, nil
}

// applyOverrides chooses the methods first, so that the order of flags does not matter.
func applyOverrides(root *node, overrides []string) error {
	for _, choosing := range []bool{true, false} {
		for _, override := range overrides {
			key, value, err := parseOverride(override)
			switch {
			case err != nil, choosing != (key == "methods"):
			case choosing:
				chooseMethods(root, value)
			default:
				err = set(root, key, value)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// chooseMethods keeps the entries with the given names or labels, and adds one with
// default parameters for a name that has none.
func chooseMethods(root, names *node) {
	entries, _ := root.entries("methods") // there need be none
	chosen := &node{kind: listNode, place: names.place}
	for _, name := range names.list {
		before := len(chosen.list)
		for _, entry := range entries {
			if slices.Contains(entry.names(), strings.ToLower(name.scalar.Text)) {
				chosen.list = append(chosen.list, entry)
			}
		}
		if len(chosen.list) == before {
			chosen.list = append(chosen.list, &node{kind: tableNode, table: map[string]*node{"name": name}, place: names.place})
		}
	}
	root.table["methods"] = chosen
}

// names returns what an override may call an entry.
func (n *node) names() (names []string) {
	for _, key := range []string{"name", "label", "family"} {
		if member := n.table[key]; member != nil {
			names = append(names, strings.ToLower(member.scalar.String()))
		}
	}
	return names
}

// set replaces a top-level key, or a parameter in every table that the key reaches.
func set(root *node, key string, value *node) error {
	known := slices.Concat(runKeys(), reportKeys(), []string{"title", "notes"})
	if slices.Contains(known, key) {
		root.table[key] = value
		return nil
	}
	targets, err := overrideTargets(root)
	if err != nil {
		return err
	}
	found := false
	for _, target := range targets {
		for _, p := range target.params {
			for _, prefix := range target.prefixes {
				spelling := strings.TrimPrefix(prefix+"."+p.Name, ".")
				if spelling == key {
					target.entry.table[p.Name], found = value, true
				}
				if !slices.Contains(known, spelling) && strings.Contains(key, ".") == (prefix != "") {
					known = append(known, spelling)
				}
			}
		}
	}
	if !found {
		return value.fault(suggest.Unknown("key", key, known))
	}
	return nil
}

type overrideTarget struct {
	entry    *node
	prefixes []string
	params   []param.Param
}

func overrideTargets(root *node) ([]overrideTarget, error) {
	instances, instancesErr := root.entries("instances")
	methods, methodsErr := root.entries("methods")
	if err := errors.Join(instancesErr, methodsErr); err != nil {
		return nil, err
	}
	var targets []overrideTarget
	for _, entry := range instances {
		family, err := entry.family()
		if err != nil {
			return nil, err
		}
		targets = append(targets, overrideTarget{entry, []string{"", family.Name, "instances"}, family.Params})
	}
	for _, entry := range methods {
		method, err := entry.method()
		if err != nil {
			return nil, err
		}
		targets = append(targets, overrideTarget{entry, append(entry.names(), "", "methods"), method.Params})
	}
	if figures := root.subtable("figures"); figures.kind == tableNode {
		targets = append(targets, overrideTarget{figures, []string{"figures"}, param.Declared[Figures]()})
	}
	return targets, nil
}

// Assignments reads the KEY=VALUE flags of a command that makes one run. A key may
// start with the given owner's name and a dot.
func Assignments(overrides []string, owner string, params []param.Param) (param.Set, error) {
	assigned := param.Set{}
	for _, override := range overrides {
		key, value, err := parseOverride(override)
		if err != nil {
			return nil, err
		}
		p, declared := param.Find(params, strings.TrimPrefix(key, owner+"."))
		if !declared {
			return nil, value.fault(suggest.Unknown("key", key, param.Names(params)))
		}
		values, err := value.values(p)
		if err != nil {
			return nil, err
		}
		if len(values) > 1 {
			return nil, value.fault(fmt.Errorf("takes one value here, not %d; a sweep needs bench run", len(values)))
		}
		assigned[p.Name] = values[0]
	}
	return assigned, nil
}
