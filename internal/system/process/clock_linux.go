package process

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// cpuSoFar is the CPU time of a program and of all its children, running or waited for.
func (t *tree) cpuSoFar() (total time.Duration, known bool) {
	root := t.command.Process.Pid
	for _, pid := range append(descendants(root), root) {
		// The clock of a process that is on another CPU lags by up to a tick, which may be all
		// of a short run. A server is about to wait for its input, and then the clock is exact.
		running, waitedFor := status(pid)
		for tries := 0; running && tries < 4; tries++ {
			_ = unix.Nanosleep(&unix.Timespec{Nsec: 50_000}, nil) // time.Sleep would take a millisecond
			running, waitedFor = status(pid)
		}
		var spent unix.Timespec
		// This is the clock that clock_getcpuclockid gives.
		if known = unix.ClockGettime(int32(^pid<<3|2), &spent) == nil; known {
			total += time.Duration(spent.Nano()) + waitedFor
		}
	}
	return total, known
}

// status reports whether a process is running, and the CPU time of the children that it has waited for.
func status(pid int) (running bool, waitedFor time.Duration) {
	const tick, cutime = 10 * time.Millisecond, 13 // the field's place after the program's name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(fields) < cutime+2 {
		return false, 0
	}
	for _, field := range fields[cutime:][:2] {
		ticks, _ := strconv.Atoi(field)
		waitedFor += time.Duration(ticks) * tick
	}
	return fields[0] == "R", waitedFor
}
