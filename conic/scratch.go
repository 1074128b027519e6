package conic

import "sync"

// A scratch is working memory for a function that must be safe for concurrent
// use and must not allocate.
type scratch struct{ floats []float64 }

var scratchPool sync.Pool

// borrow returns n floats with arbitrary contents, until release.
func borrow(n int) *scratch {
	s, ok := scratchPool.Get().(*scratch)
	if !ok {
		s = &scratch{}
	}
	if cap(s.floats) < n {
		s.floats = make([]float64, n)
	}
	s.floats = s.floats[:n]
	return s
}

func (s *scratch) release() { scratchPool.Put(s) }
