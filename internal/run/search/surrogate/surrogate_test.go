package surrogate_test

import (
	"math"
	"testing"

	"ialbench/internal/numeric/random"
	"ialbench/internal/run/search/surrogate"
)

func TestSeesPastACap(t *testing.T) {
	const limit = 1
	bowl := func(x []float64) float64 { return 8 * (x[0] - 0.3) * (x[0] - 0.3) }
	source := random.New(1)
	var data []surrogate.Observation
	for range 60 {
		x := source.Uniforms(2, 0, 1)
		data = append(data, surrogate.Observation{At: x, Value: min(bowl(x), limit), Weight: 1, Censored: bowl(x) > limit})
	}
	model := surrogate.Fit(data, []bool{false, false})
	for _, x := range [][]float64{{0.1, 0.5}, {0.3, 0.2}, {0.55, 0.8}} {
		if got := model.Mean(x); math.Abs(got-bowl(x)) > 0.05 {
			t.Errorf("at %v the model has %g, and the function %g", x, got, bowl(x))
		}
	}
	if got := model.Mean([]float64{0.85, 0.5}); got < 1.2*limit {
		t.Errorf("far into the capped part the model has %g, as if the cap were the value", got)
	}
	if near, far := model.Deviation(data[0].At), model.Deviation([]float64{3, 3}); near > far/5 {
		t.Errorf("the deviation is %g at an observation, and %g far from all", near, far)
	}
}
