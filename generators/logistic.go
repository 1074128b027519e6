package generators

import (
	"math"

	"ialbench/conic"
	"ialbench/internal/numeric/portable"
	"ialbench/internal/numeric/random"
	"ialbench/sparse"
)

// Logistic is logistic regression subject to Ax ≤ b over [−1, 1]ⁿ, with a planted
// optimum. The first row of A is dense, and chosen to make that point stationary.
type Logistic struct {
	N       int     `param:"n" default:"50" range:"[1,1e8]" doc:"features"`
	M       int     `param:"m" default:"10" range:"[1,1e8]" doc:"inequality constraints"`
	Samples int     `param:"samples" default:"200" range:"[1,1e8]" doc:"labelled samples"`
	Density float64 `param:"density" default:"0.2" range:"(0,1]" doc:"density of the features and of A"`
}

func (f *Logistic) count() float64 { return matrixSize(f.M+f.Samples, f.N, f.Density) }

// Size implements [Family].
func (f Logistic) Size() (float64, error) { return resolve(&f, f.count) }

// Generate implements [Family].
func (f Logistic) Generate(seed uint64) (Instance, error) {
	if _, err := resolve(&f, f.count); err != nil {
		return Instance{}, err
	}
	r := random.New(seed)
	x, balance := boxPoint(r, f.N)
	loss, err := f.drawLoss(r, x, balance)
	if err != nil {
		return Instance{}, err
	}
	others, err := unitRows(r, f.M-1, f.N, f.Density)
	if err != nil {
		return Instance{}, err
	}
	slack, lambda := complementary(r, f.M)
	addMulTrans(balance, -1, others, lambda[1:])
	lambda[0] = math.Sqrt(dot(balance, balance))

	var entries []sparse.Entry
	for j, v := range balance {
		if v != 0 {
			entries = append(entries, sparse.Entry{Column: j, Value: v / lambda[0]})
		}
	}
	for e := range others.All() {
		e.Row++
		entries = append(entries, e)
	}
	a, err := sparse.New(f.M, f.N, entries)
	if err != nil {
		return Instance{}, err
	}
	problem := &conic.Problem{F: loss, P: conic.UniformBox(f.N, -1, 1), G: through(a, x, slack), K: conic.Nonnegative(f.M)}
	return Instance{Problem: problem, X: x, Lambda: lambda}, nil
}

// drawLoss draws samples labelled by the model x, and subtracts ∇f(x) from balance.
func (f Logistic) drawLoss(r random.Source, x, balance []float64) (conic.Logistic, error) {
	entries, err := sprandn(r, f.Samples, f.N, f.Density)
	if err != nil {
		return conic.Logistic{}, err
	}
	features, err := sparse.New(f.Samples, f.N, entries)
	if err != nil {
		return conic.Logistic{}, err
	}
	scores, labels, slopes := make([]float64, f.Samples), make([]float64, f.Samples), make([]float64, f.Samples)
	addMul(scores, 1, features, x)
	for i, score := range scores {
		labels[i] = -1
		if r.Uniform(0, 1) < 1/(1+portable.Exp(-score)) {
			labels[i] = 1
		}
		slopes[i] = -labels[i] / (1 + portable.Exp(labels[i]*score))
	}
	addMulTrans(balance, -1/float64(f.Samples), features, slopes)
	return conic.Logistic{Features: features, Labels: labels}, nil
}
