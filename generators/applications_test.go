package generators_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/random"
	"ialbench/internal/testkit"
)

// solved returns the objective and the family's measures at an accurate solution.
func solved(t *testing.T, instance generators.Instance, epsilon float64) map[string]float64 {
	t.Helper()
	result, verdict := testkit.Solve(t, baselines.ClassicalAL{}, instance.Problem, conic.Settings{Epsilon: epsilon, MaxIterations: 1e6}, conic.Solved)
	values := measured(instance, result.X)
	values["objective"] = verdict.Residuals.Objective
	return values
}

func measured(instance generators.Instance, x []float64) map[string]float64 {
	values := map[string]float64{}
	for _, measure := range instance.Measures {
		values[measure.Name] = measure.Of(x, nil)
	}
	return values
}

func expect(t *testing.T, got, want map[string]float64, tolerance float64) {
	t.Helper()
	for name, value := range want {
		if found, has := got[name]; !has || !(math.Abs(found-value) <= tolerance) && !(math.IsNaN(found) && math.IsNaN(value)) {
			t.Errorf("%s is %v, want %v", name, found, value)
		}
	}
}

func dataFile(t *testing.T, text string) string {
	return testkit.WriteFile(t, t.TempDir(), "data.csv", text)
}

// With the one feature 1, the limit binds at log(1 + eˣ) = level, where the objective is level − x.
func TestNeymanPearsonOnOneFeature(t *testing.T) {
	instance := testkit.Generate(t, generators.NeymanPearson{Data: dataFile(t, "1 1:1\n0 1:1\n0 1:1\n"), Level: 0.3}, 1)
	expect(t, solved(t, instance, 1e-8), map[string]float64{"objective": 0.3 - math.Log(math.Expm1(0.3)), "test_error": math.NaN()}, 1e-6)
}

func TestNeymanPearsonHoldsOutAShareOfEachClass(t *testing.T) {
	// Sample i has the feature i alone, so x can accept any set of samples.
	var text strings.Builder
	for i := range 30 {
		fmt.Fprintf(&text, "%d %d:1\n", i/20, i+1)
	}
	family, seen := generators.NeymanPearson{Data: dataFile(t, text.String()), TestShare: 0.2}, map[string]bool{}
	for seed := range uint64(5) {
		instance := testkit.Generate(t, family, seed)
		x, p := slices.Repeat([]float64{1}, 30), instance.Problem
		for e := range p.F.(conic.Logistic).Features.All() {
			x[e.Column] = -1
		}
		for e := range p.G.(conic.LogisticConstraint).Loss.Features.All() {
			x[e.Column] = -1
		}
		if floats.Sum(x[:20]) != 4-16 || floats.Sum(x[20:]) != 2-8 {
			t.Errorf("seed %d holds out %v", seed, x)
		}
		seen[fmt.Sprint(x)] = true
		expect(t, measured(instance, x), map[string]float64{"false_positive_rate": 1, "false_negative_rate": 0, "test_error": 4.0 / 6}, 0)
		x[slices.Index(x, 1)], x[20+slices.Index(x[20:], 1)] = 0, 0
		expect(t, measured(instance, x), map[string]float64{"false_positive_rate": 0.75, "false_negative_rate": 0.5, "test_error": 4.0 / 6}, 0)
	}
	if len(seen) < 5 {
		t.Errorf("five seeds give %d splits", len(seen))
	}
}

// Of two uncorrelated assets of equal variance, the share w of the better has w² + (1 − w)² = risk²/2.
func TestPortfolioOfTwoAssets(t *testing.T) {
	data := dataFile(t, "3,2\n3,0\n1,2\n1,0\n")
	for _, form := range []string{"cone", "quadratic"} {
		instance := testkit.Generate(t, generators.Portfolio{Data: data, Risk: math.Sqrt(1.25), RiskForm: form}, 1)
		sigma := math.Sqrt(2.0 / 3)
		expect(t, solved(t, instance, 1e-8), map[string]float64{
			"objective": -1.75 / sigma, "mean_return": 1.75, "volatility": math.Sqrt(1.25) * sigma, "test_return": math.NaN(), "test_volatility": math.NaN(),
		}, 1e-6)
	}
}

// On a line the best plan keeps the order: ¼ moves by ½ twice, and ¼ moves by 1.
func TestTransportOnALine(t *testing.T) {
	instance := testkit.Generate(t, generators.Transport{Data: dataFile(t, "from,to\n2,0\n1,1\n1,3\n")}, 1)
	expect(t, solved(t, instance, 1e-8), map[string]float64{"objective": 0.375, "rounded_cost": 0.375, "marginal_error": 0}, 1e-6)
	expect(t, measured(instance, make([]float64, 9)), map[string]float64{"marginal_error": 2, "rounded_cost": 0.46875}, 1e-12)
	r := random.New(1)
	for range 100 {
		if cost := measured(instance, r.Uniforms(9, 0, 0.4))["rounded_cost"]; cost < 0.375-1e-12 {
			t.Fatalf("a rounded plan costs %v, less than the optimum", cost)
		}
	}
}

func TestCompletionRecoversAMatrixWithoutNoise(t *testing.T) {
	instance := testkit.Generate(t, generators.Completion{Factors: 1, Observed: 0.9, Shrinkage: 1}, 1)
	expect(t, solved(t, instance, 1e-7), map[string]float64{"objective": 0, "rank": 1, "held_out_error": 0}, 1e-4)
	expect(t, measured(instance, make([]float64, 15*15)), map[string]float64{"rank": 0, "held_out_error": 1}, 0)
}

func TestTheApplicationsConstantsHold(t *testing.T) {
	for _, family := range []generators.Family{
		generators.NeymanPearson{N: 3, Samples: 30}, generators.NeymanPearson{N: 1, Samples: 30, Radius: 0.1, Level: 2},
		generators.Portfolio{N: 3}, generators.Portfolio{N: 3, RiskForm: "quadratic"}, generators.Transport{Bins: 2}, generators.Completion{M: 2, N: 2},
	} {
		p, r := testkit.Generate(t, family, 1).Problem, random.New(1)
		m, n := p.G.Dims()
		diameter, radius := p.P.Extent()
		c := p.G.Constants(radius)
		at := func(x, lambda []float64) (g, cost, pull []float64) {
			g, cost, pull = make([]float64, m), make([]float64, n), make([]float64, n)
			p.P.Prox(x, 0)
			p.G.Value(g, x)
			p.F.Gradient(cost, x)
			p.G.AddGradient(pull, x, lambda)
			return g, cost, pull
		}
		for i := range 300 {
			const slack = 1 + 1e-9
			spread := radius * math.Pow(10, float64(i%3-1))
			x, y, lambda := r.Uniforms(n, -spread, spread), r.Uniforms(n, -spread, spread), r.Normals(m)
			gx, costX, pullX := at(x, lambda)
			gy, costY, pullY := at(y, lambda)
			d := slack*floats.Distance(x, y, 2) + 1e-14
			if floats.Distance(costX, costY, 2) > p.F.Smoothness()*d || floats.Distance(gx, gy, 2) > c.Lipschitz*d ||
				floats.Distance(pullX, pullY, 2) > c.Smoothness*d*floats.Norm(lambda, 2) || floats.Norm(gx, 2) > slack*c.Bound || d > slack*slack*diameter {
				t.Fatalf("%#v: a constant is too small", family)
			}
		}
		if !(p.F.Smoothness()+c.Lipschitz+c.Smoothness+c.Bound+diameter < math.Inf(1)) {
			t.Errorf("%#v: a constant is not finite", family)
		}
	}
}

func TestUnfitDataIsRefused(t *testing.T) {
	for want, family := range map[string]generators.Family{
		"two periods":   generators.Portfolio{Data: dataFile(t, "1,2\n")},
		"does not vary": generators.Portfolio{Data: dataFile(t, "1,2\n2,1\n")},
		"negative mass": generators.Transport{Data: dataFile(t, "1,2\n2,-1\n")},
		"no mass":       generators.Transport{Data: dataFile(t, "1,0\n2,0\n")},
		"two columns":   generators.Transport{Data: dataFile(t, "1\n2\n")},
	} {
		if _, err := family.Generate(1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// agreesWithSciPy compares an instance's optimum with that of testdata/optima.py.
func agreesWithSciPy(t *testing.T, instance generators.Instance, epsilon float64, arguments ...string) {
	t.Helper()
	if os.Getenv("CI") == "" || exec.Command("python3", "-c", "import scipy").Run() != nil {
		t.Skip("needs CI to be set, and a python3 with SciPy")
	}
	output, err := exec.Command("python3", append([]string{"testdata/optima.py"}, arguments...)...).CombinedOutput()
	want, parseErr := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
	if err != nil || parseErr != nil {
		t.Fatalf("%v: %s", err, output)
	}
	got := solved(t, instance, epsilon)
	t.Logf("%s: %.9f, and SciPy has %.9f", arguments[0], got["objective"], want)
	expect(t, got, map[string]float64{"objective": want}, 10*epsilon)
}

func TestOptimaAgreeWithSciPy(t *testing.T) {
	r := random.New(1)
	table := func(rows, columns int, low, high float64) string {
		var text strings.Builder
		for range rows {
			fmt.Fprintln(&text, strings.ReplaceAll(strings.Trim(fmt.Sprint(r.Uniforms(columns, low, high)), "[]"), " ", ","))
		}
		return dataFile(t, text.String())
	}
	returns, bins := table(60, 8, -0.05, 0.06), table(12, 4, 0, 1)
	agreesWithSciPy(t, testkit.Generate(t, generators.Portfolio{Data: returns, Risk: 1.1}, 1), 1e-8, "portfolio", returns, "1.1")
	agreesWithSciPy(t, testkit.Generate(t, generators.Transport{Data: bins}, 1), 1e-8, "transport", bins)

	instance := testkit.Generate(t, generators.Completion{M: 10, N: 12, Noise: 0.1}, 1)
	observed := slices.Clone(instance.Problem.F.(conic.Quadratic).C)
	floats.Scale(-1, observed)
	text, err := json.Marshal(observed)
	testkit.Check(t, err)
	agreesWithSciPy(t, instance, 1e-8, "completion", dataFile(t, string(text)), "10", fmt.Sprint(instance.Problem.P.(conic.NuclearBall).Radius))
}

func TestBreastCancerAgreesWithSciPy(t *testing.T) {
	const path = "/usr/lib/python3/dist-packages/sklearn/datasets/data/breast_cancer.csv"
	if _, err := os.Stat(path); err != nil {
		t.Skip("needs Debian's python3-sklearn")
	}
	standardised := generators.NeymanPearson{Data: path, Level: 0.05, Radius: 5, Features: "standardised", Intercept: true}
	agreesWithSciPy(t, testkit.Generate(t, standardised, 1), 1e-8, "neyman_pearson", path, "0.05", "5", "1")
	agreesWithSciPy(t, testkit.Generate(t, generators.NeymanPearson{Data: path, Level: 0.2, Radius: 1}, 1), 1e-6, "neyman_pearson", path, "0.2", "1", "0")
}
