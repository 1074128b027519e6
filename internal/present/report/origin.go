package report

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"ialbench/experiments"
	"ialbench/internal/run/spec"
	"ialbench/internal/system/atomicfile"
)

// originFile says which experiment a report is of.
const originFile = ".ialbench-origin"

type origin struct {
	// File is relative to the folder of the results, so that the two can move together.
	// It is empty for a built-in experiment.
	File string `json:"file,omitempty"`
	Text string `json:"sha256"`
}

func originOf(s *spec.Spec, dirs Dirs) origin {
	o := origin{Text: fmt.Sprintf("%x", sha256.Sum256([]byte(s.Source)))}
	if _, builtIn := experiments.Source(s.Origin); builtIn {
		return o
	}
	o.File = resolved(s.Origin)
	if relative, err := filepath.Rel(resolved(dirs.Results), o.File); err == nil {
		o.File = filepath.ToSlash(relative)
	}
	return o
}

// resolved returns an absolute path without links, as far as it can.
func resolved(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func (o origin) save(dirs Dirs) error {
	data, err := json.Marshal(o)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dirs.Results, originFile), false, append(data, '\n'))
}

// Overwrites returns a warning if the folders hold the report of a different experiment
// of the same name: one with another text, from another file. Otherwise it is empty.
func Overwrites(s *spec.Spec, dirs Dirs) string {
	var earlier origin
	data, err := os.ReadFile(filepath.Join(dirs.Results, originFile))
	if now := originOf(s, dirs); err != nil || json.Unmarshal(data, &earlier) != nil || earlier.File == now.File || earlier.Text == now.Text {
		return ""
	}
	which := filepath.FromSlash(earlier.File)
	if which == "" {
		which = "the built-in " + s.Name
	} else if !filepath.IsAbs(which) {
		which = filepath.Join(resolved(dirs.Results), which)
	}
	return fmt.Sprintf("Warning: %s holds the report of a different experiment, %s, and this one will overwrite its tables and figures. "+
		"Its records stay, and bench report redraws it. To keep both, rename one file or use --out.", dirs.Results, which)
}
