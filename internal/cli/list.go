package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"ialbench/experiments"
	"ialbench/internal/param"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/spec"
)

func defineList(s session, _ *pflag.FlagSet) action {
	return func(context.Context, string) error {
		fmt.Fprintln(s.out, "Experiments")
		for _, name := range experiments.Names() {
			source, _ := experiments.Source(name)
			summary, _, _ := strings.Cut(strings.TrimPrefix(source, "# "), "\n")
			if loaded, err := spec.Load(name, nil); err == nil && loaded.CheckGrid() != nil {
				summary += " (For bench tune.)"
			}
			fmt.Fprintf(s.out, "  %-21s %s\n", name, summary)
		}
		fmt.Fprintln(s.out, "\nMethods")
		for _, method := range catalog.Methods {
			fmt.Fprintf(s.out, "  %s: %s\n", method.Name, method.Summary)
			listParams(s.out, method.Params)
		}
		fmt.Fprintln(s.out, "\nFamilies")
		for _, family := range append(slices.Clone(catalog.Families), catalog.File) {
			fmt.Fprintf(s.out, "  %s: %s\n", family.Name, family.Summary)
			listParams(s.out, family.Params)
		}
		fmt.Fprintln(s.out, "\nTop-level keys")
		listParams(s.out, append(param.Declared[spec.Run](), param.Declared[spec.Report]()...))
		fmt.Fprintln(s.out, "\nKeys of [figures]")
		listParams(s.out, param.Declared[spec.Figures]())
		return nil
	}
}

func listParams(w io.Writer, params []param.Param) {
	for _, p := range params {
		setting, allowed := p.Name+" = "+p.Default.String(), p.Interval()
		if p.Range == param.AnyNumber {
			allowed = ""
		}
		if p.Choices != nil {
			allowed = strings.Join(p.Choices, " | ")
		}
		if p.Kind == param.List {
			setting = p.Name + " = [...]"
		}
		fmt.Fprintf(w, "    %-26s %s\n", setting, strings.Trim(p.Doc+": "+allowed, ": "))
	}
}
