package formats

import (
	"fmt"
	"math"

	"ialbench/sparse"
)

// interval returns the values that a row's activity may take.
func (row mpsRow) interval() (lower, upper float64) {
	width := math.Inf(1)
	if row.hasRange || row.kind == "E" {
		width = math.Abs(row.span)
	}
	switch below := row.kind == "L" || row.kind == "E" && row.span < 0; {
	case below && math.IsInf(width, 1):
		return -width, row.rhs
	case below:
		return row.rhs - width, row.rhs
	case math.IsInf(width, 1):
		return row.rhs, width
	}
	return row.rhs, row.rhs + width
}

func (r *mpsReader) assemble() (model *Model, err error) {
	objective, declared := r.rowIndex[r.objectiveName]
	if r.objectiveName != "" && (!declared || r.rows[objective].kind != "N") {
		return nil, fmt.Errorf("OBJNAME %s is not a row of type N", quote(r.objectiveName))
	}
	place := make([]int, len(r.rows)) // in the table, which has no N rows
	for i, row := range r.rows {
		if place[i] = len(r.intervals); row.kind == "N" {
			continue
		}
		q, err := row.quadratic.entries("the QCMATRIX of "+quote(row.name), 2) // it has no ½
		if err != nil {
			return nil, err
		}
		lower, upper := row.interval()
		r.intervals = append(r.intervals, tableRow{row.name, lower, upper, q})
	}
	r.entries = r.coefficient[:0]
	for _, e := range r.coefficient {
		if r.rows[e.Row].kind != "N" {
			r.entries = append(r.entries, sparse.Entry{Row: place[e.Row], Column: e.Column, Value: e.Value})
		} else if e.Row == objective {
			r.c[e.Column] = e.Value
		}
	}
	if declared {
		r.constant -= r.rows[objective].rhs
	}
	if r.byGLPK && r.constant != 0 {
		r.warn(fmt.Sprintf("the objective's constant is %v, as most solvers read it; GLPK, which wrote the file, takes it for %v", r.constant, -r.constant))
	}
	if r.q, err = r.hessian.entries("QMATRIX", 1); err != nil {
		return nil, err
	}
	r.settleBounds()
	r.inferSense()
	return r.model()
}

// inferSense deals with the writers that leave out OBJSENSE.
func (r *mpsReader) inferSense() {
	r.senseOpen = !r.senseGiven && !r.senseComment
	if !r.senseGiven {
		r.Maximize = r.senseComment
	}
	switch {
	case r.senseGiven || r.options.givesSense():
	case r.senseComment:
		r.warn("maximising, as the comment *SENSE:Maximize says")
	case r.byGLPK:
		r.warn("minimising, but GLPK wrote the file and does not record the sense; set sense=min or sense=max")
	}
}
