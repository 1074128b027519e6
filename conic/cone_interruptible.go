package conic

import "context"

// Interruptible returns the cone k for use under a context. A projection onto a large
// [Semidefinite] cone takes seconds. Once the context has ended, those of the returned
// cone stop within a moment and give NaN, as does its NormalDistance, so that no test
// passes on unfinished work. [Blocks] yields the blocks of k for it.
func Interruptible(ctx context.Context, k Cone) Cone {
	switch k := k.(type) {
	case Semidefinite:
		return interruptible{k, ctx}
	case Product:
		parts := make(Product, len(k))
		for i, part := range k {
			parts[i] = Interruptible(ctx, part)
		}
		return parts
	}
	return k
}

type interruptible struct {
	Cone Semidefinite
	ctx  context.Context
}

func (k interruptible) Dim() int                { return k.Cone.Dim() }
func (k interruptible) ProjectDual(v []float64) { k.Cone.project(k.ctx, v) }
func (k interruptible) validate() error         { return k.Cone.validate() }

func (k interruptible) NormalDistance(g, lambda []float64) float64 {
	return k.Cone.normalDistance(k.ctx, g, lambda)
}
