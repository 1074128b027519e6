package spec

// Search is what bench tune looks for.
type Search struct{}

var searchKeys []string

func (s *Spec) readSearch(*node) error { return nil }
