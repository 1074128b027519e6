package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
)

// programKeys are the further keys of a method or a family that is another program.
var programKeys = []string{"parameters", "sources"}

// programParams declares the entry's table "parameters" after the given ones. It also
// makes them members of the entry, where they are read and overridden like any others.
func (n *node) programParams(params []param.Param) ([]param.Param, error) {
	table := n.table["parameters"]
	if table == nil {
		return params, nil
	}
	if table.kind != tableNode {
		return nil, table.fault(errors.New("needs a table, as in parameters = { rho = [1, 10] }"))
	}
	params = slices.Clone(params)
	for _, name := range table.keys() {
		values := table.table[name]
		if err := param.CheckName(name, append([]string{"problem", "solution", "mps", "cbf"}, catalog.Reserved...)); err != nil {
			return nil, values.fault(err)
		}
		p := param.Param{Name: name, Range: param.AnyNumber, Required: true}
		if slices.ContainsFunc(values.items(), func(item *node) bool { return item.kind == textNode || item.kind == boolNode }) {
			p.Kind, p.Range = param.Word, ""
		}
		if params = append(params, p); n.table[name] == nil {
			n.table[name] = values
		}
	}
	return params, nil
}

// readProgram checks that the command has one of the outputs, and every parameter. It
// returns the patterns of the key "sources".
func (n *node) readProgram(params []param.Param, example string, outputs ...string) ([]string, error) {
	words, err := n.optionalWords("command", nil)
	if err != nil {
		return nil, err
	}
	command := strings.Join(words, " ")
	if !slices.ContainsFunc(outputs, func(output string) bool { return strings.Contains(command, output) }) {
		return nil, n.fault(fmt.Errorf("needs command = %s", example))
	}
	for _, p := range params {
		if p.Required && !strings.Contains(command, "{"+p.Name+"}") {
			return nil, n.table[p.Name].fault(fmt.Errorf("the command has no {%s}, in lower case, so the program would never see it", p.Name))
		}
	}
	return n.optionalWords("sources", nil)
}
