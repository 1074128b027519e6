// Command schedules runs Algorithm 1 under several schedules of ρ and η, and counts its iterations
// to two targets: |f − f*| ≤ ε with ‖Ax − b‖ ≤ ε, which needs f* and so cannot stop a run, and the
// checkable ε-KKT test. The paper's section on related work argues that a schedule made for the
// first may do badly on the second.
//
//	go run ./benchmarks/schedules
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"ialbench/algorithms"
	"ialbench/conic"
	"ialbench/generators"
)

const (
	epsilon = 1e-2
	limit   = 1_000_000
)

var (
	seeds = []uint64{101, 102, 103, 104, 105}
	// Both have equalities alone, so that the primal residual is ‖Ax − b‖.
	families  = []generators.Family{generators.Transport{}, generators.LP{N: 100, M: 40, Density: 0.1, Scale: "rows"}}
	schedules = []struct {
		name string
		algorithms.Schedule
	}{
		{"Theorem 2, ρ₀ = 100", algorithms.Polynomial(100, 1, epsilon)},
		{"Theorem 2, ρ₀ = 1", algorithms.Polynomial(1, 1, epsilon)},
		{"ρ = 2ᵏ, η = 4⁻ᵏ", algorithms.Geometric(1, 1, 2, 0.25)},
		{"ρ = 2ᵏ, η = ε", algorithms.Geometric(1, epsilon, 2, 1)},
		{"ρ = 1/ε, η = ε", algorithms.Geometric(1/epsilon, epsilon, 1, 1)},
		{"ρ = 1, η = ε²", algorithms.Geometric(1, epsilon*epsilon, 1, 1)},
	}
)

func main() {
	fmt.Printf("Median iterations at ε = %v, and the runs of %d that get there within %d.\n\n", epsilon, len(seeds), limit)
	fmt.Println("| schedule | transport, ε-optimal | ε-KKT | lp, ε-optimal | ε-KKT |\n| :-- | --: | --: | --: | --: |")
	for _, schedule := range schedules {
		fmt.Print("| ", schedule.name, " |")
		for _, family := range families {
			var optimal, kkt []float64
			for _, seed := range seeds {
				toOptimal, toKKT, err := count(family, seed, schedule.Schedule)
				if err != nil {
					log.Fatal(err)
				}
				optimal, kkt = append(optimal, toOptimal), append(kkt, toKKT)
			}
			fmt.Printf(" %s | %s |", summary(optimal), summary(kkt))
		}
		fmt.Println()
	}
}

// count returns +Inf for a target that is not reached. A run goes on after the ε-KKT test
// would have stopped it, by asking for less than ε, so that it can show both.
func count(family generators.Family, seed uint64, schedule algorithms.Schedule) (toOptimal, toKKT float64, err error) {
	instance, err := family.Generate(seed)
	if err != nil {
		return 0, 0, err
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	_, exact, err := conic.Solve(ctx, algorithms.Algorithm2Fast{}, instance.Problem, conic.Settings{Epsilon: 1e-8})
	if err != nil {
		return 0, 0, err
	} else if exact.Status != conic.Solved {
		return 0, 0, fmt.Errorf("no f* for seed %d: %s", seed, exact.Status)
	}
	toOptimal, toKKT = math.Inf(1), math.Inf(1)
	observe := func(step conic.Progress) {
		if step.Iterations >= limit { // the subproblem was cut short
			return
		}
		if step.Residuals.Primal <= epsilon && math.Abs(step.Residuals.Objective-exact.Residuals.Objective) <= epsilon {
			toOptimal = min(toOptimal, float64(step.Iterations))
		}
		if step.Residuals.Within(epsilon) {
			toKKT = min(toKKT, float64(step.Iterations))
		}
		if toOptimal+toKKT < math.Inf(1) || step.Rho > 1e100 {
			stop()
		}
	}
	// The printed step keeps x off the bounds, so that only post-processing could pass the test.
	method := algorithms.Algorithm1{Schedule: schedule, InnerStep: "proximal"}
	if _, err := method.Solve(ctx, instance.Problem, conic.Settings{Epsilon: 1e-12, MaxIterations: limit, Observer: observe}); ctx.Err() == nil && err != nil {
		return 0, 0, err
	}
	return toOptimal, toKKT, nil
}

func summary(counts []float64) string {
	slices.Sort(counts)
	switch missed := slices.Index(counts, math.Inf(1)); {
	case missed < 0:
		return fmt.Sprintf("%.0f", counts[len(counts)/2])
	case missed > len(counts)/2:
		return fmt.Sprintf("%.0f (%d)", counts[len(counts)/2], missed)
	default:
		return fmt.Sprintf("– (%d)", missed)
	}
}
