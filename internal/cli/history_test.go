package cli_test

import (
	"path/filepath"
	"regexp"
	"testing"

	"ialbench/internal/testkit"
)

func TestTheCommandThatHistoryOffersWorksAfterASearch(t *testing.T) {
	testkit.Program(t, "sh")
	const solver = `echo "{\"x\": 0.5, \"lambda\": -3, \"iterations\": $2}" >"$1"`
	dir := t.TempDir()
	for name, text := range map[string]string{
		"half.lp": halfLP, "other.lp": "\\ another\n" + halfLP, "solver.sh": solver,
		"paper.toml": "include = ['results/s/best.toml']",
		"s.toml": `instances = [{ files = "half.lp" }]
test_instances = [{ files = "other.lp" }]
methods = [{ name = "external", label = "Mine", command = ["sh", "solver.sh", "{solution}", "{k}"], parameters = { k = [30, 10] } }]
`,
	} {
		testkit.WriteFile(t, dir, name, text)
	}
	search, paper := filepath.Join(dir, "s.toml"), filepath.Join(dir, "paper.toml")
	follow := func(file string) (history, report string) {
		t.Helper()
		history, _ = bench(t, 0, "history", file, "--out", dir)
		words := []string{"report", file, "--out", dir}
		for _, flag := range regexp.MustCompile(`--set (?:'(.*?)'|(\S+))`).FindAllStringSubmatch(history, -1) {
			words = append(words, "--set", flag[1]+flag[2])
		}
		report, _ = bench(t, 0, words...)
		return history, report
	}
	bench(t, 0, "tune", search, "--out", dir, "--allow-exec", noFigures)
	bench(t, 0, "run", paper, "--out", dir, "--allow-exec", noFigures)
	old := regexp.MustCompile(`tuned_for = "(.*)"`).FindStringSubmatch(testkit.ReadFile(t, dir, "results", "s", "best.toml"))[1]
	testkit.WriteFile(t, dir, "solver.sh", "# edited\n"+solver)

	bench(t, 0, "run", paper, "--out", dir, "--allow-exec", noFigures)
	history, report := follow(paper)
	contains(t, history, "Mine, tuned; Mine, default (external)")
	contains(t, report, "Mine, tuned ("+old+")", "Mine, default ("+old+")")

	// An entry that shows two versions is still one entry.
	history, _ = bench(t, 0, "history", paper, "--out", dir, "--set=mine, tuned.build=current,"+old)
	contains(t, history, "Mine, tuned; Mine, default (external)")

	history, _ = follow(search)
	contains(t, history, "mine.build="+old)
}
