package inner

import "ialbench/internal/numeric/kernel"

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
		defer func(products int, team *kernel.Team) { s.products, s.team = products, team }(s.products, s.team)
		s.team, x = nil, make([]float64, s.n)
		finish(x)
		lambda, _ = s.Multiplier(x) // the size is right
		return x, lambda
	}
	return func(iterations int) { s.watcher(iterations, pair) }
}

// storeX writes xᵏ.
func (s *Subproblem) storeX(x []float64) {
	kernel.Store(x, s.x())
	s.problem.P.Prox(x, 0) // rounding may have left dom P
}
