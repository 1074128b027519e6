package baselines

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"ialbench/conic"
	"ialbench/internal/formats"
	"ialbench/internal/system/process"
)

// A workspace is a temporary folder for exchanging files with another program.
type workspace string

// inWorkspace checks the input, and calls solve with a folder that is removed after.
func inWorkspace(p *conic.Problem, s conic.Settings, solve func(workspace) (conic.Result, error)) (conic.Result, error) {
	if err := errors.Join(p.Validate(), s.Validate()); err != nil {
		return conic.Result{}, err
	}
	if s.X0 != nil || s.Lambda0 != nil {
		return conic.Result{}, fmt.Errorf("%w: another program takes no starting point", conic.ErrUnsupported)
	}
	dir, err := os.MkdirTemp("", "ialbench-")
	if err != nil {
		return conic.Result{}, err
	}
	result, err := solve(workspace(dir))
	_ = os.RemoveAll(dir) // a leftover temporary file must not cost the result
	return result, err
}

func (w workspace) path(name string) string { return filepath.Join(string(w), name) }

func (w workspace) writeProblem(name string, p *conic.Problem) error {
	file, err := os.Create(w.path(name))
	if err != nil {
		return err
	}
	return errors.Join(formats.Write(file, name, p), file.Close())
}

// runLimited runs a program within the time limit. The result has its timing, and
// StopTimeLimit if it was killed.
func runLimited(ctx context.Context, s conic.Settings, dir string, arguments []string, log io.Writer) (conic.Result, error) {
	limited := ctx
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}
	spent, err := process.Run(limited, dir, arguments, log)
	timing := conic.Timing(spent)
	if err != nil && limited.Err() != nil {
		// The time of killed children is not reported, so at least the limit is charged.
		timing.CPU = max(timing.CPU, timing.Wall)
		return conic.Result{Stop: conic.StopTimeLimit, Timing: &timing}, ctx.Err()
	}
	return conic.Result{Timing: &timing}, err
}
