package kernel

import (
	"iter"
	"slices"
)

// FewestToShare is the number of products from which one wide pass costs less than a
// pass for each.
const FewestToShare = 4

// WorthSharing reports whether a [Lockstep] saves more on the matrix than it spends on
// bringing the vectors together.
func (a *Matrix) WorthSharing() bool {
	const switchCost = 1000 // of coroutines, in entries
	return len(a.csr.Value) >= 2*(a.csr.Rows+a.csr.Columns)+switchCost
}

// Lockstep makes that many calls of work, and returns once all have ended. Through their
// teams they share their products with a, with the bits that each would get alone.
//
// The calls are coroutines of this goroutine. One that asks for a product is suspended
// until the others have asked too, and one pass serves [WideLanes] of them. So work must
// not wait for another of the calls, nor keep a thread locked across a product. It should
// recover from panics, since one would go to the caller and abandon the other calls.
func Lockstep(a *Matrix, calls int, work func(*Team)) {
	l := &lockstep{wide: newWideMatrix(a)}
	for range calls {
		s := &seat{lockstep: l}
		s.resume, _ = iter.Pull(func(suspend func(struct{}) bool) {
			s.suspend = suspend
			work(&Team{seat: s})
		})
		s.resume()
	}
	served, requests := make([]*seat, 0, WideLanes), make([]request, 0, WideLanes)
	for len(l.forward)+len(l.transposed) > 0 {
		// Runs alternate between A and Aᵀ, so serving the longer queue brings them into step.
		queue, transposed := &l.forward, len(l.transposed) >= len(l.forward)
		if transposed {
			queue = &l.transposed
		}
		served, requests = append(served[:0], (*queue)[:min(len(*queue), WideLanes)]...), requests[:0]
		*queue = slices.Delete(*queue, 0, len(served))
		for _, s := range served {
			requests = append(requests, s.request)
		}
		l.wide.serve(requests, transposed)
		for _, s := range served {
			s.resume()
		}
	}
}

type lockstep struct {
	wide *wideMatrix
	// The seats that wait for a product with A and with Aᵀ, in order of arrival.
	forward, transposed []*seat
}

// A seat is one coroutine of a lockstep.
type seat struct {
	lockstep *lockstep
	resume   func() (struct{}, bool)
	suspend  func(struct{}) bool
	request
}

// A request asks for dst += α·A·x, or for dst += Aᵀ·x with α = 1.
type request struct {
	dst, x []float64
	alpha  float64
}

// shares reports whether the team's products with a go through a lockstep.
func (t *Team) shares(a *Matrix) bool {
	return t != nil && t.seat != nil && t.seat.lockstep.wide.Matrix == a
}

func (s *seat) addMul(dst []float64, alpha float64, x []float64) {
	s.await(&s.lockstep.forward, request{dst, x, alpha})
}

func (s *seat) addMulTrans(dst, w []float64) { s.await(&s.lockstep.transposed, request{dst, w, 1}) }

func (s *seat) await(queue *[]*seat, r request) {
	s.request, *queue = r, append(*queue, s)
	s.suspend(struct{}{})
}
