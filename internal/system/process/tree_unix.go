//go:build unix

package process

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// A tree is a program in a process group of its own.
type tree struct{ command *exec.Cmd }

func start(command *exec.Cmd) (tree, error) {
	command.SysProcAttr = attributes()
	return tree{command}, command.Start()
}

func (t tree) kill() {
	for _, pid := range descendants(t.command.Process.Pid) {
		_ = syscall.Kill(pid, syscall.SIGKILL) // it may have ended already
	}
	t.release()
}

func (t tree) release() { _ = syscall.Kill(-t.command.Process.Pid, syscall.SIGKILL) }

// cpuTime includes the children that the program waited for.
func (t tree) cpuTime() time.Duration {
	return t.command.ProcessState.UserTime() + t.command.ProcessState.SystemTime()
}

// descendants finds, where /proc tells, the children that have left the group too.
func descendants(pid int) (all []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(text)) {
			if child, err := strconv.Atoi(word); err == nil {
				all = append(append(all, child), descendants(child)...)
			}
		}
	}
	return all
}
