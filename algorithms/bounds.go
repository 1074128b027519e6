package algorithms

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms/outer"
	"ialbench/conic"
)

// Bounds are the most iterations that the paper's theorems allow a run. They hold only
// if its result has nothing in OutsideTheory and no capped subproblem.
type Bounds struct {
	// Theorems names their source, as "4 and 5".
	Theorems string
	// OuterIterations and Iterations are zero where a theorem gives no number.
	OuterIterations, Iterations float64
}

// mostOuter ends the search for the least N that a theorem accepts.
const mostOuter = 1_000_000

var errNoBound = fmt.Errorf("the theorem accepts no N up to %d", mostOuter)

// Bounds returns that of Theorem 1(iii), given an optimal pair. The proof holds for any
// such pair, and the nearest gives the least bound. Theorem 2 states only an order.
func (a Algorithm1) Bounds(p *conic.Problem, s conic.Settings, x, lambda []float64) (Bounds, error) {
	_, DLambda, err := distances(p, s, x, lambda)
	if err = errors.Join(err, outer.Resolve(&a)); err != nil {
		return Bounds{}, err
	}
	epsilon, schedule, sum := s.Epsilon, a.schedule(&outer.Run{Settings: s}), DLambda
	for N := range mostOuter {
		for k := max(0, 2*N-1); k <= 2*N; k++ {
			rho, eta := schedule(k)
			sum += 2 * math.Sqrt(2*rho*eta)
		}
		if rho, eta := schedule(N); sum/(rho*math.Sqrt(float64(N+1))) <= epsilon/2 && eta/rho <= epsilon*epsilon/128 {
			return Bounds{Theorems: "1", OuterIterations: float64(2*N + 1)}, nil
		}
	}
	return Bounds{}, errNoBound
}

// Bounds returns those of Theorems 4(iii) and 5, given an optimal pair. The proofs hold
// for any such pair, and the nearest gives the least bounds.
func (a Algorithm2) Bounds(p *conic.Problem, s conic.Settings, x, lambda []float64) (Bounds, error) {
	toX, DLambda, err := distances(p, s, x, lambda)
	if err = errors.Join(err, outer.Resolve(&a)); err != nil {
		return Bounds{}, err
	}
	run := &outer.Run{Settings: s}
	epsilon, schedule, D := s.Epsilon, a.schedule(run), toX+DLambda
	for N, sum := 0, D; N < mostOuter; N++ {
		rho, eta := schedule(N)
		if sum += rho * eta; !(sum/rho <= epsilon/2 && eta <= epsilon/2) {
			continue
		}
		if a.Schedule != nil || run.Result.OutsideTheory != nil {
			return Bounds{Theorems: "4", OuterIterations: float64(N + 1)}, nil
		}
		return Bounds{"4 and 5", float64(N + 1), a.theorem5(p, epsilon, D, floats.Norm(lambda, 2))}, nil
	}
	return Bounds{}, errNoBound
}

// theorem5 returns 𝒯(ε).
func (a Algorithm2) theorem5(p *conic.Problem, epsilon, D, multiplier float64) float64 {
	rho0, eta0, alpha, beta, gamma := a.Rho0, a.Eta0, a.Alpha, a.Beta, a.Alpha*a.Beta
	DX, radius := p.P.Extent()
	g := p.G.Constants(radius)
	C, BHat := g.Lipschitz*g.Lipschitz, p.F.Smoothness()+g.Smoothness*(multiplier+D)
	if g.Smoothness > 0 {
		C += g.Smoothness * g.Bound
	}
	CHat := C*rho0 + BHat + g.Smoothness*rho0*eta0/(1-gamma) + 1
	reach := 2 * (max(D, 1) + rho0*eta0) / ((1 - gamma) * epsilon)
	return math.Ceil(8*alpha*alpha*math.Sqrt(CHat*rho0)/(alpha-1)*math.Log(2*alpha*CHat*max(DX, 1)/(eta0*beta))) *
		max(1, math.Ceil(reach*math.Log(alpha*reach)/math.Log(alpha)))
}

// distances returns ‖x⁰ − x‖ and ‖λ⁰ − λ‖.
func distances(p *conic.Problem, s conic.Settings, x, lambda []float64) (toX, toLambda float64, err error) {
	start, err := outer.Do(context.Background(), p, s, func(context.Context, *outer.Run) (conic.Stop, error) { return conic.StopConverged, nil })
	if err != nil {
		return 0, 0, err
	}
	if diameter, _ := p.P.Extent(); s.Criterion == conic.Relative || math.IsInf(diameter, 1) {
		return 0, 0, errors.New("the theorems need the absolute criterion and a bounded dom P")
	}
	if len(x) != len(start.X) || len(lambda) != len(start.Lambda) {
		return 0, 0, fmt.Errorf("x and λ have %d and %d entries, but the problem needs %d and %d", len(x), len(lambda), len(start.X), len(start.Lambda))
	}
	return floats.Distance(x, start.X, 2), floats.Distance(lambda, start.Lambda, 2), nil
}
