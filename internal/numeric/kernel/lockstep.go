package kernel

import (
	"iter"
	"slices"
)

// FewestToShare is the number of products from which one wide pass costs less than a
// pass for each.
const FewestToShare = 3

// A Lockstep lets runs on one matrix share its products, with the bits that each would
// get alone. The runs are coroutines of one goroutine: a run that asks for a product
// is suspended until the others have asked too, and one pass serves [WideLanes] of them.
// The zero value is ready for use.
type Lockstep struct {
	wide *wideMatrix
	// The runs that wait for a product with A and with Aᵀ, in order of arrival.
	forward, transposed []*Seat
}

// A Seat is one coroutine of a lockstep.
type Seat struct {
	lockstep *Lockstep
	resume   func() (struct{}, bool)
	suspend  func(struct{}) bool
	request
}

// A request asks for dst += α·A·x, or for dst += Aᵀ·x with α = 1.
type request struct {
	dst, x []float64
	alpha  float64
}

// Run calls work on the given number of seats, and returns once every call has. A panic
// in one of them goes to the caller and abandons the others, so work should recover.
// It must not lock or unlock the goroutine's thread across a product.
func (l *Lockstep) Run(seats int, work func(*Seat)) {
	for range seats {
		seat := &Seat{lockstep: l}
		seat.resume, _ = iter.Pull(func(suspend func(struct{}) bool) {
			seat.suspend = suspend
			work(seat)
		})
		seat.resume()
	}
	served, requests := make([]*Seat, 0, WideLanes), make([]request, 0, WideLanes)
	for len(l.forward)+len(l.transposed) > 0 {
		// Runs alternate between A and Aᵀ, so serving the longer queue brings them into step.
		queue, transposed := &l.forward, len(l.transposed) >= len(l.forward)
		if transposed {
			queue = &l.transposed
		}
		served, requests = append(served[:0], (*queue)[:min(len(*queue), WideLanes)]...), requests[:0]
		*queue = slices.Delete(*queue, 0, len(served))
		for _, seat := range served {
			requests = append(requests, seat.request)
		}
		l.wide.serve(requests, transposed)
		for _, seat := range served {
			seat.resume()
		}
	}
}

// Team returns the team through which the seat's run shares its products with a. It is
// nil if the other runs are on another matrix, or if a is so small or so sparse that
// bringing the vectors together would cost what it saves.
func (s *Seat) Team(a *Matrix) *Team {
	const switchCost = 1000 // of coroutines, in entries
	l := s.lockstep
	if len(a.csr.Value) < 2*(a.csr.Rows+a.csr.Columns)+switchCost {
		return nil
	}
	if l.wide == nil {
		l.wide = newWideMatrix(a)
	}
	if l.wide.Matrix != a {
		return nil
	}
	return &Team{seat: s}
}

// shares reports whether the team's products with a go through a lockstep.
func (t *Team) shares(a *Matrix) bool {
	return t != nil && t.seat != nil && t.seat.lockstep.wide.Matrix == a
}

func (s *Seat) addMul(dst []float64, alpha float64, x []float64) {
	s.await(&s.lockstep.forward, request{dst, x, alpha})
}

func (s *Seat) addMulTrans(dst, w []float64) { s.await(&s.lockstep.transposed, request{dst, w, 1}) }

func (s *Seat) await(queue *[]*Seat, r request) {
	s.request, *queue = r, append(*queue, s)
	s.suspend(struct{}{})
}
