package generators_test

import (
	"testing"

	"ialbench/generators"
	"ialbench/internal/testkit"
)

// This family's domain is from outside package conic, so the harness checks it as a user's.
func TestTheAppendixPassesTheCheckOfParts(t *testing.T) {
	instance, err := generators.AppendixA{}.Generate(1)
	testkit.Check(t, err)
	if warnings, err := instance.Problem.CheckParts(); err != nil || warnings != nil {
		t.Error(warnings, err)
	}
}
