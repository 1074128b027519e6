package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"ialbench/internal/present/analysis"
	"ialbench/internal/present/report"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/progress"
	"ialbench/internal/run/spec"
	"ialbench/internal/run/store"
	"ialbench/internal/system/atomicfile"
	"ialbench/internal/system/process"
)

// experimentFlags are those that run and report share.
type experimentFlags struct {
	dir       string
	overrides []string
}

func (f *experimentFlags) define(flags *pflag.FlagSet) {
	flags.StringVar(&f.dir, "out", ".", "put results/NAME and plots/NAME in `DIR`")
	flags.StringArrayVar(&f.overrides, "set", nil, "replace a key, as in epsilon=1e-3 or alg2.rho0=1,10,100 (`KEY=V1,V2`; may be repeated)")
}

// words returns the command line that names the same runs and folders.
func (f experimentFlags) words(verb, name string) []string {
	words := []string{verb, name}
	if f.dir != "." {
		words = append(words, "--out", f.dir)
	}
	for _, override := range f.overrides {
		words = append(words, "--set", override)
	}
	return words
}

// An experiment is a plan with its folders.
type experiment struct {
	*plan.Plan
	dirs  report.Dirs
	store *store.Store
}

func (f experimentFlags) open(name string) (experiment, error) {
	s, err := spec.Load(name, f.overrides)
	if err != nil {
		return experiment{}, badInput(err)
	}
	p, err := plan.New(s)
	if err != nil {
		return experiment{}, badInput(err)
	}
	dirs := report.DirsOf(f.dir, s.Name)
	return experiment{p, dirs, store.Open(dirs.Records())}, nil
}

// overridesFile keeps the --set flags of the last run, for bench report.
func overridesFile(dirs report.Dirs) string { return filepath.Join(dirs.Results, "overrides.json") }

func (e experiment) rememberOverrides() error {
	data, err := json.Marshal(append([]string{}, e.Spec.Overrides...))
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(overridesFile(e.dirs), false, append(data, '\n'))
}

func defineReport(s session, flags *pflag.FlagSet) action {
	var f experimentFlags
	f.define(flags)
	plain := flags.Bool("plain", false, "leave out the --set flags of the last run, which otherwise apply first")
	return func(ctx context.Context, name string) error {
		if !*plain {
			remembered, err := rememberedOverrides(report.DirsOf(f.dir, spec.NameOf(name)))
			if err != nil {
				return err
			}
			if len(remembered) > 0 {
				fmt.Fprintf(s.log, "With the last run's %s; --plain leaves that out.\n", process.ShellLine(experimentFlags{".", remembered}.words("", "")[2:]))
			}
			f.overrides = append(remembered, f.overrides...)
		}
		e, err := f.open(name)
		if err != nil {
			return err
		}
		study, err := analysis.Load(ctx, e.Plan, e.store)
		if err != nil {
			return err
		}
		if study.Done() == 0 {
			return fmt.Errorf("%s holds no record of these runs; make them with: bench %s", e.dirs.Records(), process.ShellLine(f.words("run", name)))
		}
		return errors.Join(s.publish(ctx, study, e.dirs), ctx.Err())
	}
}

func rememberedOverrides(dirs report.Dirs) (overrides []string, err error) {
	data, err := os.ReadFile(overridesFile(dirs))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err == nil {
		err = json.Unmarshal(data, &overrides)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; --plain ignores that file", overridesFile(dirs), err)
	}
	return overrides, nil
}

// publish writes the report and prints its tables.
func (s session) publish(ctx context.Context, study *analysis.Study, dirs report.Dirs) error {
	const mostRows = 50
	tables, err := report.Write(ctx, study, dirs)
	for i, t := range tables {
		if len(t.Rows) > mostRows {
			t.Notes = append([]string{fmt.Sprintf("The first %d of %d rows; %s.txt has all.", mostRows, len(t.Rows), t.Name)}, t.Notes...)
			t.Rows = t.Rows[:mostRows]
		}
		if i > 0 {
			fmt.Fprintln(s.out)
		}
		fmt.Fprint(s.out, t.Text(progress.IsTerminal(s.out)))
	}
	if err == nil {
		fmt.Fprintf(s.log, "\nTables are in %s, figures in %s, and all of it in %s.\n", dirs.Results, dirs.Plots, filepath.Join(dirs.Results, "report.html"))
	}
	return err
}
