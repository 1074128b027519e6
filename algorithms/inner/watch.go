package inner

import (
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// Watch has the inner methods call watcher after each iteration but the last. pair
// returns the x that the method would return there, and Π_{K*}(λ + ρg(x)). Calling it
// changes no iterate and no count.
func (s *Subproblem) Watch(watcher func(iterations int, pair func() (x, lambda []float64))) {
	s.watcher = watcher
}

// show returns what a method calls after an iteration, given how it ends: finish
// writes the point that it returns.
func (s *Subproblem) show(finish func(x []float64)) func(iterations int) {
	if s.watcher == nil {
		return func(int) {}
	}
	pair := func() (x, lambda []float64) {
		products, meter, team := s.products, s.meter, s.team
		defer func() { s.products, s.meter, s.team = products, meter, team }()
		s.meter, s.team, x = counting.Meter{}, nil, make([]float64, s.n)
		finish(x)
		lambda, _ = s.Multiplier(x) // the size is right
		return x, lambda
	}
	return func(iterations int) { s.watcher(iterations, pair) }
}

// storeX writes xᵏ.
func (s *Subproblem) storeX(x []float64) {
	kernel.Store(x, s.x())
	s.meter.Charge(counting.Prox)
	s.problem.P.Prox(x, 0) // rounding may have left dom P
}
