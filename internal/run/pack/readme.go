package pack

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"ialbench/internal/run/plan"
	"ialbench/internal/system/platform"
	"ialbench/internal/system/process"
)

// hashesFile lists the data in the format of sha256sum.
const hashesFile = "data.sha256"

// Contents has a line for each kind of file in the archive.
func (f *Folder) Contents() (lines []string) {
	const mostNamed = 12
	byKind := map[kind][]string{}
	for _, name := range slices.Sorted(maps.Keys(f.kinds)) {
		byKind[f.kinds[name]] = append(byKind[f.kinds[name]], filepath.ToSlash(name))
	}
	for _, k := range []kind{experimentKind, ownKind, withKind, dataKind, libraryKind, recordKind, reportKind} {
		names := byKind[k]
		switch {
		case k == dataKind && !f.request.Data && len(f.hashes) > 0:
			lines = append(lines, fmt.Sprintf("%s: left out; %s has the names and hashes of all %d", k, hashesFile, len(f.hashes)))
		case len(names) == 0:
		case len(names) <= mostNamed && k != recordKind:
			lines = append(lines, fmt.Sprintf("%s: %s", k, strings.Join(names, ", ")))
		default:
			lines = append(lines, fmt.Sprintf("%s: %d files in %s", k, len(names), strings.Join(outermost(names), ", ")))
		}
	}
	return lines
}

// outermost returns the folders of sorted names that lie in no other of them.
func outermost(names []string) (dirs []string) {
	var all []string
	for _, name := range names {
		all = append(all, filepath.ToSlash(filepath.Dir(name))+"/")
	}
	slices.Sort(all)
	for _, dir := range all {
		if len(dirs) == 0 || !strings.HasPrefix(dir, dirs[len(dirs)-1]) {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

func (f *Folder) readme() string {
	s := f.request.Plans[0].Spec
	var text strings.Builder
	fmt.Fprintf(&text, "# %s\n\nThe records of an experiment, with its tables and figures and what it takes to make them again. Packed by %v, with %s.\n\n",
		strings.Join(strings.Fields(cmp.Or(s.Title, s.Name)), " "), platform.Build(), strings.Replace(platform.Build().Go, "go", "Go ", 1))
	for _, line := range f.Contents() {
		fmt.Fprintf(&text, "- %s\n", strings.Replace(line, string(ownKind), "the authors' sources", 1))
	}
	if f.request.Library == "" {
		fmt.Fprintf(&text, "\nFirst put a checkout of that version of ialbench into the folder `%s`, unless go.mod names its repository.\n", filepath.ToSlash(f.library))
	}
	setup, bench := f.launcher()
	arguments := []string{f.Experiment}
	if isFile(s) {
		arguments[0] = between(f.staged(f.work), f.Experiment)
	}
	if out := between(f.staged(f.work), f.Out); out != "." {
		arguments = append(arguments, "--out", out)
	}
	fmt.Fprintf(&text, "\nThese commands need Go, which fetches the modules that go.sum pins. They draw the tables and figures again from the records, and solve nothing:\n\n```sh\n%s%s report %s\n```\n",
		setup, bench, process.ShellLine(arguments))
	text.WriteString("\nThis makes the runs again, and compares their statuses and counts with the records. With `--time 5m` it takes a sample.")
	if len(f.hashes) > 0 && !f.request.Data {
		fmt.Fprintf(&text, " First put the data where %s says, and check them with `sha256sum -c %[1]s`.", hashesFile)
	}
	if programs := f.programs(); programs != nil {
		arguments = append(arguments, "--allow-exec")
		fmt.Fprintf(&text, " It starts %s, so read the experiment first.", strings.Join(programs, " and "))
	}
	fmt.Fprintf(&text, "\n\n```sh\n%s verify %s\n```\n", bench, process.ShellLine(arguments))
	return text.String()
}

// launcher returns the lines that prepare the command, and the command.
func (f *Folder) launcher() (setup, bench string) {
	if f.work != "." {
		setup = process.ShellLine([]string{"cd", filepath.ToSlash(f.work)}) + "\n"
	}
	if program := f.request.Program; program != nil {
		main := between(f.work, f.name(filepath.Join(program.Trees[0].Dir, program.Main)))
		if !strings.HasPrefix(main, ".") {
			main = "./" + main
		}
		return setup, process.ShellLine([]string{"go", "run", main})
	}
	build := []string{"go", "-C", between(f.work, f.library), "build", "-o", "bench", "./cmd/bench"}
	return setup + process.ShellLine(build) + "\n", process.ShellLine([]string{between(f.work, f.library) + "/bench"})
}

// programs returns the commands that the experiment starts.
func (f *Folder) programs() (names []string) {
	add := func(p *plan.Program) {
		if p != nil && !slices.Contains(names, "`"+p.Command[0]+"`") {
			names = append(names, "`"+p.Command[0]+"`")
		}
	}
	for _, p := range f.request.Plans {
		for _, v := range p.Variants {
			add(v.Program)
		}
		for _, c := range p.Cases {
			add(c.Program)
		}
	}
	return names
}
