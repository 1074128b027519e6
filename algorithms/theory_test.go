package algorithms_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/testkit"
)

// known is an instance with the quantities that the theorems are stated in. The
// planted pair stands for the nearest optimal one; the proofs hold for any.
type known struct {
	generators.Instance
	optimum, DX, DLambda, D float64
}

func eachKnown(t *testing.T, check func(k known, epsilon float64)) {
	for _, family := range []generators.Family{
		generators.QP{N: 30, M: 8, Density: 0.3}, generators.SOCP{N: 20, Cones: 4},
		generators.BasisPursuit{N: 30, M: 12, Support: 3}, generators.QCQP{N: 8, M: 2},
	} {
		k := known{Instance: testkit.Generate(t, family, 2)}
		k.optimum = k.Problem.F.Value(k.X) + k.Problem.P.Value(k.X)
		k.DX, _ = k.Problem.P.Extent()
		k.DLambda = floats.Norm(k.Lambda, 2)
		k.D = floats.Norm(k.X, 2) + k.DLambda
		for _, epsilon := range []float64{1e-1, 1e-2, 1e-3} {
			check(k, epsilon)
		}
	}
}

// checkValues tests the feasibility and objective bounds of Theorems 3 and 6.
func (k known) checkValues(t *testing.T, result conic.Result, epsilon, above float64) {
	t.Helper()
	p, violation := k.Problem, make([]float64, len(k.Lambda))
	p.G.Value(violation, result.X)
	p.K.ProjectDual(violation)
	if excess := p.F.Value(result.X) + p.P.Value(result.X) - k.optimum; floats.Norm(violation, 2) > epsilon || excess < -k.DLambda*epsilon || excess > above*epsilon {
		t.Errorf("ε = %g: F − F* = %g is outside [%g, %g], or x is infeasible", epsilon, excess, -k.DLambda*epsilon, above*epsilon)
	}
	f, linear := p.F.(conic.Linear)
	g, affine := p.G.(conic.Affine)
	if linear && affine { // then the dual function has a closed form
		slope := append([]float64(nil), f.C...)
		g.A.AddMulTrans(slope, result.Lambda)
		if shortfall := k.optimum - (p.P.MinimizeLinear(slope) - floats.Dot(result.Lambda, g.B)); shortfall < -1e-10 || shortfall > (k.DLambda+above)*epsilon {
			t.Errorf("ε = %g: F* − d(λ) = %g", epsilon, shortfall)
		}
	}
}

func TestTheorems1To3(t *testing.T) {
	const rho0, eta0 = 1, 1
	eachKnown(t, func(k known, epsilon float64) {
		result, _ := testkit.Solve(t, algorithms.Algorithm1{Rho0: rho0, Eta0: eta0}, k.Problem, conic.Settings{Epsilon: epsilon}, conic.Solved)
		N, schedule := 0, algorithms.Polynomial(rho0, eta0, epsilon)
		for ; ; N++ {
			sum := k.DLambda
			for i := range 2*N + 1 {
				rho, eta := schedule(i)
				sum += 2 * math.Sqrt(2*rho*eta)
			}
			if rho, eta := schedule(N); sum/(rho*math.Sqrt(float64(N+1))) <= epsilon/2 && eta/rho <= epsilon*epsilon/128 {
				break
			}
		}
		if result.OuterIterations > 2*N+1 {
			t.Errorf("ε = %g: %d outer iterations, above %d", epsilon, result.OuterIterations, 2*N+1)
		}
		got, err := algorithms.Algorithm1{Rho0: rho0, Eta0: eta0}.Bounds(k.Problem, conic.Settings{Epsilon: epsilon}, k.X, k.Lambda)
		if err != nil || got.OuterIterations != float64(2*N+1) {
			t.Errorf("ε = %g: Bounds gives %+v, want %d (%v)", epsilon, got, 2*N+1, err)
		}
		k.checkValues(t, result, epsilon, k.DX+84*rho0*max(k.DLambda, 1)+k.DLambda)
	})
}

func TestTheorems4To6(t *testing.T) {
	const rho0, eta0, alpha, beta, gamma = 1, 0.5, 1.5, 0.6, 1.5 * 0.6
	eachKnown(t, func(k known, epsilon float64) {
		method := algorithms.Algorithm2{Rho0: rho0, Eta0: eta0, Alpha: alpha, Beta: beta}
		result, _ := testkit.Solve(t, method, k.Problem, conic.Settings{Epsilon: epsilon}, conic.Solved)
		N, schedule := 0, algorithms.Geometric(rho0, eta0, alpha, beta)
		for sum := k.D; ; N++ {
			rho, eta := schedule(N)
			if sum += rho * eta; sum/rho <= epsilon/2 && eta <= epsilon/2 {
				break
			}
		}
		_, radius := k.Problem.P.Extent()
		c := k.Problem.G.Constants(radius)
		C := (c.Smoothness*c.Bound+c.Lipschitz*c.Lipschitz)*rho0 + k.Problem.F.Smoothness() + c.Smoothness*(k.DLambda+k.D+rho0*eta0/(1-gamma)) + 1
		reach := 2 * (max(k.D, 1) + rho0*eta0) / ((1 - gamma) * epsilon)
		T := math.Ceil(8*alpha*alpha*math.Sqrt(C*rho0)/(alpha-1)*math.Log(2*alpha*C*max(k.DX, 1)/(eta0*beta))) *
			max(1, math.Ceil(reach*math.Log(alpha*reach)/math.Log(alpha)))
		if result.OuterIterations > N+1 || float64(result.Iterations) > T {
			t.Errorf("ε = %g: %d outer and %d inner iterations, above %d or %g", epsilon, result.OuterIterations, result.Iterations, N+1, T)
		}
		got, err := method.Bounds(k.Problem, conic.Settings{Epsilon: epsilon}, k.X, k.Lambda)
		if err != nil || got.OuterIterations != float64(N+1) || math.Abs(got.Iterations/T-1) > 1e-6 {
			t.Errorf("ε = %g: Bounds gives %+v, want %d and %g (%v)", epsilon, got, N+1, T, err)
		}
		k.checkValues(t, result, epsilon, k.DX+k.DLambda+k.D+rho0*eta0/(1-gamma))
	})
}

func TestSchedulesAreThePapers(t *testing.T) {
	rho1, eta1 := algorithms.Polynomial(100, 1, 0.01)(3)
	rho2, eta2 := algorithms.Geometric(100, 0.1, 1.1, 0.8)(2)
	if got, want := []float64{rho1, eta1, rho2, eta2}, []float64{800, 0.1 / 32, 121, 0.064}; !floats.EqualApprox(got, want, 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPostprocessingIsReached(t *testing.T) {
	const epsilon = 0.01
	p := testkit.Generate(t, generators.LP{N: 60, M: 20, Density: 0.2, Scale: "rows"}, 1).Problem
	result, trace := testkit.Trace(t, algorithms.Algorithm1{Rho0: 1e4}, p, epsilon)
	before, last, norm := trace[len(trace)-2], trace[len(trace)-1], p.G.(conic.Affine).A.Norm()
	if want := epsilon * epsilon / (8 * last.Rho * norm * norm); last.Rho != before.Rho || math.Abs(last.Eta/want-1) > 1e-12 || before.Residuals.Within(epsilon) {
		t.Errorf("the run ended with %+v, %+v; want η̃ = %g at the same ρ", before, last, want)
	}
	if result.PostprocessingIterations != last.Inner {
		t.Errorf("post-processing is put at %d iterations, want %d", result.PostprocessingIterations, last.Inner)
	}
	inner := 0
	for _, step := range trace {
		inner += step.Inner
	}
	if inner != result.Iterations || len(trace) != result.OuterIterations {
		t.Errorf("the observer saw %d and %d iterations of %+v", len(trace), inner, result)
	}
}
