package mat

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"ialbench/internal/formats/model"
	"ialbench/sparse"
)

// A layout names the variables of min ½⟨x, Qx⟩ + ⟨c, x⟩ + constant subject to
// rows[0] ≤ Ax ≤ rows[1] and box[0] ≤ x ≤ box[1]. A part that it lacks has no name.
type layout struct {
	q, c, constant string
	rows, box      [2]string
}

var (
	osqp     = layout{q: "P", c: "q", constant: "r", rows: [2]string{"l", "u"}}
	opti     = layout{q: "Q", c: "c", rows: [2]string{"rl", "ru"}, box: [2]string{"lb", "ub"}}
	lpnetlib = layout{c: "c", constant: "z0", rows: [2]string{"b", "b"}, box: [2]string{"lo", "hi"}}
)

func (l layout) read(w *workspace, options model.Options) (*model.Model, error) {
	t := model.NewTable(options)
	t.SenseOpen = true
	a, c := w.take("A"), w.take(l.c)
	if w.missing != nil {
		return nil, w.missing
	}
	m, n := a.rows, a.columns
	if m == 0 { // [] will do for no rows
		n = int(min(c.size(), math.MaxInt32))
	}
	if err := cmp.Or(model.CheckDeclared(max(m, n)), checkLength(c, n, "columns")); err != nil {
		return nil, err
	}
	lower, upper, err := intervals(w, l.rows, m, "rows")
	if err != nil {
		return nil, err
	}
	for i := range m {
		t.Intervals = append(t.Intervals, model.Row{Name: strconv.Itoa(i + 1), Lower: lower[i], Upper: upper[i]})
	}
	var errA, errC, errBox error
	t.Entries, errA = a.entries()
	t.C, errC = c.vector()
	t.Box.Lower, t.Box.Upper, errBox = intervals(w, l.box, n, "columns")
	if err := cmp.Or(errA, errC, errBox); err != nil {
		return nil, err
	}
	for j := range n {
		if err := t.CheckBounds(j); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(l.readHessian(w, &t.Builder), l.readConstant(w, &t.Builder), checkStated(w, "m", m), checkStated(w, "n", n)); err != nil {
		return nil, err
	}
	w.warnOfTheRest(&t.Builder)
	return t.Build()
}

func checkLength(v array, want int, ofWhat string) error {
	if v.size() != int64(want) || min(v.rows, v.columns) > 1 {
		return fmt.Errorf("%s is %d×%d, but A has %d %s", v.name, v.rows, v.columns, want, ofWhat)
	}
	return nil
}

// intervals reads a pair of vectors of bounds. One that is empty bounds nothing.
func intervals(w *workspace, names [2]string, count int, ofWhat string) (lower, upper []float64, err error) {
	side := func(name string, sign int) ([]float64, error) {
		var v array
		if name != "" {
			v = w.take(name)
		}
		if v.size() == 0 && (name == "" || names[0] != names[1]) {
			return slices.Repeat([]float64{math.Inf(sign)}, count), w.missing
		}
		if err := cmp.Or(w.missing, checkLength(v, count, ofWhat)); err != nil {
			return nil, err
		}
		return v.bounds()
	}
	if lower, err = side(names[0], -1); err != nil || names[0] != "" && names[0] == names[1] {
		return lower, lower, err
	}
	upper, err = side(names[1], 1)
	return lower, upper, err
}

func (l layout) readHessian(w *workspace, b *model.Builder) error {
	if l.q == "" {
		return nil
	}
	q := w.take(l.q)
	if n := len(b.C); q.size() > 0 && (q.rows != n || q.columns != n) {
		return fmt.Errorf("%s is %d×%d, but A has %d columns", q.name, q.rows, q.columns, n)
	}
	entries, err := q.entries()
	if err := cmp.Or(w.missing, err); err != nil {
		return err
	}
	above := slices.ContainsFunc(entries, func(e sparse.Entry) bool { return e.Row < e.Column })
	below := slices.ContainsFunc(entries, func(e sparse.Entry) bool { return e.Row > e.Column })
	if above != below { // as OSQP and OPTI keep it
		b.Warn(q.name + " is triangular, and is taken for one triangle of a symmetric matrix")
		for _, e := range entries {
			if e.Row != e.Column {
				entries = append(entries, sparse.Entry{Row: e.Column, Column: e.Row, Value: e.Value})
			}
		}
	}
	var symmetric bool
	if b.Q, symmetric = model.Symmetrized(entries); !symmetric {
		return fmt.Errorf("%s is neither symmetric nor triangular", q.name)
	}
	return nil
}

func (l layout) readConstant(w *workspace, b *model.Builder) (err error) {
	if l.constant == "" {
		return nil
	}
	v, _ := w.optional(l.constant)
	b.Constant, err = v.scalar()
	if l == lpnetlib && b.Constant != 0 { // Netlib's e226 shows that z0 is copied from MPS, sign and all
		b.Constant = -b.Constant
		b.Warn(fmt.Sprintf("the objective's constant is %v, as %s is the right-hand side of its row in MPS; some programs take it for %v", b.Constant, v.name, -b.Constant))
	}
	return err
}

// checkStated compares a size that the file may state with A's.
func checkStated(w *workspace, name string, want int) error {
	v, found := w.optional(name)
	stated, err := v.scalar()
	if found && err == nil && stated != float64(want) {
		return fmt.Errorf("%s is %v, but %d by the size of A", v.name, stated, want)
	}
	return err
}
