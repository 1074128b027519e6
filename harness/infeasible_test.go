package harness_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ialbench/algorithms"
	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/harness"
	"ialbench/internal/testkit"
)

func TestMostOfNetlibsInfeasibleProblemsAreProved(t *testing.T) {
	dir := os.Getenv("NETLIB_INFEASIBLE")
	if dir == "" {
		t.Skip("set NETLIB_INFEASIBLE to the folder of the experiment netlib-infeasible")
	}
	const (
		tune = "bgdbg1 bgindy box1 chemcom ex73a galenet itest2 klein1 klein3 pang qual refinery woodinfe"
		test = "bgetam bgprtr ceria3d ex72a forest6 itest6 klein2 mondou2 reactor vol1"
	)
	settings := conic.Settings{Epsilon: 1e-6, Criterion: conic.Relative, MaxIterations: 300_000}
	for _, name := range strings.Fields(tune + " " + test) {
		file, err := harness.ReadProblem(filepath.Join(dir, "lpi_"+name+".mat"))
		testkit.Check(t, err)
		proved := false
		for _, method := range []conic.Method{algorithms.Algorithm2Fast{}, baselines.PDHG{}} {
			result, verdict, err := conic.Solve(t.Context(), method, file.Problem, settings)
			testkit.Check(t, err)
			t.Logf("%s, %T: %s after %d iterations", name, method, verdict.Status, result.Iterations)
			if proved = verdict.Status == conic.Infeasible; proved {
				break
			}
		}
		if !proved {
			t.Errorf("%s is not proved", name)
		}
	}
}
