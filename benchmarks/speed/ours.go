package main

import (
	"context"
	"slices"
	"time"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/internal/numeric/kernel"
)

// A subject is an instance of Table 1's family. Its methods return the seconds of
// one repetition.
type subject struct {
	problem *conic.Problem
	a       *kernel.Matrix
}

func newSubject(n, m int, density float64) (subject, error) {
	instance, err := generators.LP{N: n, M: m, Density: density, Scale: "rows"}.Generate(1)
	if err != nil {
		return subject{}, err
	}
	g, _ := instance.Problem.G.(conic.Affine)
	g.A.Norm() // shared by all runs, so not part of an iteration
	return subject{instance.Problem, (*kernel.Matrix)(g.A)}, nil
}

func (s subject) entries() int { return len(s.a.CSR().Value) }

func repeat(repetitions int, work func()) float64 {
	work() // a warm-up
	began := time.Now()
	for range repetitions {
		work()
	}
	return time.Since(began).Seconds() / float64(repetitions)
}

// pair times y = Ax and z = Aᵀy.
func (s subject) pair(repetitions int) (float64, error) {
	m, n := s.problem.G.Dims()
	x, y, z := slices.Repeat([]float64{1}, n), make([]float64, m), make([]float64, n)
	return repeat(repetitions, func() {
		clear(y)
		clear(z)
		s.a.AddBoth(nil, y, 1, x, z)
	}), nil
}

// stream times reading as many bytes as one copy of the matrix has: ten an entry.
func (s subject) stream(repetitions int) (float64, error) {
	half := s.entries() * 10 / 16
	data := slices.Repeat([]float64{1}, 2*half)
	return repeat(repetitions, func() { kernel.Dot(data[:half], data[half:]) }), nil
}

// iteration times the first iterations of a real run, with its set-up and its tests.
func (s subject) iteration(method conic.Method) func(int) (float64, error) {
	return func(repetitions int) (float64, error) {
		began := time.Now()
		result, err := method.Solve(context.Background(), s.problem, conic.Settings{Epsilon: 0.01, MaxIterations: max(repetitions, 200)})
		return time.Since(began).Seconds() / float64(result.Iterations), err
	}
}
