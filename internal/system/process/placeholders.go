package process

import (
	"regexp"
	"slices"
	"strings"
)

// Mentions reports whether a word of the command holds {name}.
func Mentions(command []string, name string) bool {
	return slices.ContainsFunc(command, func(word string) bool { return strings.Contains(word, "{"+name+"}") })
}

// placeholder leaves out a shell's ${name}.
var placeholder = regexp.MustCompile(`\$?\{[A-Za-z]\w*\}`)

// Placeholders returns the name of each {name} in the command.
func Placeholders(command []string) (names []string) {
	for _, match := range placeholder.FindAllString(strings.Join(command, " "), -1) {
		if name := strings.Trim(match, "{}"); match[0] != '$' && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// IsPlaceholder reports whether a word is one {name} and nothing else.
func IsPlaceholder(word string) bool {
	return strings.HasPrefix(word, "{") && placeholder.FindString(word) == word
}

// Fill replaces each {name} in the command by its value. A value is not searched again.
func Fill(command []string, values map[string]string) []string {
	var pairs []string
	for name, value := range values {
		pairs = append(pairs, "{"+name+"}", value)
	}
	replacer, filled := strings.NewReplacer(pairs...), make([]string, len(command))
	for i, word := range command {
		filled[i] = replacer.Replace(word)
	}
	return filled
}
