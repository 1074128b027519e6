package process

import (
	"slices"
	"strings"
)

// Mentions reports whether a word of the command holds {name}.
func Mentions(command []string, name string) bool {
	return slices.ContainsFunc(command, func(word string) bool { return strings.Contains(word, "{"+name+"}") })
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
