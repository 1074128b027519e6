// Package testkit holds what the tests of several packages share.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"ialbench/conic"
	"ialbench/generators"
	"ialbench/sparse"
)

// Matrix builds a sparse matrix from dense rows.
func Matrix(t testing.TB, rows ...[]float64) *sparse.Matrix {
	t.Helper()
	var entries []sparse.Entry
	for i, row := range rows {
		for j, v := range row {
			entries = append(entries, sparse.Entry{Row: i, Column: j, Value: v})
		}
	}
	a, err := sparse.New(len(rows), len(rows[0]), entries)
	Check(t, err)
	return a
}

// Generate returns a family's instance.
func Generate(t testing.TB, family generators.Family, seed uint64) generators.Instance {
	t.Helper()
	instance, err := family.Generate(seed)
	Check(t, err)
	return instance
}

// Solve runs a method, and fails the test unless the verdict is want.
func Solve(t testing.TB, method conic.Method, p *conic.Problem, s conic.Settings, want conic.Status) (conic.Result, conic.Verdict) {
	t.Helper()
	result, verdict, err := conic.Solve(t.Context(), method, p, s)
	Check(t, err)
	if verdict.Status != want {
		t.Fatalf("%T after %d iterations: %+v, want %s", method, result.Iterations, verdict, want)
	}
	return result, verdict
}

// Trace solves a problem to ε, and returns what the observer saw.
func Trace(t testing.TB, method conic.Method, p *conic.Problem, epsilon float64) (conic.Result, []conic.Progress) {
	t.Helper()
	var trace []conic.Progress
	settings := conic.Settings{Epsilon: epsilon, Observer: func(step conic.Progress) { trace = append(trace, step) }}
	result, _ := Solve(t, method, p, settings, conic.Solved)
	return result, trace
}

// Check fails the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// WriteFile writes a file, with its folders, and returns its path.
func WriteFile(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	Check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	Check(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

// ReadFile returns the content of the file at the joined path.
func ReadFile(t testing.TB, elements ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(elements...))
	Check(t, err)
	return string(data)
}

// Root returns a path within the repository.
func Root(elements ...string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", filepath.Join(elements...))
}

// Shared returns a path within ../shared, or skips the test if it is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := Root("..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("needs %s", path)
	}
	return path
}

// Program returns the path of a program, or skips the test if it is absent.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("needs %s", name)
	}
	return path
}
