package cli_test

import (
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"ialbench/internal/testkit"
)

func TestTheExampleManuscriptBuildsUntouched(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("it takes some seconds, so it runs only if CI is set")
	}
	pdflatex, pdftohtml := testkit.Program(t, "pdflatex"), testkit.Program(t, "pdftohtml")
	dir := t.TempDir()
	for _, name := range []string{"study.toml", "paper.tex"} {
		testkit.WriteFile(t, dir, name, testkit.ReadFile(t, testkit.Root("examples", "manuscript", name)))
	}
	t.Chdir(dir)
	run := func(program string, arguments ...string) string {
		output, err := exec.Command(program, arguments...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v:\n%s", err, output)
		}
		return string(output)
	}
	bench(t, 0, "run", "study.toml")
	run(pdflatex, "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "paper")
	if log := run(pdflatex, "-halt-on-error", "-interaction=nonstopmode", "paper"); regexp.MustCompile(`Overfull|Warning`).MatchString(log) {
		t.Error(log)
	}

	// The sizes are those on the page, after any scaling, times the greatest zoom.
	const zoom, smallest = 3, 7
	pages := run(pdftohtml, "-xml", "-stdout", "-i", "-zoom", strconv.Itoa(zoom), "paper.pdf")
	contains(t, pages, "Table 3:", "Figure 4:", "<fontspec")
	for _, font := range regexp.MustCompile(`<fontspec [^>]*size="(\d+)"[^>]*>`).FindAllStringSubmatch(pages, -1) {
		if size, _ := strconv.Atoi(font[1]); size < zoom*smallest {
			t.Errorf("type under 7 pt: %s", font[0])
		}
	}
	if strings.Contains(pages, "??") {
		t.Error("a reference is unresolved")
	}
}
