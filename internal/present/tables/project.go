package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ialbench/internal/present/views"
	"ialbench/internal/run/spec"
)

// mostCells keeps a slip, such as columns = "cpu_seconds", from filling the memory.
const mostCells = 4 * spec.MaxRuns

// A grid is a view cut into the rows and columns of a [[table]].
type grid struct {
	spec.Table
	view          views.View
	rows, columns []views.Group
	// cells has the runs of each row in each column.
	cells [][]views.View
}

// project makes a table of the kind "values".
func project(v views.View, d spec.Table) (Table, error) {
	g := &grid{view: v, Table: d}
	if err := g.complete(); err != nil {
		return Table{}, err
	}
	if len(v.Runs) == 0 {
		g.Columns = nil // so that the values head the table
		t := g.headings()
		t.Notes = []string{"No run meets the table's conditions."}
		return t, nil
	}
	if err := g.cut(); err != nil {
		return Table{}, err
	}
	g.arrange()
	t := g.headings()
	for _, row := range g.rows {
		var line []Cell
		for _, key := range row.Keys {
			line = append(line, Cell{Text: key.Text})
		}
		t.Rows = append(t.Rows, line)
	}
	rivals := g.rivals()
	for _, name := range g.Values {
		g.fill(&t, g.measure(name), rivals)
	}
	t.Notes, t.Advice = g.notes(rivals, t.unusedMarks()), timeAdvice(v, g.Values)
	return t, nil
}

func (g *grid) keys() []string { return slices.Concat(g.Rows, g.Columns) }

// complete checks the variables, chooses those that are not given so that only seeds
// are pooled, and keeps different ε apart.
func (g *grid) complete() error {
	named := slices.Concat(g.Values, slices.Sorted(maps.Keys(g.Headings)), slices.Sorted(maps.Keys(g.Units)))
	for _, name := range g.Order.By {
		named = append(named, strings.TrimPrefix(name, "-"))
	}
	for _, c := range g.Order.First {
		named = append(named, c.Variable)
	}
	if err := g.view.Check(append(slices.DeleteFunc(named, func(name string) bool { return name == solvedValue }), g.keys()...)...); err != nil {
		return err
	}
	if i := slices.IndexFunc(g.Rows, func(name string) bool { return slices.Contains(g.Columns, name) }); i >= 0 {
		return fmt.Errorf("%s is in both rows and columns", g.Rows[i])
	}
	if g.Values == nil {
		g.Values = []string{string(g.view.Study.Metric)}
	}
	if g.Columns == nil && slices.ContainsFunc(g.view.Leftover(g.Rows...), g.ofMethod) {
		g.Columns = []string{views.Setting}
	}
	if g.Rows == nil {
		g.Rows = slices.DeleteFunc(g.view.Leftover(g.Columns...), func(name string) bool { return name == "seed" })
	}
	g.Rows = slices.Concat(g.Rows, g.view.Unpooled(g.keys()...))
	return g.checkOrder()
}

// ofMethod reports whether a variable tells methods or their settings apart.
func (g *grid) ofMethod(name string) bool {
	role := g.view.Variable(name).Role
	return role == views.Method || role == views.Parameter
}

func (g *grid) cut() error {
	g.rows, g.columns = g.view.Project(g.Rows...), g.view.Project(g.Columns...)
	if len(g.rows)*len(g.columns)*len(g.Values) > mostCells {
		return fmt.Errorf("%d rows by %d columns are above the limit of %d cells", len(g.rows), len(g.columns)*len(g.Values), mostCells)
	}
	g.rows, g.columns = g.putFirst(g.rows), g.putFirst(g.columns)
	columnOf := make(map[*views.Run]int, len(g.view.Runs))
	for j, column := range g.columns {
		for _, r := range column.Runs {
			columnOf[r] = j
		}
	}
	empty := g.view
	empty.Runs = nil
	for _, row := range g.rows {
		line := slices.Repeat([]views.View{empty}, len(g.columns))
		for _, r := range row.Runs {
			line[columnOf[r]].Runs = append(line[columnOf[r]].Runs, r)
		}
		g.cells = append(g.cells, line)
	}
	return nil
}

func (g *grid) heading(name string) string {
	title := g.view.Variable(name).Title
	if name == solvedValue {
		title = "Solved"
	}
	return cmp.Or(g.Headings[name], title)
}

// headings returns the table without its rows. The values head groups of columns,
// unless there is one value and the first of several keys can.
func (g *grid) headings() Table {
	t := Table{Title: g.view.Study.Spec.Title, keys: len(g.Rows)}
	for i, name := range g.Rows {
		isText := slices.ContainsFunc(g.rows, func(row views.Group) bool { return row.Keys[i].Value.IsText() })
		t.Columns = append(t.Columns, Column{g.heading(name), isText})
	}
	if len(g.Columns) == 0 {
		for _, name := range g.Values {
			t.Columns = append(t.Columns, Column{Title: g.valueHeading(name)})
		}
		return t
	}
	if len(g.Rows) > 0 {
		t.Groups = []Group{{"", len(g.Rows)}}
	}
	if len(g.Columns) == 1 && g.ofMethod(g.Columns[0]) {
		t.across = "method"
	}
	for _, name := range g.Values {
		for j, column := range g.columns {
			group, keys := g.valueHeading(name), column.Keys
			if g.groupedByKey() {
				group, keys = g.label(keys[:1]), keys[1:]
			}
			if j == 0 || t.Groups[len(t.Groups)-1].Title != group {
				t.Groups = append(t.Groups, Group{Title: group})
			}
			t.Groups[len(t.Groups)-1].Span++
			t.Columns = append(t.Columns, Column{Title: g.label(keys)})
		}
	}
	return t
}

func (g *grid) groupedByKey() bool { return len(g.Values) == 1 && len(g.Columns) > 1 }

func (g *grid) valueHeading(name string) string { return g.heading(name) + unitTitle(g.unit(name)) }

func (g *grid) unit(name string) float64 { return cmp.Or(g.Units[name], 1) }

// label is views.Label with the table's own headings.
func (g *grid) label(keys []views.Key) string {
	keys = slices.Clone(keys)
	for i := range keys {
		renamed := *keys[i].Variable
		renamed.Title = g.heading(renamed.Name)
		keys[i].Variable = &renamed
	}
	return cmp.Or(views.Label(keys), absent)
}
