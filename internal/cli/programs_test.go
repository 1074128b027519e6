package cli_test

import (
	"path/filepath"
	"testing"

	"ialbench/internal/testkit"
)

// halfLP is min 3x subject to x = 1/2, whose multiplier is −3.
const halfLP = "Minimize\n 3 x\nSubject To\n x = 0.5\nEnd\n"

// programFolder holds half.lp and the experiment e.toml, which runs a program on it. The
// function that it returns runs the experiment, and returns what is printed.
func programFolder(t *testing.T, method string) (dir string, run func(code int, flags ...string) string) {
	testkit.Program(t, "sh")
	dir = t.TempDir()
	testkit.WriteFile(t, dir, "half.lp", halfLP)
	testkit.WriteFile(t, dir, "e.toml", "epsilon = 1e-6\n[[instances]]\nfiles = ['half.lp']\n[[methods]]\nname = 'external'\n"+method)
	return dir, func(code int, flags ...string) string {
		t.Helper()
		stdout, stderr := bench(t, code, append([]string{"run", filepath.Join(dir, "e.toml"), "--out", dir, "--allow-exec", "--jobs=1", noFigures}, flags...)...)
		return stderr + stdout
	}
}

func TestAFileThatAParameterNamesIsPartOfTheProgram(t *testing.T) {
	for _, method := range []string{
		"command = ['cp', '{config}', '{solution}']\nparameters = { config = ['a.json', 'b.json'] }",
		"command = ['cp', '{config}.json', '{solution}']\nparameters = { config = ['a', 'b'] }",
		"command = ['sh', '-c', 'cp {config} \"$0\"', '{solution}']\nparameters = { config = ['a.json', 'b.json'] }",
	} {
		dir, run := programFolder(t, method)
		testkit.WriteFile(t, dir, "a.json", `{"x": 0.5, "lambda": -3}`)
		testkit.WriteFile(t, dir, "b.json", `{"x": 0.5, "lambda": -3}`)
		run(0)
		testkit.WriteFile(t, dir, "b.json", `{"x": 0.5, "lambda": 7}`)
		contains(t, run(0), "1 reused, 1 to do", "inaccurate")
	}
}

func TestAFileThatASeedNamesIsPartOfTheFamily(t *testing.T) {
	testkit.Program(t, "cp")
	dir := t.TempDir()
	path := testkit.WriteFile(t, dir, "e.toml", "seeds = [1, 2]\n[[instances]]\nfamily = 'external'\ncommand = ['cp', '{seed}.json', '{problem}']\n[[methods]]\nname = 'alg2'")
	testkit.WriteFile(t, dir, "1.json", `{"n": 1, "c": [1], "lower": [0], "upper": [1]}`)
	for _, step := range [][2]string{{"2", "0 reused, 2 to do"}, {"3", "1 reused, 1 to do"}} {
		testkit.WriteFile(t, dir, "2.json", `{"n": 1, "c": [1], "lower": [0], "upper": [`+step[0]+`]}`)
		_, stderr := bench(t, 0, "run", path, "--out", dir, "--allow-exec", noFigures)
		contains(t, stderr, step[1])
	}
}

func TestAProgramThatRefusedIsAskedAgain(t *testing.T) {
	dir, run := programFolder(t, "command = ['sh', 'solver.sh', '{solution}']")
	testkit.WriteFile(t, dir, "solver.sh", `cp library "$1" || echo '{"status": "unsupported", "reason": "no library"}' >"$1"`)
	contains(t, run(0), "no library")
	testkit.WriteFile(t, dir, "library", `{"x": 0.5, "lambda": -3}`)
	contains(t, run(0), "0 reused, 1 to do", "solved")
	contains(t, run(0), "1 reused, 0 to do")
}
