package process

import (
	"errors"
	"os/exec"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A tree is a program in a job object, which its children inherit.
type tree struct{ job windows.Handle }

func start(command *exec.Cmd) (*tree, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	t := &tree{job}
	if err := command.Start(); err != nil {
		t.release()
		return t, err
	}
	var assignErr error
	err = command.Process.WithHandle(func(handle uintptr) {
		assignErr = windows.AssignProcessToJobObject(job, windows.Handle(handle))
	})
	if err := errors.Join(err, assignErr); err != nil {
		t.release()
		return t, errors.Join(err, command.Process.Kill())
	}
	return t, nil
}

// remember has nothing to do, since no child can leave the job.
func (*tree) remember() {}

func (t *tree) kill() { _ = windows.TerminateJobObject(t.job, 1) }

func (t *tree) release() {
	t.kill()
	_ = windows.CloseHandle(t.job)
}

func (t *tree) cpuTime() time.Duration {
	var accounting struct { // JOBOBJECT_BASIC_ACCOUNTING_INFORMATION
		user, kernel int64
		_            [4]int64
	}
	_ = windows.QueryInformationJobObject(t.job, windows.JobObjectBasicAccountingInformation,
		uintptr(unsafe.Pointer(&accounting)), uint32(unsafe.Sizeof(accounting)), nil)
	return time.Duration(accounting.user+accounting.kernel) * 100 * time.Nanosecond
}

func (t *tree) cpuSoFar() (total time.Duration, known bool) { return t.cpuTime(), true }
