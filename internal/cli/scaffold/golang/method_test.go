package main

import (
	"math"
	"testing"

	"ialbench/conic"
)

func TestFixedFindsThePlantedOptimum(t *testing.T) {
	instance, err := Lasso{N: 40, M: 10}.Generate(1)
	if err != nil {
		t.Fatal(err)
	}
	p := instance.Problem
	_, verdict, err := conic.Solve(t.Context(), Fixed{}, p, conic.Settings{Epsilon: 1e-6, MaxIterations: 1e6})
	if err != nil {
		t.Fatal(err)
	}
	want := p.F.Value(instance.X) + p.P.Value(instance.X)
	if verdict.Status != conic.Solved || math.Abs(verdict.Residuals.Objective-want) > 1e-4 {
		t.Errorf("got %+v, want solved with the objective %v", verdict, want)
	}
}
