package plan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

// Streams that follow from a run's seeds, and are no instance's.
const (
	methodStream uint64 = 0x6d657468 << 32
	startStream  uint64 = 0x73746172 << 32
)

// Settings returns what the run's method is asked for, on the instance p. Every method on an
// instance gets the same seed and the same start.
func (r Run) Settings(p *conic.Problem) (s conic.Settings, err error) {
	s = r.Target.Settings()
	const seeds = 1 << 31 // what every language's generator takes
	own := uint64(random.New(methodStream^r.Seed).Index(seeds)) + uint64(r.Target.MethodSeed)
	s.Seed = own % seeds
	m, n := p.G.Dims()
	source := random.New(startStream ^ s.Seed)
	if s.X0, err = start("x0", r.Target.X0, n, source); err != nil {
		return s, err
	}
	s.Lambda0, err = start("lambda0", r.Target.Lambda0, m, source)
	return s, err
}

// start returns the vector that a key describes: "random", a number for every entry, or the
// entries themselves. It is nil for zero.
func start(key, text string, size int, source random.Source) ([]float64, error) {
	switch text {
	case "":
		return nil, nil
	case "random":
		return source.Normals(size), nil
	}
	var v []float64
	for word := range strings.FieldsSeq(strings.Trim(text, "[]")) {
		entry, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", key, err)
		}
		v = append(v, entry)
	}
	if !strings.HasPrefix(text, "[") {
		return slices.Repeat(v, size), nil
	}
	if len(v) != size {
		return nil, fmt.Errorf("%s has %d entries, but the problem needs %d", key, len(v), size)
	}
	return v, nil
}
