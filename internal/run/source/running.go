package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// Carried has the files of the main package, if the program embeds them. It must be set
// before [Running] is called.
var Carried fs.FS

// Running returns the code that this program was compiled from. The first call must come
// from the goroutine of main.
var Running = sync.OnceValues(func() (*Program, error) {
	compiledIn = mainDir()
	if info, ok := debug.ReadBuildInfo(); ok && Carried != nil {
		if p, err := Read([]*Tree{{Path: info.Path, FS: Carried}}, ".", thisBuild()); err == nil {
			return p, nil
		}
	}
	p, err := onDisk(compiledIn)
	if err != nil {
		return nil, err
	}
	for _, file := range p.Files {
		if EditedSinceBuild(filepath.Join(file.Tree.Dir, file.Name)) {
			return nil, fmt.Errorf("%s was edited after this program was built", file.Name)
		}
	}
	return p, nil
})

// compiledIn is the folder of the main package when it was compiled.
var compiledIn string

// mainDir guesses the current folder for a program that was built with -trimpath.
func mainDir() string {
	calls := make([]uintptr, 64)
	frames := runtime.CallersFrames(calls[:runtime.Callers(0, calls)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if frame.Function == "main.main" && filepath.IsAbs(frame.File) {
			return filepath.Dir(frame.File)
		}
	}
	return "."
}

// OnDisk returns the running program's code with the modules that hold it: those of the
// current folder, or else those that it was compiled from.
func OnDisk() (*Program, error) {
	running, err := Running()
	if err != nil {
		return nil, err
	}
	for _, dir := range []string{".", compiledIn} {
		if p, err := onDisk(dir); err == nil && p.Whole() == running.Whole() {
			return p, nil
		}
	}
	return nil, errors.New("its source is not in this folder, or has been edited since it was built")
}

var moduleLine = regexp.MustCompile(`(?m)^module\s+"?([^\s"]+)`)

// onDisk reads the main package from the module that dir lies in.
func onDisk(dir string) (*Program, error) {
	info, ok := debug.ReadBuildInfo()
	root, err := filepath.Abs(dir)
	if err != nil || !ok {
		return nil, errors.Join(err, errors.New("the program does not say how it was built"))
	}
	text, err := os.ReadFile(filepath.Join(root, "go.mod"))
	for err != nil && root != filepath.Dir(root) {
		root = filepath.Dir(root)
		text, err = os.ReadFile(filepath.Join(root, "go.mod"))
	}
	module, build := moduleLine.FindSubmatch(text), thisBuild()
	if module == nil {
		return nil, errors.New("its source is not on this machine")
	}
	tree := &Tree{string(module[1]), os.DirFS(root), root}
	main := filepath.Join(root, strings.TrimPrefix(info.Path, tree.Path))
	if info.Path == "command-line-arguments" { // as after go run *.go
		main, _ = filepath.Abs(dir)
		build.Versions[tree.Path] = ""
	} else if info.Main.Path != tree.Path {
		return nil, errors.New("its source is not on this machine")
	}
	trees := []*Tree{tree}
	for _, dep := range info.Deps {
		if build.Versions[dep.Path] == "" && dep.Replace != nil && dep.Path != Library {
			dir := dep.Replace.Path
			if !filepath.IsAbs(dir) {
				dir = filepath.Join(root, dir)
			}
			trees = append(trees, &Tree{dep.Path, os.DirFS(dir), dir})
		}
	}
	relative, err := filepath.Rel(root, main)
	if err != nil {
		return nil, err
	}
	return Read(trees, filepath.ToSlash(relative), build)
}

var linkerVariable = regexp.MustCompile(`-X[= ]('[^']*'|"[^"]*"|\S+)`)

func thisBuild() Build {
	build := Build{Versions: map[string]string{}}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return build
	}
	build.Versions[info.Main.Path] = ""
	for _, dep := range info.Deps {
		version := dep.Version
		if dep.Replace != nil {
			version = dep.Replace.Version
		}
		build.Versions[dep.Path] = strings.TrimPrefix(version, "(devel)")
	}
	for _, setting := range info.Settings {
		switch setting.Key {
		case "-tags":
			build.Tags = setting.Value
		case "-ldflags":
			build.Variables = strings.Join(linkerVariable.FindAllString(setting.Value, -1), " ")
		}
	}
	return build
}

// ByGoRun reports whether go run started this program, which it keeps among its own files.
func ByGoRun() bool {
	executable, _ := os.Executable() // empty if it is not known
	return strings.Contains(executable, "go-build") || cached.MatchString(filepath.Base(filepath.Dir(executable)))
}

var cached = regexp.MustCompile(`^[0-9a-f]{64}-d$`)

// EditedSinceBuild reports whether a file may differ from what was compiled. That of go run
// is always current, though it may come from the cache with an early date.
func EditedSinceBuild(path string) bool {
	if ByGoRun() {
		return false
	}
	executable, _ := os.Executable() // as above
	built, builtErr := os.Stat(executable)
	edited, editedErr := os.Stat(path)
	return builtErr != nil || editedErr != nil || edited.ModTime().After(built.ModTime())
}
