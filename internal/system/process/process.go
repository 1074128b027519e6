// Package process runs another program, once or as a server, under a time limit that
// covers all the processes it starts.
package process

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// Timing is the time that a program took.
type Timing struct{ CPU, Wall time.Duration }

// Run runs a program, without a shell, in dir. Its output goes to log unless that is
// nil. When the program exits or the context ends, whatever it started is killed;
// in the second case the error is the context's.
func Run(ctx context.Context, dir string, arguments []string, log io.Writer) (Timing, error) {
	var last tail
	var output io.Writer = &last
	if log != nil {
		output = io.MultiWriter(log, &last)
	}
	command := newCommand(dir, arguments, output)
	began := time.Now()
	tree, err := start(command)
	if err != nil {
		return Timing{}, err
	}
	stop := context.AfterFunc(ctx, tree.kill)
	err = command.Wait()
	timing := Timing{Wall: time.Since(began), CPU: tree.cpuTime()}
	killed := !stop()
	tree.release()
	switch {
	case killed:
		return timing, ctx.Err()
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return timing, failure(arguments[0], err, last)
	}
	return timing, nil
}

func newCommand(dir string, arguments []string, output io.Writer) *exec.Cmd {
	command := exec.Command(arguments[0], arguments[1:]...)
	command.Dir, command.Stdout, command.Stderr = dir, output, output
	command.WaitDelay = 200 * time.Millisecond // a child may hold the pipe open
	return command
}

func failure(program string, err error, last tail) error {
	return fmt.Errorf("%s: %w: %s", program, err, strings.ToValidUTF8(strings.TrimSpace(string(last)), ""))
}

// A tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const size = 600
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-size):]
	return len(p), nil
}
