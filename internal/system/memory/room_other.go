//go:build !linux

package memory

// room knows no limit here. These systems swap rather than refuse.
func room() []Limit { return nil }
