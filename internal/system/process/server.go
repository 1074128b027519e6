package process

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"runtime"
	"slices"
	"sync"
	"time"
)

// A Server is a running program that is asked one line at a time.
type Server struct {
	name   string
	tree   *tree
	input  io.WriteCloser
	output listener
	// ended is closed once the program has exited, with err, and all that it started is killed.
	ended chan struct{}
	err   error

	mu       sync.Mutex
	released bool
}

// startServer starts a program, without a shell, in dir.
func startServer(dir string, arguments []string) (*Server, error) {
	s := &Server{name: arguments[0], ended: make(chan struct{})}
	command := newCommand(dir, arguments, &s.output)
	var err error
	if s.input, err = command.StdinPipe(); err != nil {
		return nil, err
	}
	started := make(chan error)
	go func() {
		// Linux kills the program when the thread that started it ends.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		var err error
		s.tree, err = start(command)
		if started <- err; err != nil {
			return
		}
		s.err = command.Wait()
		s.whileAlive(func() {
			s.tree.release()
			s.released = true
		})
		close(s.ended)
	}()
	return s, <-started
}

func (s *Server) whileAlive(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.released {
		do()
	}
}

// Ask writes a line to the program, and waits until it prints the reply, among whatever else.
// After an error the program has ended; if the context ended first, the error is the context's.
func (s *Server) Ask(ctx context.Context, line []byte, reply string) error {
	heard := s.output.await(reply)
	stop := context.AfterFunc(ctx, s.kill)
	_, _ = s.input.Write(append(line, '\n')) // it fails only if the program has ended, which shows below
	select {
	case <-heard:
	case <-s.ended:
	}
	if !stop() {
		<-s.ended
		return ctx.Err()
	}
	select {
	case <-heard:
		return nil
	default:
		return failure(s.name, cmp.Or(s.err, errors.New("it ended without answering")), s.output.last)
	}
}

// AskTimed is Ask, with the time that the program took. The wall time stands in for the CPU
// time if the program has ended, or if the system does not tell that of a running one.
func (s *Server) AskTimed(ctx context.Context, line []byte, reply string) (Timing, error) {
	before, knownBefore := s.cpuSoFar()
	began := time.Now()
	err := s.Ask(ctx, line, reply)
	wall := time.Since(began)
	if after, known := s.cpuSoFar(); known && knownBefore {
		return Timing{CPU: max(0, after-before), Wall: wall}, err
	}
	return Timing{CPU: wall, Wall: wall}, err
}

func (s *Server) cpuSoFar() (spent time.Duration, known bool) {
	s.whileAlive(func() { spent, known = s.tree.cpuSoFar() })
	return spent, known
}

func (s *Server) kill() { s.whileAlive(s.tree.kill) }

func (s *Server) hasEnded() bool {
	select {
	case <-s.ended:
		return true
	default:
		return false
	}
}

// close ends the program's input, gives it a moment to tidy up, and kills what is left.
func (s *Server) close() {
	s.whileAlive(s.tree.remember)
	_ = s.input.Close() // it may be closed already
	timer := time.AfterFunc(time.Second, s.kill)
	defer timer.Stop()
	<-s.ended
}

// A listener takes a program's output, and watches it for one text.
type listener struct {
	mu     sync.Mutex
	last   tail
	wanted []byte
	heard  chan struct{}
}

func (l *listener) await(text string) <-chan struct{} {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.wanted, l.heard = []byte(text), make(chan struct{})
	return l.heard
}

func (l *listener) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	text := slices.Concat(l.last, p) // the reply may come in two pieces
	if _, rest, found := bytes.Cut(text, l.wanted); found && l.wanted != nil {
		close(l.heard)
		text, l.wanted = rest, nil
	}
	l.last = nil
	_, err := l.last.Write(text)
	return len(p), err
}
