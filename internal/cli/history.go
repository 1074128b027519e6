package cli

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/pflag"

	"ialbench/internal/present/typography"
	"ialbench/internal/run/catalog"
	"ialbench/internal/run/plan"
	"ialbench/internal/run/record"
	"ialbench/internal/system/process"
)

// A history is of one method, or of one command of the method external.
type history struct {
	variant *plan.Variant
	// titles are those of its entries.
	titles   []string
	runs     int
	current  map[string]bool
	versions map[string]*version
}

// A version counts the experiment's runs that it has records of.
type version struct {
	name           string
	runs, answered int
	last           *record.Record
}

func (h *history) of(r *record.Record) *version {
	v := cmp.Or(h.versions[r.Version()], &version{name: r.Version(), last: r})
	if h.versions[v.name] = v; r.Finished.After(v.last.Finished) {
		v.last = r
	}
	return v
}

// pins returns the overrides that give all its entries a build. Programs share a name, and go by their labels.
func (h *history) pins(build string) (overrides []string) {
	if h.variant.Method.Name != catalog.External {
		return []string{h.variant.Method.Name + ".build=" + build}
	}
	for _, title := range h.titles {
		overrides = append(overrides, strings.ToLower(title)+".build="+build)
	}
	return overrides
}

func defineHistory(s session, flags *pflag.FlagSet) action {
	var f recallFlags
	f.define(flags)
	return func(ctx context.Context, name string) error {
		typed := f.experimentFlags
		if err := f.addRemembered(s, name); err != nil {
			return err
		}
		c, isSearch, err := f.gatherPlanned(ctx, name)
		if err != nil {
			return err
		}
		var example []string
		beside, purpose := plan.Current+",", "To show it beside the current one"
		if isSearch { // which takes one version
			beside, purpose = "", "To show the search that it made"
		}
		for _, h := range c.histories(ctx) {
			if older := s.printHistory(h); older != "" {
				example = h.pins(beside + older)
			}
		}
		if example == nil {
			fmt.Fprintln(s.out, "No earlier version has a record of these runs.")
			return ctx.Err()
		}
		typed.overrides = append(typed.overrides, example...)
		fmt.Fprintf(s.out, "To show an earlier version, put build = \"VERSION\" in the method's entry. %s:\n  %s %s\n",
			purpose, program(), process.ShellLine(typed.words("report", name)))
		return ctx.Err()
	}
}

// histories also lists the versions whose records in the folder are all of other runs.
func (c corpus) histories(ctx context.Context) (histories []*history) {
	byMethod, counted := map[[2]string]*history{}, map[string]bool{}
	for _, run := range c.runs {
		unpinned := *run.Variant
		unpinned.Label = strings.TrimSuffix(unpinned.Label, " ("+unpinned.Pin+")")
		unpinned.Pin, run.Variant = "", &unpinned
		method := [2]string{unpinned.Method.Name, unpinned.Params["command"].Text}
		if byMethod[method] == nil {
			byMethod[method] = &history{variant: &unpinned, current: map[string]bool{}, versions: map[string]*version{}}
			histories = append(histories, byMethod[method])
		}
		key, h := run.Key(), byMethod[method]
		if title := cmp.Or(unpinned.Label, unpinned.Method.Title); !slices.Contains(h.titles, title) {
			h.titles = append(h.titles, title)
		}
		if counted[key.ID()] {
			continue
		}
		counted[key.ID()], h.current[record.VersionOf(key.Code, unpinned.Fingerprint(), key.Revision)] = true, true
		h.runs++
		for _, r := range c.store.Versions(run) {
			if h.of(r).runs++; r.Answered() {
				h.of(r).answered++
			}
		}
	}
	all, _ := c.store.All(ctx) // run and report speak of those that cannot be read
	for _, r := range all {
		if h := byMethod[[2]string{r.Key.Method, r.Key.Params["command"].Text}]; h != nil {
			h.of(r)
		}
	}
	return histories
}

// printHistory returns the latest earlier version that has any of the runs, or "".
func (s session) printHistory(h *history) (older string) {
	fmt.Fprintf(s.out, "%s (%s)\n", typography.Plain(typography.OneLine(strings.Join(h.titles, "; "))), h.variant.Method.Name)
	table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  version\tof these runs\tsolved\tlast made (UTC)\tby")
	for _, name := range slices.Sorted(maps.Keys(h.current)) {
		if h.versions[name] == nil {
			fmt.Fprintf(table, "  %s (current)\t0/%d\t0\tnever\t\n", name, h.runs)
		}
	}
	for _, v := range slices.SortedFunc(maps.Values(h.versions), func(a, b *version) int {
		return cmp.Or(b.last.Finished.Compare(a.last.Finished), cmp.Compare(a.name, b.name))
	}) {
		name := typography.OneLine(v.name)
		if h.current[v.name] {
			name += " (current)"
		} else if v.runs > 0 {
			older = cmp.Or(older, name)
		}
		fmt.Fprintf(table, "  %s\t%d/%d\t%d\t%s\t%s\n", name, v.runs, h.runs, v.answered, v.last.Finished.Format(time.DateTime), typography.OneLine(v.last.Build.String()))
	}
	table.Flush()
	fmt.Fprintln(s.out)
	return older
}
