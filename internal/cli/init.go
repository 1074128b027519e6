package cli

import (
	"context"
	_ "embed" // for the starting experiment
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"ialbench/internal/run/spec"
	"ialbench/internal/system/process"
)

//go:embed starter.toml
var starter string

func defineInit(s session, flags *pflag.FlagSet) action {
	from := flags.String("from", "", "start from a copy of `EXPERIMENT`")
	return func(_ context.Context, name string) error {
		path, text := strings.TrimSuffix(name, ".toml")+".toml", starter
		if err := spec.CheckName(spec.NameOf(path)); err != nil {
			return badInput(err)
		}
		if *from != "" {
			original, err := spec.Load(*from, nil)
			if err != nil {
				return badInput(err)
			}
			text = original.Source
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			return badInput(fmt.Errorf("%s exists already, and was left as it is", path))
		} else if err != nil {
			return err
		}
		_, err = file.WriteString(text)
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
		fmt.Fprintf(s.out, "Wrote %s. Edit it, and then: %s\n", path, process.ShellLine([]string{"bench", "run", path}))
		return nil
	}
}
