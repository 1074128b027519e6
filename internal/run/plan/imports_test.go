package plan_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ialbench/internal/present/studytest"
	"ialbench/internal/testkit"
)

func TestAnImportThatSourcesLeavesOutIsWarnedOf(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"solve.py": "import os, steps as s\r\n# import unused\ndef f():\n    from lab.prox import soft\n",
		"steps.py": "import numpy\nfrom rates import rho\n", "rates.py": "import steps\n", "lab/prox.py": "", "unused.py": "",
	} {
		testkit.WriteFile(t, dir, name, text)
	}
	for sources, want := range map[string][]string{
		"":                                  {"prox.py", "rates.py", "steps.py"},
		"sources = ['steps.py']":            {"prox.py", "rates.py"},
		"sources = ['*.py', 'lab/prox.py']": nil,
	} {
		p, err := studytest.Plan(t, dir, "[[instances]]\nfamily = 'lp'\n[[methods]]\nname = 'external'\ncommand = ['python3', 'solve.py', '{problem}', '{solution}']\n"+sources)
		testkit.Check(t, err)
		var got []string
		for _, warning := range p.Warnings {
			before, _, _ := strings.Cut(warning, ";")
			got = append(got, filepath.Base(before))
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("with %q: %q", sources, p.Warnings)
		}
	}
}
