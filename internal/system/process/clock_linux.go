package process

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// cpuSoFar is the CPU time of a running program and of all its children, running or waited for.
func (t *tree) cpuSoFar() (total time.Duration, known bool) {
	root := t.command.Process.Pid
	for _, pid := range append(descendants(root), root) {
		var spent unix.Timespec
		// This is the clock that clock_getcpuclockid gives.
		if known = unix.ClockGettime(int32(^pid<<3|2), &spent) == nil; known {
			total += time.Duration(spent.Nano()) + waitedFor(pid)
		}
	}
	return total, known
}

// waitedFor returns the CPU time of the children that a process has waited for.
func waitedFor(pid int) (total time.Duration) {
	const tick, cutime = 10 * time.Millisecond, 13 // the field's place after the program's name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	for i := cutime; i < min(cutime+2, len(fields)); i++ {
		ticks, _ := strconv.Atoi(fields[i])
		total += time.Duration(ticks) * tick
	}
	return total
}
