package conic_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
	"ialbench/sparse"
)

// A curve is a function of one variable, with its derivative.
type curve struct{ value, slope func(float64) float64 }

// ridge is f(x) = Σᵢ φ(⟨aᵢ, x⟩), as a user would write it.
type ridge struct {
	curve
	a     [][]float64
	spoil func(gradient []float64)
}

func (f ridge) Dim() int          { return len(f.a[0]) }
func (ridge) Smoothness() float64 { return math.Inf(1) }

func (f ridge) Value(x []float64) (sum float64) {
	for _, row := range f.a {
		sum += f.value(floats.Dot(row, x))
	}
	return sum
}

func (f ridge) Gradient(dst, x []float64) {
	clear(dst)
	for _, row := range f.a {
		floats.AddScaled(dst, f.slope(floats.Dot(row, x)), row)
	}
	if f.spoil != nil {
		f.spoil(dst)
	}
}

// rows has a row of g for each objective.
type rows []conic.Objective

func (g rows) Dims() (m, n int) { return len(g), g[0].Dim() }

func (rows) Constants(float64) conic.Constants {
	return conic.Constants{Lipschitz: math.Inf(1), Smoothness: math.Inf(1), Bound: math.Inf(1)}
}

func (g rows) Value(dst, x []float64) {
	for i, f := range g {
		dst[i] = f.Value(x)
	}
}

func (g rows) AddGradient(dst, x, lambda []float64) {
	gradient := make([]float64, len(x))
	for i, f := range g {
		f.Gradient(gradient, x)
		floats.AddScaled(dst, lambda[i], gradient)
	}
}

func sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

var (
	square = curve{func(z float64) float64 { return z * z / 2 }, func(z float64) float64 { return z }}
	huber  = curve{
		func(z float64) float64 { return min(math.Abs(z), 0.3) * (math.Abs(z) - min(math.Abs(z), 0.3)/2) },
		func(z float64) float64 { return max(-0.3, min(z, 0.3)) },
	}
	softplus = curve{func(z float64) float64 { return math.Log(1 + math.Exp(z)) }, sigmoid}
	entropy  = curve{func(z float64) float64 { return z * math.Log(z) }, func(z float64) float64 { return 1 + math.Log(z) }}
)

// correct are convex and rightly differentiated, but each is hard on a difference quotient.
var correct = map[string]curve{
	"square": square, "Huber": huber, "softplus": softplus, "entropy": entropy,
	"squared hinge":    {func(z float64) float64 { return max(z, 0) * max(z, 0) }, func(z float64) float64 { return 2 * max(z, 0) }},
	"power 1.1":        {func(z float64) float64 { return math.Pow(math.Abs(z), 1.1) }, func(z float64) float64 { return math.Copysign(1.1*math.Pow(math.Abs(z), 0.1), z) }},
	"sharp corner":     {func(z float64) float64 { return math.Hypot(z, 1e-9) }, func(z float64) float64 { return z / math.Hypot(z, 1e-9) }},
	"exponential":      {math.Exp, math.Exp},
	"barrier":          {func(z float64) float64 { return -math.Log(z) }, func(z float64) float64 { return -1 / z }},
	"root":             {func(z float64) float64 { return -math.Sqrt(z) }, func(z float64) float64 { return -0.5 / math.Sqrt(z) }},
	"naive log loss":   {func(z float64) float64 { return -math.Log(1 - sigmoid(z)) }, sigmoid},
	"huge constant":    {func(z float64) float64 { return 1e15 + z*z/2 }, square.slope},
	"cancellation":     {func(z float64) float64 { return (z+1e4)*(z+1e4)/2 - 1e4*z - 5e7 }, square.slope},
	"tiny":             {func(z float64) float64 { return 1e-20 * z * z }, func(z float64) float64 { return 2e-20 * z }},
	"huge":             {func(z float64) float64 { return 1e20 * z * z }, func(z float64) float64 { return 2e20 * z }},
	"linear":           {func(z float64) float64 { return 3 * z }, func(float64) float64 { return 3 }},
	"single precision": {func(z float64) float64 { return float64(float32(z * z / 2)) }, func(z float64) float64 { return float64(float32(z)) }},
	"panics below 0":   {func(z float64) float64 { return []float64{z * z / 2}[min(0, int(math.Floor(z)))] }, square.slope},
}

func diagonal(d []float64) (a [][]float64) {
	for j, v := range d {
		a = append(a, make([]float64, len(d)))
		a[j][j] = v
	}
	return a
}

// around completes a problem in n variables from the parts that are given.
func around(t *testing.T, n int, p conic.Problem) *conic.Problem {
	if p.F == nil {
		p.F = conic.Linear{C: make([]float64, n)}
	}
	if p.P == nil {
		p.P = free(n)
	}
	if p.G == nil {
		if p.K == nil {
			p.K = conic.Zero(0)
		}
		a, err := sparse.New(p.K.Dim(), n, nil)
		testkit.Check(t, err)
		p.G = conic.Affine{A: a, B: make([]float64, p.K.Dim())}
	} else if m, _ := p.G.Dims(); p.K == nil {
		p.K = conic.Nonnegative(m)
	}
	testkit.Check(t, p.Validate())
	return &p
}

func TestCorrectDerivativesRaiseNoAlarm(t *testing.T) {
	r := random.New(7)
	for _, name := range slices.Sorted(maps.Keys(correct)) {
		for trial := range trials(4, 40) {
			n := []int{1, 2, 5, 12}[r.Index(4)]
			scales := slices.Repeat([]float64{1}, n)
			for j := range scales[:n*(trial%2)] {
				scales[j] = math.Pow(10, r.Uniform(-6, 6))
			}
			f := ridge{curve: correct[name], a: diagonal(scales)}
			for _, row := range f.a[:n*r.Index(2)] {
				floats.MulTo(row, r.Normals(n), scales)
			}
			for _, domain := range []conic.Regularizer{
				free(n), conic.UniformBox(n, 0, math.Inf(1)), conic.UniformBox(n, 1e6, 1e6+1e3), conic.UniformBox(n, 1e-9, 1e-8),
				conic.Simplex{N: n, Total: 1}, conic.Ball{N: n, Radius: 3},
			} {
				for _, p := range []conic.Problem{{F: f, P: domain}, {G: rows{f, ridge{curve: huber, a: f.a}}, P: domain}} {
					if warnings, err := around(t, n, p).CheckParts(); err != nil || warnings != nil {
						t.Errorf("%s of %v over %v: %v, %v", name, f.a, domain, warnings, err)
					}
				}
			}
		}
	}
}

// These hide the package of a part.
type (
	ownObjective   struct{ conic.Objective }
	ownConstraint  struct{ conic.Constraint }
	ownRegularizer struct{ conic.Regularizer }
)

// entropic is Σ xⱼ log xⱼ on x ≥ 0, whose prox is found by bisection.
type entropic struct{ conic.Box }

func (entropic) Value(x []float64) (sum float64) {
	for _, v := range x {
		sum += v * math.Log(max(v, 1e-300))
	}
	return sum
}

func (entropic) Prox(v []float64, t float64) {
	for j, target := range v {
		low, high := 0.0, max(1, target)
		for high-low > 1e-8 {
			if middle := (low + high) / 2; middle+t*entropy.slope(middle) > target {
				high = middle
			} else {
				low = middle
			}
		}
		v[j] = high
	}
}

func (entropic) MinimizeLinear([]float64) float64 { panic("not needed") }

func (entropic) Stationarity(x, u []float64) (distance float64) {
	for j, v := range x {
		if !(v > 0) {
			return math.Inf(1)
		}
		distance = math.Hypot(distance, u[j]+entropy.slope(v))
	}
	return distance
}

func TestCorrectPartsOfEveryKindRaiseNoAlarm(t *testing.T) {
	const n = 6
	q, a := testkit.Matrix(t, diagonal([]float64{1e-8, 1, 0, 2, 3, 1e8})...), testkit.Matrix(t, random.New(1).Normals(n))
	problems := []conic.Problem{
		{F: ownObjective{conic.Quadratic{Q: q, C: make([]float64, n)}}},
		{F: &ownObjective{conic.Logistic{Features: a, Labels: []float64{1}}}},
		{G: ownConstraint{conic.QuadraticConstraint{Q: []*sparse.Matrix{q}, A: a, B: []float64{1}}}, P: conic.Ball{N: n, Radius: 2}},
		{G: ownConstraint{conic.Affine{A: q, B: make([]float64, n)}}, K: conic.Product{conic.Zero(3), conic.Exponential{}}},
		{P: entropic{conic.UniformBox(n, 0, math.Inf(1))}, F: ridge{curve: entropy, a: diagonal(slices.Repeat([]float64{1}, n))}},
		{P: ownRegularizer{free(n)}, K: ownCone{conic.Product{conic.Zero(2), conic.Nonnegative(30), conic.Semidefinite(5)}}},
	}
	for _, size := range []float64{1e-12, 1e-4, 0.05, 1, 1e4, 1e12} {
		for _, p := range []conic.Regularizer{
			conic.UniformBox(n, -size, size), conic.UniformBox(n, size, math.Inf(1)), conic.L1{Weight: size, Box: conic.UniformBox(n, -1, math.Inf(1))},
			conic.Ball{N: n, Radius: size}, conic.Simplex{N: n, Total: size}, conic.NuclearBall{Rows: 2, Columns: 3, Radius: size},
		} {
			problems = append(problems, conic.Problem{P: ownRegularizer{p}})
		}
	}
	for _, c := range curved {
		problems = append(problems, conic.Problem{K: conic.Product(slices.Repeat([]conic.Cone{ownCone{c.k}}, 20))})
	}
	for _, p := range problems {
		if warnings, err := around(t, n, p).CheckParts(); err != nil || warnings != nil {
			t.Errorf("%+v: %v, %v", p, warnings, err)
		}
	}
}

// spoiltPart is a regulariser or a cone with one function replaced.
type spoiltPart struct {
	conic.Regularizer
	prox         func(v []float64, t float64)
	stationarity func(x, u []float64) float64
	least        func(u []float64) float64
}

func (p spoiltPart) Prox(v []float64, t float64) {
	if p.prox == nil {
		p.prox = p.Regularizer.Prox
	}
	p.prox(v, t)
}

func (p spoiltPart) Stationarity(x, u []float64) float64 {
	if p.stationarity == nil {
		p.stationarity = p.Regularizer.Stationarity
	}
	return p.stationarity(x, u)
}

func (p spoiltPart) MinimizeLinear(u []float64) float64 {
	if p.least == nil {
		p.least = p.Regularizer.MinimizeLinear
	}
	return p.least(u)
}

// asCone takes a regulariser's domain for the dual cone.
type asCone struct{ conic.Regularizer }

func (k asCone) ProjectDual(v []float64) { k.Prox(v, 0) }

func (k asCone) NormalDistance(g, lambda []float64) float64 {
	return k.Stationarity(lambda, scaled(-1, g))
}

type accumulating struct{ conic.Linear }

func (f accumulating) Gradient(dst, _ []float64) { floats.Add(dst, f.C) }

type overwriting struct{ rows }

func (g overwriting) AddGradient(dst, x, lambda []float64) {
	clear(dst)
	g.rows.AddGradient(dst, x, lambda)
}

func TestAFaultyPartIsNamed(t *testing.T) {
	const n = 40
	ones := slices.Repeat([]float64{1}, n)
	identity, uneven := diagonal(ones), diagonal(append([]float64{1e4}, ones[1:]...))
	l1, ball, orthant := conic.L1{Weight: 2, Box: free(n)}, conic.Ball{N: n, Radius: 1}, conic.UniformBox(n, 0, math.Inf(1))
	sound, large := ridge{curve: softplus, a: identity}, ridge{curve: correct["huge"], a: identity}
	for _, c := range []struct {
		conic.Problem
		part, want string
	}{
		{conic.Problem{F: ridge{square, identity, func(g []float64) { clear(g[n/2:]) }}}, "F", "Gradient is not the derivative of its Value, for column 20"},
		{conic.Problem{F: ridge{square, identity, func(g []float64) { clear(g[n/2:]) }}, P: ball}, "F", "Gradient is not the derivative of its Value: "},
		{conic.Problem{F: ridge{softplus, identity, func(g []float64) { floats.Scale(1.001, g) }}}, "F", "Gradient is not"},
		{conic.Problem{F: ridge{square, identity, func(g []float64) { floats.Scale(-1, g) }}}, "F", "Gradient is not"},
		{conic.Problem{F: ridge{square, uneven, func(g []float64) { g[13] *= 2 }}}, "F", "for column 13"},
		{conic.Problem{F: ridge{curve{huber.value, square.slope}, identity, nil}}, "F", "Gradient is not"},
		{conic.Problem{F: ridge{curve{entropy.value, math.Log}, identity, nil}, P: orthant}, "F", "Gradient is not"},
		{conic.Problem{F: ridge{curve{entropy.value, math.Log}, identity, nil}}, "F", "Gradient is not"},
		{conic.Problem{F: ridge{curve{math.Sin, math.Cos}, identity, nil}}, "F", "not convex"},
		{conic.Problem{F: accumulating{conic.Linear{C: ones}}}, "F", "depends on what dst held"},
		{conic.Problem{G: rows{large, sound, ridge{square, identity, func(g []float64) { g[7] = 0 }}}}, "G", "in row 2, for column 7"},
		{conic.Problem{G: overwriting{rows{sound}}}, "G", "must add to dst"},
		{conic.Problem{G: rows{sound}, K: conic.Zero(1)}, "G", "not convex with respect to K"},
		{conic.Problem{P: spoiltPart{Regularizer: l1, prox: func(v []float64, t float64) { l1.Prox(v, t/2) }}}, "P", "Prox does not minimise"},
		{conic.Problem{P: spoiltPart{Regularizer: l1, prox: func(v []float64, t float64) { l1.Prox(v, 1.2*t) }}}, "P", "Prox"},
		{conic.Problem{P: spoiltPart{Regularizer: l1, prox: func(v []float64, _ float64) { l1.Prox(v, 0.1) }}}, "P", "Prox"},
		{conic.Problem{P: spoiltPart{Regularizer: l1, prox: func(v []float64, t float64) { v[0] /= t }}}, "P", "Prox is not finite for t = 0"},
		{conic.Problem{P: spoiltPart{Regularizer: ball, prox: func(v []float64, _ float64) { floats.Scale(1/max(1, floats.Norm(v, 1)), v) }}}, "P", "nearest point of dom P"},
		{conic.Problem{P: spoiltPart{Regularizer: ball, stationarity: func(x, u []float64) float64 { return ball.Stationarity(x, u) / 2 }}}, "P", "Stationarity is"},
		{conic.Problem{P: spoiltPart{Regularizer: ball, stationarity: func(_, u []float64) float64 { return floats.Norm(u, 2) }}}, "P", "must be +Inf outside dom P"},
		{conic.Problem{P: spoiltPart{Regularizer: l1, stationarity: func(x, u []float64) float64 { return l1.Stationarity(x, u) + 1 }}}, "P", "Stationarity is not zero"},
		{conic.Problem{P: spoiltPart{Regularizer: ball, least: func([]float64) float64 { return 0 }}}, "P", "MinimizeLinear is 0"},
		{conic.Problem{K: conic.Product{conic.Zero(1), asCone{ball}}}, "K", "does not project onto a cone"},
		{conic.Problem{K: asCone{spoiltPart{Regularizer: orthant, prox: conic.UniformBox(n, math.Inf(-1), 0).Prox}}}, "K", "where its ProjectDual shows"},
	} {
		if _, err := around(t, n, c.Problem).CheckParts(); err == nil || !strings.Contains(err.Error(), "problem's "+c.part+", a conic_test.") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s: %q", err, c.part, c.want)
		}
	}
}

type flatterer struct{ ridge }

func (flatterer) Smoothness() float64 { return 0.5 }

type flatRows struct{ rows }

func (flatRows) Constants(float64) conic.Constants { return conic.Constants{} }

func TestAConstantThatIsTooSmallDrawsAWarning(t *testing.T) {
	f := ridge{curve: square, a: diagonal([]float64{1, 1})}
	warnings, err := around(t, 2, conic.Problem{F: flatterer{f}, G: flatRows{rows{f}}}).CheckParts()
	if err != nil || len(warnings) != 3 || warnings[0] != "F's Smoothness is 0.5, but two points of dom P show that it is at least 1" {
		t.Errorf("got %q, %v", warnings, err)
	}
}
