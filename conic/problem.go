// Package conic defines problem (1) of Lu and Zhou,
//
//	minimise f(x) + P(x)  subject to  g(x) ⪯_K 0,
//
// and the ε-KKT test (5) by which every method is judged. The constraint means
// −g(x) ∈ K, and the Lagrangian is f(x) + P(x) + ⟨λ, g(x)⟩ with λ ∈ K*.
//
// Each of f, P, g and K is an interface, so a program may bring its own. Runs
// share a problem: an implementation must be safe for concurrent use, and should
// not allocate in the methods that an inner iteration calls.
package conic

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"ialbench/internal/numeric/kernel"
	"ialbench/sparse"
)

// Problem is problem (1).
type Problem struct {
	F Objective
	P Regularizer
	G Constraint
	K Cone
}

// Objective is the smooth convex function f.
type Objective interface {
	// Dim returns the number of variables.
	Dim() int
	// Value returns f(x).
	Value(x []float64) float64
	// Gradient sets dst = ∇f(x).
	Gradient(dst, x []float64)
	// Smoothness returns L_∇f, a Lipschitz constant of ∇f on dom P, or +Inf if
	// none is known.
	Smoothness() float64
}

// Regularizer is the closed convex function P. Most are the indicator of a set.
type Regularizer interface {
	// Dim returns the number of variables.
	Dim() int
	// Value returns P(x) for x in dom P.
	Value(x []float64) float64
	// Prox replaces v by prox_{tP}(v). For t = 0 it projects v onto dom P.
	Prox(v []float64, t float64)
	// MinimizeLinear returns the least value of ⟨u, x⟩ + P(x), which may be −Inf.
	MinimizeLinear(u []float64) float64
	// Stationarity returns dist(0, u + ∂P(x)), and +Inf if x is outside dom P.
	Stationarity(x, u []float64) float64
	// Extent returns the diameter D_X of dom P and the largest ‖x‖ in it. Both
	// are +Inf if it is unbounded.
	Extent() (diameter, radius float64)
}

// Constraint is the smooth map g, convex with respect to K.
type Constraint interface {
	// Dims returns the numbers of constraints and of variables.
	Dims() (m, n int)
	// Value sets dst = g(x).
	Value(dst, x []float64)
	// AddGradient sets dst += ∇g(x)·λ, where ∇g is the transposed Jacobian.
	AddGradient(dst, x, lambda []float64)
	// Constants returns bounds that hold on dom P, given that ‖x‖ ≤ radius there.
	Constants(radius float64) Constants
}

// Constants are the bounds on g that fix the step sizes of the paper's methods.
// One that is not known is +Inf.
type Constants struct {
	Lipschitz  float64 // L_g, a Lipschitz constant of g
	Smoothness float64 // L_∇g, a Lipschitz constant of ∇g
	Bound      float64 // M_g ≥ ‖g(x)‖; not used if Smoothness is zero
}

// Cone is the closed convex cone K.
type Cone interface {
	// Dim returns the number of constraints.
	Dim() int
	// ProjectDual replaces v by its projection onto the dual cone K*.
	ProjectDual(v []float64)
	// NormalDistance returns dist(g, N_{K*}(λ)), and +Inf if λ is outside K*.
	NormalDistance(g, lambda []float64) float64
}

// boundaryTolerance is the relative distance within which a point counts as
// lying on a curved boundary, which floating point cannot hit exactly. Boxes and
// orthants need none.
const boundaryTolerance = 1e-11

// validatePart lets one of this package's parts check its own data. It refuses a
// pointer to one, which the methods would not recognise.
func validatePart[Part any](name string, part Part) error {
	if t := reflect.TypeOf(part); t.Kind() == reflect.Pointer && t.Elem().PkgPath() == reflect.TypeFor[Problem]().PkgPath() {
		return fmt.Errorf("%s: pass a %v, not a pointer to it", name, t.Elem())
	}
	if checked, ok := any(part).(interface{ validate() error }); ok {
		if err := checked.validate(); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// checkMatrix refuses a matrix that sparse.New did not make.
func checkMatrix(name string, a *sparse.Matrix) error {
	if a == nil || (*kernel.Matrix)(a).CSR() == nil {
		return fmt.Errorf("the matrix %s is missing", name)
	}
	return nil
}

// Validate reports a missing part, sizes that disagree, or data that is not
// finite or not convex. Every method calls it before any work.
func (p *Problem) Validate() error {
	if p == nil || p.F == nil || p.P == nil || p.G == nil || p.K == nil {
		return errors.New("conic: a problem needs all of F, P, G and K")
	}
	if err := errors.Join(validatePart("F", p.F), validatePart("P", p.P), validatePart("G", p.G), validatePart("K", p.K)); err != nil {
		return fmt.Errorf("conic: %w", err)
	}
	switch m, n := p.G.Dims(); {
	case n < 1:
		return errors.New("conic: the problem has no variables")
	case p.F.Dim() != n || p.P.Dim() != n:
		return fmt.Errorf("conic: F, P and G have %d, %d and %d variables", p.F.Dim(), p.P.Dim(), n)
	case p.K.Dim() != m:
		return fmt.Errorf("conic: G has %d rows but K has dimension %d", m, p.K.Dim())
	}
	if curved, ok := p.G.(interface{ checkConvexIn(Cone) error }); ok {
		return curved.checkConvexIn(p.K)
	}
	return nil
}

func checkFinite(name string, v ...float64) error {
	for i, entry := range v {
		if math.IsNaN(entry) || math.IsInf(entry, 0) {
			return fmt.Errorf("entry %d of %s is %v", i, name, entry)
		}
	}
	return nil
}

func checkPositive(name string, v float64) error {
	if !(v > 0) || math.IsInf(v, 0) {
		return fmt.Errorf("%s is %v, but must be positive and finite", name, v)
	}
	return nil
}
