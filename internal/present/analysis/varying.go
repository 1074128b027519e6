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
}

func (v *varying) add(group string, set param.Set) {
	if v.first == nil {
		*v = varying{map[[2]string]param.Value{}, map[string]map[param.Value]bool{}, map[string]bool{}}
	}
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

func (v *varying) axes(order []string, words Words) (axes []Axis) {
	for _, key := range order {
		if v.varies[key] {
			axes = append(axes, Axis{key, slices.SortedFunc(maps.Keys(v.values[key]), param.Value.Compare), words})
		}
	}
	return axes
}
