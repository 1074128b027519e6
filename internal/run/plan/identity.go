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
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/run/catalog"
	"ialbench/internal/system/shield"
)

// An identity names an instance of a user's family by its content: editing the family then
// repeats the runs on the instances that changed, and editing anything else repeats none.
type identity struct {
	// Content is blind to the last bits, which differ where a compiler fuses multiply-adds.
	Content string `json:"content,omitempty"`
	// Exact is not, and is what release 1.1.0 named records by. It is empty for an instance
	// with more than that release knew.
	Exact string `json:"exact,omitempty"`
	// OwnParts says that f, P, g or a cone is the user's code.
	OwnParts bool `json:"own_parts,omitempty"`
	// RevisedCone is as in [Facts].
	RevisedCone bool `json:"revised_cone,omitempty"`
	err         error
}

// contentOf returns what names an instance beside its family, parameters and seed.
func (p *Problem) contentOf(seed uint64) string {
	switch {
	case p.Program != nil:
		return p.programContent(seed)
	case p.Family.Own:
		return p.identified(seed).Content
	}
	return p.Content
}

func (p *Problem) identified(seed uint64) (found identity) {
	if known, ok := p.identities.Load(seed); ok {
		found, _ = known.(identity)
		return found
	}
	found.err = shield.Call(func() error {
		instance, err := p.generate(seed)
		if err == nil {
			err = instance.Problem.Validate()
		}
		if err == nil {
			found = identityOf(instance)
			found.RevisedCone = catalog.HasRevisedCone(instance.Problem.K)
			found.OwnParts = hasOwnParts(instance.Problem)
		}
		return err
	})
	p.identities.Store(seed, found)
	return found
}

// identityOf hashes what a problem's parts answer at fixed points of many sizes. That
// covers the code of a user's own parts as well as the data.
func identityOf(instance generators.Instance) identity {
	p, h, r := instance.Problem, digest{sha256.New(), newSketch()}, random.New(1)
	m, n := p.G.Dims()
	diameter, radius := p.P.Extent()
	h.add([]float64{float64(m), float64(n), diameter, radius})
	if isOwn(reflect.TypeOf(p.F)) {
		h.add([]float64{p.F.Smoothness()})
	}
	if isOwn(reflect.TypeOf(p.G)) {
		constants := p.G.Constants(radius)
		h.add([]float64{constants.Lipschitz, constants.Smoothness, constants.Bound})
	}
	for _, scale := range []float64{0, 1e-3, 1, 1e3, 1e30} {
		u, lambda := r.Uniforms(n, -scale, scale), r.Uniforms(m, -1, 1)
		for range 2 { // u and −u meet every bound
			x, gradient, g := slices.Clone(u), make([]float64, n), make([]float64, m)
			p.P.Prox(x, 0.5)
			p.F.Gradient(gradient, x)
			h.add(gradient)
			p.G.AddGradient(gradient, x, lambda)
			p.G.Value(g, x)
			h.add(x, gradient, g, []float64{p.F.Value(x), p.P.Value(x), p.P.MinimizeLinear(gradient), p.P.Stationarity(x, gradient)})
			for j := range u {
				u[j] = -u[j]
			}
		}
	}
	for _, block := range conic.Blocks(p.K) {
		if !isOwn(reflect.TypeOf(block)) {
			fmt.Fprintf(h.exact, "%T %v", block, block)
			fmt.Fprintf(h.rough, "%T %.9v", block, block)
			continue
		}
		for range 8 {
			lambda := r.Normals(block.Dim())
			block.ProjectDual(lambda)
			h.add(append(lambda, block.NormalDistance(r.Normals(block.Dim()), lambda)))
		}
	}
	h.rough.add(instance.X)
	h.rough.add(instance.Lambda)
	if instance.Optimum == nil && instance.Measures == nil {
		return identity{Content: h.rough.name(), Exact: fmt.Sprintf("%x", h.exact.Sum(nil)[:12])}
	}
	if instance.Optimum != nil {
		h.rough.add([]float64{*instance.Optimum})
	}
	for _, measure := range instance.Measures {
		fmt.Fprint(h.rough, measure.Name, measure.Higher)
		h.rough.add(probe(instance, measure))
	}
	return identity{Content: h.rough.name()}
}

// probe evaluates a measure at all distances from zero, and at some from the planted point,
// so that it meets any threshold that the measure has.
func probe(instance generators.Instance, measure generators.Measure) (values []float64) {
	m, n := instance.Problem.G.Dims()
	r := random.New(2)
	for i := 0; i < 20 && measure.Of != nil; i++ {
		x, power := r.Uniforms(n, -1, 1), i-9
		planted := power > 2 && len(instance.X) == n
		if power > 2 {
			power = 2 - power
		}
		for j := range x {
			if x[j] *= math.Pow10(power); planted {
				x[j] += instance.X[j]
			}
		}
		values = append(values, measure.Of(x, r.Uniforms(m, 0, 1)))
	}
	return values
}

func isOwn(part reflect.Type) bool {
	return part.PkgPath() != reflect.TypeFor[conic.Problem]().PkgPath()
}

func hasOwnParts(p *conic.Problem) bool {
	parts := []reflect.Type{reflect.TypeOf(p.F), reflect.TypeOf(p.P), reflect.TypeOf(p.G)}
	for _, block := range conic.Blocks(p.K) {
		parts = append(parts, reflect.TypeOf(block))
	}
	return slices.ContainsFunc(parts, isOwn)
}

// HasOwnParts reports whether f, P, g or a cone of the run's instance is the user's code.
func (r Run) HasOwnParts() bool { return r.Case.Family.Own && r.Case.identified(r.Seed).OwnParts }

type digest struct {
	exact hash.Hash
	rough *sketch
}

func (d digest) add(vectors ...[]float64) {
	for _, values := range vectors {
		bytes := make([]byte, 0, 8*len(values))
		for _, v := range values {
			if math.IsNaN(v) {
				v = math.NaN() // its sign differs among CPUs
			}
			bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(v))
		}
		d.exact.Write(bytes)
		d.rough.add(values)
	}
}
