package conic

import (
	"fmt"
	"math"

	"ialbench/internal/numeric/portable"
	"ialbench/sparse"
)

// Logistic is the mean logistic loss f(x) = (1/s) Σᵢ log(1 + exp(−yᵢ⟨aᵢ, x⟩)),
// over the s rows aᵢ of Features and their Labels yᵢ = ±1.
type Logistic struct {
	Features *sparse.Matrix
	Labels   []float64
}

// Dim implements [Objective].
func (f Logistic) Dim() int {
	_, n := f.Features.Dims()
	return n
}

func (f Logistic) scores(x []float64) *scratch {
	scores := borrow(len(f.Labels))
	clear(scores.floats)
	f.Features.AddMul(scores.floats, x)
	return scores
}

// Value implements [Objective].
func (f Logistic) Value(x []float64) float64 {
	scores := f.scores(x)
	defer scores.release()
	sum := 0.0
	for i, score := range scores.floats {
		t := -f.Labels[i] * score
		sum += max(t, 0) + portable.Log(1+portable.Exp(-math.Abs(t))) // log(1 + eᵗ) without overflow
	}
	return sum / float64(len(f.Labels))
}

// Gradient implements [Objective].
func (f Logistic) Gradient(dst, x []float64) {
	scores := f.scores(x)
	defer scores.release()
	for i, y := range f.Labels {
		scores.floats[i] = -y / (1 + portable.Exp(y*scores.floats[i])) / float64(len(f.Labels))
	}
	clear(dst)
	f.Features.AddMulTrans(dst, scores.floats)
}

// Smoothness implements [Objective].
func (f Logistic) Smoothness() float64 {
	norm := f.Features.Norm()
	return norm * norm / float64(4*len(f.Labels))
}

func (f Logistic) validate() error {
	if err := checkMatrix("Features", f.Features); err != nil {
		return err
	}
	if samples, _ := f.Features.Dims(); samples != len(f.Labels) || samples == 0 {
		return fmt.Errorf("%d labels for %d rows of features", len(f.Labels), samples)
	}
	for i, y := range f.Labels {
		if math.Abs(y) != 1 {
			return fmt.Errorf("label %d is %v, not 1 or −1", i, y)
		}
	}
	return nil
}
