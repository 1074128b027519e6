// Package mat reads problems from MAT-files, in SeDuMi's layout and in those of the public test sets.
package mat

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ialbench/internal/formats/model"
	"ialbench/internal/formats/scan"
)

// Parse reads the bytes of a MAT-file. The names of its variables tell the layout.
func Parse(text string, options model.Options) (*model.Model, error) {
	variables, err := variablesOf(text)
	if err != nil {
		return nil, err
	}
	w := &workspace{variables: variables, names: slices.Sorted(maps.Keys(variables))}
	if err := w.unpack(); err != nil {
		return nil, err
	}
	switch {
	case w.has("K"):
	case w.has("P", "q", "l", "u"):
		return osqp.read(w, options)
	case w.has("rl", "ru"):
		return opti.read(w, options)
	case w.has("lo", "hi"):
		return lpnetlib.read(w, options)
	}
	return readSeDuMi(w, options)
}

// A workspace holds the variables that have not been taken yet.
type workspace struct {
	variables map[string]array
	names     []string // of all that the file has
	missing   error
}

func (w *workspace) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, found := w.variables[name]
		return found
	})
}

// unpack replaces the struct Problem, and its struct aux, by their fields. That is how the
// SuiteSparse collection keeps a problem, beside a catalogue entry that is dropped here.
func (w *workspace) unpack() error {
	if w.has("A", "At") {
		return nil
	}
	for _, name := range []string{"Problem", "aux"} {
		if w.variables[name].class != classStruct {
			return nil
		}
		whole := w.take(name)
		fields, err := whole.fields()
		if err != nil {
			return err
		}
		for _, field := range fields {
			short := strings.TrimPrefix(field.name, whole.name+".")
			if w.has(short) {
				return fmt.Errorf("the file has both %s and %s", w.variables[short].name, field.name)
			}
			if w.names = append(w.names, field.name); field.class != classText && short != "id" {
				w.variables[short] = field
			}
		}
	}
	return nil
}

// optional takes the variable of the first spelling that there is.
func (w *workspace) optional(spellings ...string) (array, bool) {
	for _, name := range spellings {
		if a, found := w.variables[name]; found {
			delete(w.variables, name)
			return a, true
		}
	}
	return array{class: classDouble}, false
}

// take is optional for a variable that must be there. Its absence is kept in w.missing.
func (w *workspace) take(spellings ...string) array {
	a, found := w.optional(spellings...)
	if !found && w.missing == nil {
		w.missing = fmt.Errorf("%s is not among %.40q; a problem is A, b, c, K (SeDuMi), or A, b, c, lo, hi, or P, q, A, l, u, or Q, c, A, rl, ru, lb, ub",
			spellings[0], w.names[:min(len(w.names), 20)])
	}
	return a
}

// warnOfTheRest names what has not been taken, since it may be meant as part of the problem.
func (w *workspace) warnOfTheRest(b *model.Builder) {
	for _, name := range slices.Sorted(maps.Keys(w.variables)) {
		if name != "" && name != "pars" { // MATLAB's own data, and SeDuMi's options
			b.Warn(fmt.Sprintf("the variable %s is not used", scan.Quote(w.variables[name].name)))
		}
	}
}
