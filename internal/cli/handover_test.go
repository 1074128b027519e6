package cli_test

import (
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

// The optimum of 3x₀ + 4x₁ in the disc of radius 2, where the loss constraint says x₀ ≥ 0, is −8.
// The file understates it, so that the gap shows which value is used.
func TestAProgramsFamilyMayHaveADomainAndALossConstraint(t *testing.T) {
	testkit.Program(t, "cp")
	dir := t.TempDir()
	testkit.WriteFile(t, dir, "p.json", `{"n": 2, "m": 1, "c": [3, 4], "optimum": -8.5, "domain": {"type": "ball", "radius": 2}, "cones": {"type": "nonnegative", "rows": 1},
		"loss_constraint": {"features": {"row": 0, "column": 0, "value": 1}, "labels": 1, "level": 0.6931471805599453}}`)
	path := testkit.WriteFile(t, dir, "e.toml", `epsilon = 1e-8
instances = [{ family = "external", command = ["cp", "p.json", "{problem}"] }]
methods = [{ name = "alg2-fast" }]
table = [{ name = "optimum", rows = ["method"], columns = [], values = ["objective", "objective_gap"] }]`)
	stdout, _ := bench(t, 0, "run", path, "--out", dir, "--allow-exec", noFigures)
	contains(t, strings.ReplaceAll(stdout, "−", "-"), " -8.00", " 0.0526") // 0.5/(1 + 8.5)
}
