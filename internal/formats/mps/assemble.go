package mps

import (
	"fmt"
	"math"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
	"ialbench/sparse"
)

// interval returns the values that a row's activity may take.
func (row declaredRow) interval() (lower, upper float64) {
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

func (r *reader) assemble() (_ *model.Model, err error) {
	objective, declared := r.rowIndex[r.objectiveName]
	if r.objectiveName != "" && (!declared || r.rows[objective].kind != "N") {
		return nil, fmt.Errorf("OBJNAME %s is not a row of type N", scan.Quote(r.objectiveName))
	}
	place := make([]int, len(r.rows)) // in the table, which has no N rows
	for i, row := range r.rows {
		if place[i] = len(r.Intervals); row.kind == "N" {
			continue
		}
		q, err := row.quadratic.entries("the QCMATRIX of "+scan.Quote(row.name), 2) // it has no ½
		if err != nil {
			return nil, err
		}
		lower, upper := row.interval()
		r.Intervals = append(r.Intervals, model.Row{Name: row.name, Lower: lower, Upper: upper, Q: q})
	}
	r.Entries = r.coefficient[:0]
	for _, e := range r.coefficient {
		if r.rows[e.Row].kind != "N" {
			r.Entries = append(r.Entries, sparse.Entry{Row: place[e.Row], Column: e.Column, Value: e.Value})
		} else if e.Row == objective {
			r.C[e.Column] = e.Value
		}
	}
	if declared {
		r.Constant -= r.rows[objective].rhs
	}
	if r.byGLPK && r.Constant != 0 {
		r.Warn(fmt.Sprintf("the objective's constant is %v, as most solvers read it; GLPK, which wrote the file, takes it for %v", r.Constant, -r.Constant))
	}
	if r.Q, err = r.hessian.entries("QMATRIX", 1); err != nil {
		return nil, err
	}
	r.settleBounds()
	r.inferSense()
	return r.Build()
}

// inferSense deals with the writers that leave out OBJSENSE.
func (r *reader) inferSense() {
	r.SenseOpen = !r.senseGiven && !r.senseComment
	if !r.senseGiven {
		r.Maximize = r.senseComment
	}
	switch {
	case r.senseGiven || r.Options.GivesSense():
	case r.senseComment:
		r.Warn("maximising, as the comment *SENSE:Maximize says")
	case r.byGLPK:
		r.Warn("minimising, but GLPK wrote the file and does not record the sense; set sense=min or sense=max")
	}
}
