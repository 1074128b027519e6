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
	"ialbench/internal/present/typography"
	"ialbench/internal/run/progress"
	"ialbench/internal/run/spec"
	"ialbench/internal/system/process"
)

func defineReport(s session, flags *pflag.FlagSet) action {
	var f experimentFlags
	f.define(flags)
	s.defineAll(flags)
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
			return fmt.Errorf("%s holds no record of these runs; make them with: %s %s", e.dirs.Records(), program(), process.ShellLine(f.words("run", name)))
		}
		for _, warning := range e.Warnings {
			fmt.Fprintf(s.log, "Warning: %s\n", typography.OneLine(warning))
		}
		s.warnOfOverwriting(e)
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

// warnOfOverwriting says if the folders hold the report of a different experiment.
func (s session) warnOfOverwriting(e experiment) {
	if warning := report.Overwrites(e.Spec, e.dirs); warning != "" {
		fmt.Fprintln(s.log, typography.OneLine(warning))
	}
}

// defineAll declares the flag of the commands that publish.
func (s *session) defineAll(flags *pflag.FlagSet) {
	flags.BoolVar(&s.allTables, "all", false, "print every table on a terminal too, and not only the answer and the main one")
}

// publish writes the report. A terminal gets its first screen, and a script every table.
func (s session) publish(ctx context.Context, study *analysis.Study, dirs report.Dirs, extra ...report.Section) error {
	const otherLines = 7 // the command, what it announced, the last lines and the prompt
	written, err := report.Write(ctx, study, dirs, extra...)
	width, height := progress.TerminalSize(s.out)
	say := func(text string) { fmt.Fprintln(s.log, typography.Plain(typography.OneLine(text))) }
	if progress.IsTerminal(s.out) && !s.allTables {
		fmt.Fprint(s.out, written.Screen(width, height-otherLines-len(written.Notes)))
		say = func(text string) { fmt.Fprint(s.log, report.Wrap(text, width)) }
	} else {
		fmt.Fprint(s.out, written.Text(progress.IsTerminal(s.out)))
	}
	for _, note := range written.Notes {
		say(note)
	}
	if err == nil {
		fmt.Fprintln(s.log)
		say(typography.Literal(fmt.Sprintf("Tables are in %s, figures in %s, and all of it in %s.", dirs.Results, dirs.Plots, filepath.Join(dirs.Results, "report.html"))))
	}
	return err
}

func (c *runCommand) writeReport(ctx context.Context, e experiment) error {
	study, err := analysis.Load(context.WithoutCancel(ctx), e.Plan, e.store)
	if err != nil {
		return err
	}
	return c.publish(ctx, study, e.dirs)
}
