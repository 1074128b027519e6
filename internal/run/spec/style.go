package spec

// Style is how a [[methods]] entry asks to be drawn.
type Style struct{}

var styleKeys []string

func (n *node) style() (Style, error) { return Style{}, nil }
