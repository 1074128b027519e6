// Package projector projects a method's iterates onto K*, one after another.
package projector

import (
	"ialbench/conic"
	"ialbench/internal/numeric/moreau"
)

// A Projector remembers the root that each exponential or power cone's last projection
// found, and starts the next one there. It is not for concurrent use.
type Projector struct {
	exponential     moreau.DualExponentials
	dualExponential []warm[moreau.Exponential]
	power           []warm[moreau.Power]
	others          []block
}

type block struct {
	from, to int
	cone     conic.Cone
}

type warm[Cone moreau.Exponential | moreau.Power] struct {
	from, to int
	dual     Cone
	root     float64
}

// New returns a projector onto the dual of k.
func New(k conic.Cone) *Projector {
	p := new(Projector)
	p.add(k, 0)
	return p
}

// add does not use [conic.Blocks], which would take the interruption off a semidefinite cone.
func (p *Projector) add(k conic.Cone, from int) {
	to := from + k.Dim()
	switch k := k.(type) {
	case conic.Product:
		for _, part := range k {
			p.add(part, from)
			from += part.Dim()
		}
	case conic.Zero:
	case conic.Exponential:
		p.exponential.Add(from)
	case conic.DualExponential:
		p.dualExponential = append(p.dualExponential, warm[moreau.Exponential]{from, to, moreau.Exponential{}, moreau.NoGuess})
	case conic.Power:
		p.power = append(p.power, warm[moreau.Power]{from, to, moreau.Power{Alpha: k.Alpha, Dual: true}, moreau.NoGuess})
	case conic.DualPower:
		p.power = append(p.power, warm[moreau.Power]{from, to, moreau.Power{Alpha: k.Alpha}, moreau.NoGuess})
	default:
		p.others = append(p.others, block{from, to, k})
	}
}

// ProjectDual is that of [conic.Cone], up to rounding error.
func (p *Projector) ProjectDual(v []float64) {
	p.exponential.Project(v)
	for i := range p.dualExponential {
		b := &p.dualExponential[i]
		b.root = b.dual.Split(v[b.from:b.to], nil, b.root)
	}
	for i := range p.power {
		b := &p.power[i]
		b.root = b.dual.Split(v[b.from:b.to], nil, b.root)
	}
	for _, b := range p.others {
		b.cone.ProjectDual(v[b.from:b.to])
	}
}
