package plan

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"math"
	"reflect"
	"slices"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/system/shield"
)

// An identified instance is named by its content, or could not be made.
type identified struct {
	content string
	err     error
}

// contentOf returns what names an instance beside its family, parameters and seed. For a
// user's family that is the instance itself: editing the family then repeats the runs on
// the instances that changed, and editing anything else in the program repeats none.
func (p *Problem) contentOf(seed uint64) string {
	if p.Program != nil {
		return p.programContent(seed)
	}
	if !p.Family.Own {
		return p.Content
	}
	return p.identified(seed).content
}

// identify reports an instance of a user's family that cannot be made.
func (p *Problem) identify(seeds []uint64) error {
	for i := 0; p.Family.Own && i < len(seeds); i++ {
		if err := p.identified(seeds[i]).err; err != nil {
			return fmt.Errorf("%s with %v, seed %d: %w", p.Family.Name, p.Params, seeds[i], err)
		}
	}
	return nil
}

func (p *Problem) identified(seed uint64) (found identified) {
	if known, ok := p.identities.Load(seed); ok {
		found, _ = known.(identified)
		return found
	}
	found.err = shield.Call(func() error {
		model, err := p.generate(seed)
		if err == nil {
			err = model.Problem.Validate()
		}
		if err == nil {
			found.content = identity(model.Problem)
		}
		return err
	})
	p.identities.Store(seed, found)
	return found
}

// identity hashes what a problem's parts answer at fixed points of many sizes. That
// covers the code of a user's own parts as well as the data.
func identity(p *conic.Problem) string {
	h, r := digest{sha256.New()}, random.New(1)
	m, n := p.G.Dims()
	diameter, radius := p.P.Extent()
	h.add(float64(m), float64(n), diameter, radius)
	if isOwn(reflect.TypeOf(p.F)) {
		h.add(p.F.Smoothness())
	}
	if isOwn(reflect.TypeOf(p.G)) {
		constants := p.G.Constants(radius)
		h.add(constants.Lipschitz, constants.Smoothness, constants.Bound)
	}
	for _, scale := range []float64{0, 1e-3, 1, 1e3, 1e30} {
		u, lambda := r.Uniforms(n, -scale, scale), r.Uniforms(m, -1, 1)
		for range 2 { // u and −u meet every bound
			x, gradient, g := slices.Clone(u), make([]float64, n), make([]float64, m)
			p.P.Prox(x, 0.5)
			p.F.Gradient(gradient, x)
			h.add(gradient...)
			p.G.AddGradient(gradient, x, lambda)
			p.G.Value(g, x)
			h.add(slices.Concat(x, gradient, g)...)
			h.add(p.F.Value(x), p.P.Value(x), p.P.MinimizeLinear(gradient), p.P.Stationarity(x, gradient))
			for j := range u {
				u[j] = -u[j]
			}
		}
	}
	for _, block := range conic.Blocks(p.K) {
		if !isOwn(reflect.TypeOf(block)) {
			fmt.Fprintf(h, "%T %v", block, block)
			continue
		}
		for range 8 {
			lambda := r.Normals(block.Dim())
			block.ProjectDual(lambda)
			h.add(append(lambda, block.NormalDistance(r.Normals(block.Dim()), lambda))...)
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:12])
}

func isOwn(part reflect.Type) bool {
	return part.PkgPath() != reflect.TypeFor[conic.Problem]().PkgPath()
}

type digest struct{ hash.Hash }

func (d digest) add(values ...float64) {
	bytes := make([]byte, 0, 8*len(values))
	for _, v := range values {
		if math.IsNaN(v) {
			v = math.NaN() // its sign differs among CPUs
		}
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(v))
	}
	d.Write(bytes)
}
