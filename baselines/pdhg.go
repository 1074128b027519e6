package baselines

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ialbench/algorithms/outer"
	"ialbench/conic"
	"ialbench/internal/counting"
	"ialbench/internal/numeric/kernel"
	"ialbench/internal/projector"
	"ialbench/internal/scaling"
)

// PDHG is the restarted, reflected Halpern form of the primal-dual hybrid gradient
// method, after Lu and Yang (arXiv:2407.16144) and cuPDLPx (arXiv:2507.14051):
//
//	x̄ = prox_{τP}(x − τ(c + Aᵀλ)),  λ̄ = Π_{K*}(λ + σ(A(2x̄ − x) − b)),
//	z ← (k+1)/(k+2)·(2z̄ − z) + z⁰/(k+2),  for z = (x, λ).
//
// The steps τ and σ are diagonal. It covers a linear f with affine conic
// constraints. An outer iteration runs from one restart to the next.
type PDHG struct {
	Scaling string `param:"scaling" choices:"equilibrate,none" doc:"diagonal steps from the sizes of A's rows and columns"`
}

// A restart follows when the fixed-point error has fallen to sufficientDecay of its
// first value; or to necessaryDecay, and has begun to rise; or when the run since
// the last restart has become longestShare of all iterations.
const (
	sufficientDecay = 0.2
	necessaryDecay  = 0.8
	longestShare    = 0.36
)

// Solve implements [conic.Method].
func (m PDHG) Solve(ctx context.Context, p *conic.Problem, s conic.Settings) (conic.Result, error) {
	if err := outer.Resolve(&m); err != nil {
		return conic.Result{}, err
	}
	return outer.Do(ctx, p, s, func(ctx context.Context, run *outer.Run) (conic.Stop, error) {
		run.RefuteWhenStuck()
		p, meter := counting.Open(p)
		f, linear := p.F.(conic.Linear)
		g, affine := p.G.(conic.Affine)
		if !linear || !affine {
			return 0, fmt.Errorf("%w: PDHG needs a linear objective and affine constraints", conic.ErrUnsupported)
		}
		h := &halpern{Run: run, meter: meter, Scaling: scaling.Identity(p), a: (*kernel.Matrix)(g.A), b: g.B, c: f.C, team: kernel.TeamOf(ctx)}
		h.cone = projector.New(counting.Bare(run.Problem).K)
		if m.Scaling != "none" {
			h.Scaling = scaling.Equilibrate(ctx, p)
		}
		h.prepare(ctx)
		for {
			if stop, over, err := h.epoch(ctx); over || err != nil {
				return stop, err
			}
		}
	})
}

// halpern is a run of PDHG. The run's Result holds z̄.
type halpern struct {
	*outer.Run
	scaling.Scaling
	a    *kernel.Matrix
	b, c []float64
	team *kernel.Team
	cone *projector.Projector
	// meter is charged for the products and projections, and for ∇f as each step reads c.
	meter counting.Meter

	step, omega        float64   // τ = step/ω·C² and σ = step·ω·R²
	x, lambda          []float64 // z
	x0, lambda0        []float64 // the anchor z⁰
	reflected, columns []float64 // 2x̄ − x, and working memory of that size
	rows               []float64
}

func (h *halpern) prepare(ctx context.Context) {
	m, n := len(h.b), len(h.c)
	h.x, h.x0, h.reflected, h.columns = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	h.lambda, h.lambda0, h.rows = make([]float64, m), make([]float64, m), make([]float64, m)
	h.Products += 2 * h.Sweeps
	h.meter.ChargePasses(h.Sweeps)
	h.omega = h.Weight(h.c, h.b)

	roots := slices.Clone(h.Column)
	for j := range roots {
		roots[j] = math.Sqrt(roots[j])
	}
	squaredNorm := kernel.BoundEigenvalue(n, 0.03, func(dst, v []float64) {
		clear(dst)
		if ctx.Err() != nil {
			return
		}
		clear(h.rows)
		multiply(h.columns, v, roots)
		h.a.AddMul(h.team, h.rows, 1, h.columns)
		multiply(h.rows, h.rows, h.Row)
		h.a.AddMulTrans(h.team, dst, h.rows)
		multiply(dst, dst, roots)
		h.Products += 2
		h.meter.ChargePasses(1)
	})
	if h.step = 1; squaredNorm > 0 {
		h.step = 1 / math.Sqrt(squaredNorm)
	}
}

func multiply(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// epoch iterates from z⁰ = z̄ until the next restart.
func (h *halpern) epoch(ctx context.Context) (stop conic.Stop, over bool, err error) {
	xBar, lambdaBar := h.Result.X, h.Result.Lambda
	for _, pair := range [][2][]float64{{h.x, xBar}, {h.x0, xBar}, {h.lambda, lambdaBar}, {h.lambda0, lambdaBar}} {
		copy(pair[0], pair[1])
	}
	var first, previous float64
	// Checks cost a pass, so they thin out as the run grows.
	interval := min(16+h.Result.Iterations/32, 64)
	for k := 0; ; k++ {
		h.apply()
		stop, cut := h.Exhausted(ctx)
		if k == 0 {
			first, previous = h.fixedPointError(), math.Inf(1)
		}
		if cut || (k+1)%interval == 0 {
			residuals, err := h.Measure(xBar, lambdaBar)
			if err != nil {
				return 0, true, err
			}
			if residuals.Within(h.Settings.Epsilon) {
				stop, cut = conic.StopConverged, true
			}
			current := h.fixedPointError()
			if cut || current <= sufficientDecay*first || current <= necessaryDecay*first && current > previous ||
				float64(k+1) >= longestShare*float64(h.Result.Iterations) {
				h.Observe(0, 0, residuals)
				if cut {
					return stop, true, nil
				}
				stop, over := h.restart(residuals)
				return stop, over, nil
			}
			previous = current
		}
		w := float64(k+1) / float64(k+2)
		kernel.Store(h.x, kernel.Mix{A: w, X: h.reflected, B: 1 - w, Y: h.x0})
		kernel.Store(h.lambda, kernel.Mix{A: 2, X: lambdaBar, B: -1, Y: h.lambda})
		kernel.Store(h.lambda, kernel.Mix{A: w, X: h.lambda, B: 1 - w, Y: h.lambda0})
	}
}

// restart looks for a certificate, and rebalances the steps.
func (h *halpern) restart(r conic.Residuals) (stop conic.Stop, over bool) {
	if stop, proved := h.Certify(h.x0, h.lambda0); proved {
		return stop, true
	}
	if stop, proved := h.Certify(h.x, h.lambda); proved {
		return stop, true
	}
	primal, dual := h.Distances(h.Result.X, h.x0, h.Result.Lambda, h.lambda0)
	omega := scaling.Reweigh(h.omega, primal, dual, 0.5)
	// A small ω lets x drift along a face of solutions, which lowers ω further. So ω
	// is held, or raised, while stationarity is far ahead of the other residuals.
	switch {
	case r.Dual == 0:
	case r.Primal > 100*r.Dual:
		omega = max(omega, 4*h.omega)
	case max(r.Primal, r.Gap) > 10*r.Dual:
		omega = max(omega, h.omega)
	}
	h.omega = omega
	return conic.StopStalled, kernel.Indistinguishable(h.Result.X, h.x0) && kernel.Indistinguishable(h.Result.Lambda, h.lambda0)
}

// apply is one step of PDHG, from z to z̄.
func (h *halpern) apply() {
	xBar, lambdaBar := h.Result.X, h.Result.Lambda
	tau, sigma := h.step/h.omega, h.step*h.omega

	copy(h.columns, h.c)
	h.a.AddMulTrans(h.team, h.columns, h.lambda)
	kernel.ScaledStep(xBar, h.x, -tau, h.Column, h.columns)
	h.Problem.P.Prox(xBar, tau*h.Column[0])
	kernel.Store(h.reflected, kernel.Mix{A: 2, X: xBar, B: -1, Y: h.x})

	copy(h.rows, h.b)
	h.a.AddMul(h.team, h.rows, -1, h.reflected)
	kernel.ScaledStep(lambdaBar, h.lambda, -sigma, h.Row, h.rows)
	h.cone.ProjectDual(lambdaBar)

	h.Products += 2
	h.meter.ChargePasses(1)
	h.meter.Charge(counting.Gradient)
	h.meter.Charge(counting.Projection)
	h.Result.Iterations++
}

// fixedPointError returns ‖z − z̄‖ in the norm in which PDHG is nonexpansive.
func (h *halpern) fixedPointError() float64 {
	primal, dual := h.Distances(h.Result.X, h.x, h.Result.Lambda, h.lambda)
	kernel.Store(h.columns, kernel.Mix{A: 1, X: h.Result.X, B: -1, Y: h.x})
	clear(h.rows)
	h.a.AddMul(h.team, h.rows, 1, h.columns)
	h.Products++
	h.meter.Charge(counting.Constraint)
	coupling := 0.0
	for i, image := range h.rows {
		coupling += float64(image * (h.Result.Lambda[i] - h.lambda[i]))
	}
	return math.Sqrt(max(0, (float64(h.omega*primal*primal)+dual*dual/h.omega)/h.step-float64(2*coupling)))
}
