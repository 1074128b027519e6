package process

import (
	"regexp"
	"strings"
)

var plain = regexp.MustCompile(`^[\w./,:=+-]+$`)

// ShellLine writes a command for a POSIX shell, quoting each word that needs it.
func ShellLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
