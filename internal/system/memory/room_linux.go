package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// room returns how many more bytes each limit on this process allows.
func room() []Limit {
	root := os.DirFS("/")
	limits := cgroupRoom(root)
	if available := number(root, "proc/meminfo", "MemAvailable:"); available > 0 {
		limits = append(limits, Limit{1024 * available, "the machine"})
	}
	for _, resource := range []struct {
		id         int
		used, name string
	}{{syscall.RLIMIT_AS, "VmSize:", "ulimit -v"}, {syscall.RLIMIT_DATA, "VmData:", "ulimit -d"}} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource.id, &limit) == nil && limit.Cur < math.MaxInt64 {
			limits = append(limits, Limit{float64(limit.Cur) - 1024*number(root, "proc/self/status", resource.used), resource.name})
		}
	}
	return limits
}

// cgroupRoom looks at the process's control groups and all above them, of either version.
// The page cache is given up on demand, so only anonymous memory counts as used.
func cgroupRoom(root fs.FS) (limits []Limit) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // none if it is absent
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, limitFile, used := "sys/fs/cgroup", "memory.max", "anon"
		if len(fields) == 3 && strings.Contains(fields[1], "memory") {
			mount, limitFile, used = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"
		} else if len(fields) < 3 || fields[1] != "" {
			continue
		}
		for dir := path.Join(mount, fields[2]); strings.HasPrefix(dir, mount); dir = path.Dir(dir) {
			if limit := number(root, path.Join(dir, limitFile), ""); limit > 0 {
				limits = append(limits, Limit{limit - number(root, path.Join(dir, "memory.stat"), used+" "), "the control group"})
			}
		}
	}
	return limits
}

// number returns the one after the label at the start of a line, or 0 if there is none.
func number(root fs.FS, name, label string) float64 {
	text, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, label); found {
			v, _ := strconv.ParseFloat(strings.TrimSuffix(strings.TrimSpace(rest), " kB"), 64)
			return v
		}
	}
	return 0
}
