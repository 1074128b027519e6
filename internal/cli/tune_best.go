package cli

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"ialbench/internal/run/spec"
	"ialbench/internal/system/atomicfile"
)

// picks returns each default, after its winner so far if that differs. A winner that the user
// has styled or named stands even if it is the default, since a manuscript may refer to it.
func (c *tuneCommand) picks() (picks []spec.Pick) {
	for i, space := range c.spaces {
		label, winner, own := space.Default.Label, space.Default, c.defaults.Spec.Searched[i].Winner
		if c.found[i] != nil {
			winner = c.found[i].Winner.Variant
		}
		if space.Dimensions != nil && (winner != space.Default || own != nil) {
			pick := spec.Pick{Entry: i, Label: label + ", tuned", Values: space.Searched(winner.Params), TunedFor: winner.Version()}
			if own != nil {
				pick.Label = cmp.Or(own.Label, pick.Label)
			}
			picks = append(picks, pick)
		}
		if space.Dimensions != nil {
			label += ", default"
		}
		picks = append(picks, spec.Pick{Entry: i, Label: label, Values: space.Searched(space.Default.Params)})
	}
	return picks
}

// sealed puts a first line before a text, by which an edit to it shows.
func sealed(text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("# bench tune writes this file anew; give labels and styles in the search's key winner. (%x)\n%s", sum[:4], text)
}

// writeBest first sets aside a file that is not as bench tune left it.
func (c *tuneCommand) writeBest(best *spec.Spec) error {
	data, err := os.ReadFile(best.Origin)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	old := strings.ReplaceAll(string(data), "\r\n", "\n")
	if _, rest, _ := strings.Cut(old, "\n"); old != "" && old != sealed(rest) {
		kept := strings.TrimSuffix(best.Origin, ".toml") + ".edited.toml"
		if err := atomicfile.WriteBytes(kept, false, data); err != nil {
			return err
		}
		fmt.Fprintf(c.log, "Warning: best.toml was edited, or is of an earlier release, and is now %s. To keep a label or a style, add "+
			"winner = { label = \"…\", color = \"…\" } to the search's [[methods]] table; a build goes there too.\n", kept)
	}
	return atomicfile.WriteBytes(best.Origin, false, []byte(sealed(best.Source)))
}
