package spec

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"ialbench/internal/param"
)

// A node is a TOML value with the place that it came from.
type node struct {
	kind   kind
	scalar param.Value
	list   []*node
	table  map[string]*node // keys in lower case
	// place is "FILE:LINE: KEY", or the --set that gave the value.
	place string
	// chosen marks a list that --set methods= has thinned, perhaps to nothing.
	chosen bool
}

type kind int

const (
	numberNode kind = iota
	textNode
	boolNode // the scalar is 0 or 1
	listNode
	tableNode
)

func (n *node) fault(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", n.place, err)
}

// items returns the members of a list, or the node itself.
func (n *node) items() []*node {
	if n.kind == listNode {
		return n.list
	}
	return []*node{n}
}

// keys returns a table's keys in order, so that the first error is always the same.
func (n *node) keys() []string { return slices.Sorted(maps.Keys(n.table)) }

var (
	commaNumber = regexp.MustCompile(`[=\[ ]-?\d+,\d`)
	// commaList matches [1,5, 2,5], which TOML would read as four numbers.
	commaList = regexp.MustCompile(`\[\s*\d+,\d+(,\s+\d+,\d+)+\s*\]`)
)

const decimalComma = "a comma within a number; write decimals with a point, as in 0.01, and no thousands separators"

// decode parses TOML text into nodes.
func decode(file, source string) (*node, error) {
	lines := outline(source)
	if line := lines.tooDeep; line > 0 {
		return nil, fmt.Errorf("%s:%d: nested more than the limit of %d deep", file, line, maxDepth)
	}
	if i := slices.IndexFunc(lines.code, commaList.MatchString); i >= 0 {
		return nil, fmt.Errorf("%s:%d: %s; if these are separate numbers, put a space after every comma", file, i+1, decimalComma)
	}
	var document map[string]any
	if _, err := toml.Decode(source, &document); err != nil {
		syntax, ok := errors.AsType[toml.ParseError](err)
		if !ok {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		return nil, fmt.Errorf("%s:%d: %s", file, syntax.Position.Line, lines.explain(syntax))
	}
	return converter{file, lines}.convert(document, "", "", 1)
}

type converter struct {
	file  string
	lines *layout
}

// convert is the one place that handles the decoder's untyped values. path is the
// value's address in the layout, and line is that of its parent.
func (c converter) convert(value any, path, key string, line int) (*node, error) {
	line = c.lines.find(path, line)
	n := &node{place: strings.TrimSuffix(fmt.Sprintf("%s:%d: %s", c.file, line, key), ": ")}
	var members []any
	switch v := value.(type) {
	case string:
		n.kind, n.scalar = textNode, param.Text(v)
	case int64:
		n.scalar = param.Number(float64(v))
	case float64:
		n.scalar = param.Number(v)
	case bool:
		if n.kind = boolNode; v {
			n.scalar.Number = 1
		}
	case []any:
		n.kind, members = listNode, v
	case []map[string]any:
		n.kind = listNode
		for _, table := range v {
			members = append(members, table)
		}
	case map[string]any:
		n.kind, n.table = tableNode, map[string]*node{}
		for _, name := range slices.Sorted(maps.Keys(v)) {
			child, err := c.convert(v[name], path+"/"+name, name, line)
			if err != nil {
				return nil, err
			}
			if twin, taken := n.table[strings.ToLower(name)]; taken {
				return nil, child.fault(fmt.Errorf("differs only in letter case from %s; keep one", twin.place))
			}
			n.table[strings.ToLower(name)] = child
		}
	default:
		return nil, n.fault(errors.New(`a date or a time of day means nothing here; write a duration as "10m"`))
	}
	for i, member := range members {
		child, err := c.convert(member, fmt.Sprintf("%s#%d", path, i), key, line)
		if err != nil {
			return nil, err
		}
		n.list = append(n.list, child)
	}
	return n, nil
}
