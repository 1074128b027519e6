package manual_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

// The tutorial's commands run in order, in one shell, and each block that follows
// "as `NAME`:" is saved under that name.
func TestTheTutorialRuns(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("slow; set CI to run it")
	}
	testkit.Program(t, "pdflatex")
	script := "set -euo pipefail\n"
	for _, block := range regexp.MustCompile("(?s)(?:as\\s`([\\w.]+)`:\n\n)?```(\\w+)\n(.*?)```").FindAllStringSubmatch(testkit.ReadFile(t, "tutorial.md"), -1) {
		if name, language, text := block[1], block[2], block[3]; name != "" {
			script += "cat >" + name + " <<'END'\n" + text + "END\n"
		} else if language == "sh" {
			script += text
		}
	}
	bin, dir := t.TempDir(), t.TempDir()
	run := func(name string, arguments ...string) string {
		command := exec.Command(testkit.Program(t, name), arguments...)
		command.Dir, command.Env = dir, append(os.Environ(), "PATH="+bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, output[max(0, len(output)-3000):])
		}
		return string(output)
	}
	run("go", "-C", testkit.Root(), "build", "-o", bin, "./cmd/bench")
	run("bash", "-c", script)
	if log := testkit.ReadFile(t, dir, "mine", "page.log"); strings.Contains(log, "Overfull") || !strings.Contains(log, "(1 page") {
		t.Errorf("the page is not one clean page:\n%s", log)
	}
	if text := run("pdftotext", "mine/page.pdf", "-"); !strings.Contains(text, "Fixed") || !strings.Contains(text, "Algorithm 2") || strings.Contains(text, "??") {
		t.Errorf("the page reads:\n%s", text)
	}
}
