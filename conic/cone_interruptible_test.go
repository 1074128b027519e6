package conic_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"ialbench/conic"
	"ialbench/internal/numeric/random"
)

func TestInterruptibleIsTheConeUntilItsContextEnds(t *testing.T) {
	plain := conic.Product{conic.Nonnegative(2), conic.Product{conic.Semidefinite(9)}}
	ctx, cancel := context.WithCancel(t.Context())
	k, g := conic.Interruptible(ctx, plain), random.New(1).Normals(plain.Dim())
	lambda := projected(plain, g)
	if !slices.Equal(projected(k, g), lambda) || k.NormalDistance(g, lambda) != plain.NormalDistance(g, lambda) {
		t.Error("the cone has changed")
	}
	for from, block := range conic.Blocks(k) {
		if from == 2 && block != conic.Semidefinite(9) {
			t.Errorf("the second block is %#v", block)
		}
	}
	cancel()
	if cut := projected(k, g); !math.IsNaN(slices.Max(cut)) || !math.IsNaN(k.NormalDistance(g, lambda)) {
		t.Errorf("unfinished work gave numbers: %v", cut)
	}
}
