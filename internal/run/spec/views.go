package spec

// Views are the tables and figures that an experiment declares.
type Views struct{}

var viewKeys = []string{"table", "figure"}

func (s *Spec) readViews(*node) error { return nil }
