// Package model holds what the readers of problem files share: the model that they return,
// the means to build it, and the limits on its size.
package model

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/measure"
)

// Model is a problem, with what is needed to state a solution in its file's terms.
type Model struct {
	// Problem is always a minimisation.
	Problem  *conic.Problem
	Maximize bool
	// ColumnNames and RowNames are nil for a format without names.
	ColumnNames, RowNames []string
	Warnings              []string
	// Planted is the optimal pair that a JSON problem states, unchecked; or nil.
	Planted *Pair
	// Optimum is the optimal value that a family states, or nil. Measures are the family's.
	Optimum  *float64
	Measures []measure.Own

	ColumnFactors []float64 // nil if all are 1
	FileColumns   []int     // the variable behind each of the file's; nil if they are the same
	FileRows      int
	links         []link // for each row of g
}

// Pair is a point with its multipliers. Lambda is nil if they are not known.
type Pair struct{ X, Lambda []float64 }

// A link says that a row of g is factor times a row of the file; of none if that
// is negative.
type link struct {
	fileRow int
	factor  float64
}

// Direct returns the model of a problem that its file states as it is solved.
func Direct(p *conic.Problem) *Model {
	m := &Model{Problem: p}
	m.FileRows, _ = p.G.Dims()
	for i := range m.FileRows {
		m.links = append(m.links, link{i, 1})
	}
	return m
}

// RowFactor returns the multiple of its file's row that row i of g is.
func (m *Model) RowFactor(i int) float64 { return m.links[i].factor }

func (m *Model) sign() float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

// Objective returns a value of the problem's objective in the file's own sense.
func (m *Model) Objective(value float64) float64 { return m.sign() * value }

// Variables returns the file's variables at x.
func (m *Model) Variables(x []float64) []float64 {
	x = slices.Clone(x)
	if m.ColumnFactors != nil {
		floats.Div(x, m.ColumnFactors)
	}
	if m.FileColumns == nil {
		return x
	}
	variables := make([]float64, len(m.FileColumns))
	for j, column := range m.FileColumns {
		variables[j] = x[column]
	}
	return variables
}

// RowName returns the name, or else the index, of the file's row behind row i of g.
// It is empty if there is none.
func (m *Model) RowName(i int) string {
	switch {
	case i < 0 || i >= len(m.links) || m.links[i].fileRow < 0:
		return ""
	case m.RowNames != nil:
		return m.RowNames[m.links[i].fileRow]
	}
	return strconv.Itoa(m.links[i].fileRow)
}

// Multipliers returns a multiplier for each row of the file, signed so that
// c + Aᵀλ, with the file's own c and A, is the gradient of the Lagrangian.
func (m *Model) Multipliers(lambda []float64) []float64 {
	multipliers := make([]float64, m.FileRows)
	for i, l := range m.links {
		if l.fileRow >= 0 {
			multipliers[l.fileRow] += m.sign() * l.factor * lambda[i]
		}
	}
	return multipliers
}
