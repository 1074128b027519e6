package param

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known spelling nearest to name, or "" if none is near.
func Nearest(name string, known []string) string {
	const longest = 80
	length := utf8.RuneCountInString(name)
	nearest, least := "", 2+length/3
	for _, candidate := range known {
		if length > longest {
			break
		}
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance < least && distance < max(length, len(candidate)) {
			nearest, least = candidate, distance
		}
	}
	return nearest
}

// Unknown returns an error that names the nearest known spelling, or lists the
// known ones if none is near. kind is a noun such as "key".
func Unknown(kind, name string, known []string) error {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
	}
	return fmt.Errorf("unknown %s %.80q; the choices are %s", kind, name, strings.Join(known, ", "))
}
