// Package inner solves augmented Lagrangian subproblems with the optimal
// first-order methods of the paper's Appendix B, Algorithms 3 and 4.
package inner

import (
	"fmt"
	"math"

	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
)

// Subproblem is the minimisation of Ψ = φ + P, where
//
//	φ(x) = f(x) + dist²(λ + ρg(x), −K)/(2ρ) + (μ/2)‖x − center‖².
//
// It holds the working memory of one run, and is not safe for concurrent use.
type Subproblem struct {
	problem   *conic.Problem
	n, m      int
	constants conic.Constants
	team      *kernel.Team
	products  int
	meter     counting.Meter
	watcher   func(iterations int, pair func() (x, lambda []float64))

	// What is known about the problem's parts; nil or false in general.
	a              *kernel.Matrix // g(x) = Ax − b
	b              []float64
	linear         *conic.Linear
	bounds         *kernel.Bounds
	affineGradient bool // ∇φ is affine in x

	lambda, center []float64
	rho, mu        float64
	shift          []float64 // λ − ρb
	tilt           []float64 // c − μ·center

	iterates
	y, gradient, trial, u []float64 // working vectors of size n
	w                     []float64 // Π_{K*}(λ + ρg(y))
}

// NewSubproblem prepares the subproblems of p. [Subproblem.Set] chooses one. The
// error wraps [conic.ErrUnsupported] if p's Lipschitz constants are not finite.
func NewSubproblem(p *conic.Problem) (*Subproblem, error) {
	p, meter := counting.Open(p)
	if err := p.Validate(); err != nil {
		return nil, err
	}
	m, n := p.G.Dims()
	_, radius := p.P.Extent()
	s := &Subproblem{
		problem: p, meter: meter, n: n, m: m, constants: p.G.Constants(radius), rho: 1,
		lambda: make([]float64, m), shift: make([]float64, m), w: make([]float64, m),
		center: make([]float64, n), tilt: make([]float64, n), y: make([]float64, n),
		gradient: make([]float64, n), trial: make([]float64, n), u: make([]float64, n),
	}
	if s.constants.Smoothness == 0 {
		s.constants.Bound = 0 // unused, and infinite on an unbounded domain
	}
	if L := s.Smoothness(); !(L >= 0 && L < math.Inf(1)) {
		return nil, fmt.Errorf("%w: the method needs finite Lipschitz constants of ∇f, g and ∇g", conic.ErrUnsupported)
	}
	s.recognise()
	s.allocate()
	return s, s.Set(s.lambda, 1, 0, nil)
}

// recognise looks for the structure that makes an iteration cheaper.
func (s *Subproblem) recognise() {
	if f, ok := s.problem.F.(conic.Linear); ok {
		s.linear = &f
	}
	if box, ok := s.problem.P.(conic.Box); ok {
		s.bounds = kernel.NewBounds(box.Lower, box.Upper)
	}
	g, ok := s.problem.G.(conic.Affine)
	if !ok {
		return
	}
	s.a, s.b = (*kernel.Matrix)(g.A), g.B
	_, quadratic := s.problem.F.(conic.Quadratic)
	s.affineGradient = (quadratic || s.linear != nil) && conic.IsZero(s.problem.K)
}

// Set chooses the subproblem, and copies λ and center. center may be nil if μ = 0.
func (s *Subproblem) Set(lambda []float64, rho, mu float64, center []float64) error {
	if len(lambda) != s.m || mu != 0 && len(center) != s.n {
		return fmt.Errorf("inner: λ and the center have %d and %d entries, not %d and %d", len(lambda), len(center), s.m, s.n)
	}
	if !(rho > 0 && mu >= 0 && rho+mu < math.Inf(1)) {
		return fmt.Errorf("inner: ρ = %v and μ = %v must be finite, with ρ > 0 and μ ≥ 0", rho, mu)
	}
	s.rho, s.mu = rho, mu
	copy(s.lambda, lambda)
	copy(s.center, center)
	if s.a != nil {
		kernel.Store(s.shift, kernel.Mix{A: 1, X: s.lambda, B: -rho, Y: s.b})
	}
	if s.linear != nil {
		kernel.Store(s.tilt, kernel.Mix{A: 1, X: s.linear.C, B: -mu, Y: s.center})
	}
	return nil
}

// Smoothness returns L_∇φ, by the paper's Lemma 1.
func (s *Subproblem) Smoothness() float64 {
	c := s.constants
	curvature := float64(c.Smoothness * (kernel.Norm(s.lambda) + float64(s.rho*c.Bound)))
	L := s.problem.F.Smoothness() + curvature + float64(s.rho*c.Lipschitz*c.Lipschitz) + s.mu
	if L == 0 {
		return 1 // φ is linear, and any positive constant is valid
	}
	return L
}

// Products returns how many times g or ∇g·λ has been evaluated.
func (s *Subproblem) Products() int { return s.products }

// ProxGradientStep replaces x by prox_{P/L}(x − ∇φ(x)/L).
func (s *Subproblem) ProxGradientStep(x []float64) error {
	if err := s.start(x, false); err != nil {
		return err
	}
	s.proxStep(x, s.x(), s.gradientAt(s.x()), 1/s.Smoothness())
	return nil
}

// Multiplier returns Π_{K*}(λ + ρg(x)) in a new slice.
func (s *Subproblem) Multiplier(x []float64) ([]float64, error) {
	if err := s.checkSize(x); err != nil {
		return nil, err
	}
	multiplier := make([]float64, s.m)
	s.penalise(multiplier, x)
	s.meter.Charge(counting.Projection)
	s.problem.K.ProjectDual(multiplier)
	return multiplier, nil
}

func (s *Subproblem) checkSize(x []float64) error {
	if len(x) != s.n {
		return fmt.Errorf("inner: x has %d entries, not %d", len(x), s.n)
	}
	return nil
}
