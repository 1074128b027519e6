// Package suggest words the error for a name that is not among the known ones.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown returns an error that names the nearest known spelling, or lists the
// known ones if none is near. kind is a noun such as "key".
func Unknown(kind, name string, known []string) error {
	const longest = 80
	letters := []rune(name)
	if len(letters) > longest {
		name = string(letters[:longest]) + "…"
	}
	nearest, least := "", 2+len(letters)/3
	for _, candidate := range known {
		distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if distance < least && distance < max(len(letters), len(candidate)) {
			nearest, least = candidate, distance
		}
	}
	if nearest != "" && len(letters) <= longest {
		return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
	}
	return fmt.Errorf("unknown %s %q; the choices are %s", kind, name, strings.Join(known, ", "))
}
