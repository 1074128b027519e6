package analysis

import (
	"maps"
	"slices"

	"ialbench/internal/param"
)

// varying finds the keys that take two values within some group.
type varying struct {
	first  map[[2]string]param.Value
	values map[string]map[param.Value]bool
	varies map[string]bool
	sets   map[string][]param.Set
}

func (v *varying) add(group string, set param.Set) {
	if v.first == nil {
		*v = varying{map[[2]string]param.Value{}, map[string]map[param.Value]bool{}, map[string]bool{}, map[string][]param.Set{}}
	}
	v.sets[group] = append(v.sets[group], set)
	for key, value := range set {
		if first, seen := v.first[[2]string{group, key}]; !seen {
			v.first[[2]string{group, key}] = value
		} else if first != value {
			v.varies[key] = true
		}
		if v.values[key] == nil {
			v.values[key] = map[param.Value]bool{}
		}
		v.values[key][value] = true
	}
}

// lacking returns the keys by whose presence alone two sets of a group differ, as a program's parameters may.
func (v *varying) lacking() map[string]bool {
	keys := map[string]bool{}
	for _, sets := range v.sets {
		byName := map[string]param.Set{}
		for _, set := range sets {
			named := maps.Clone(set)
			maps.DeleteFunc(named, func(key string, _ param.Value) bool { return !v.varies[key] })
			name := named.String()
			twin, taken := byName[name]
			if !taken {
				byName[name] = set
				continue
			}
			for key := range v.values {
				_, here := set[key]
				_, there := twin[key]
				keys[key] = keys[key] || here != there
			}
		}
	}
	return keys
}

func (v *varying) axes(order []string, words Words) (axes []Axis) {
	lacking := v.lacking()
	for _, key := range order {
		if v.varies[key] || lacking[key] {
			axes = append(axes, Axis{key, slices.SortedFunc(maps.Keys(v.values[key]), param.Value.Compare), words})
		}
	}
	return axes
}
