package memory

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestControlGroupsOfBothVersions(t *testing.T) {
	root := fstest.MapFS{}
	for name, text := range map[string]string{
		"proc/self/cgroup": "4:cpu:/other\n3:memory:/old\n0::/job/step\n",
		"sys/fs/cgroup/memory/old/memory.limit_in_bytes": "500\n",
		"sys/fs/cgroup/memory/old/memory.stat":           "total_rss_huge 7\ntotal_rss 100\n",
		"sys/fs/cgroup/job/step/memory.max":              "max\n",
		"sys/fs/cgroup/job/memory.max":                   "1000\n",
		"sys/fs/cgroup/job/memory.stat":                  "anon 300\nfile 600\n",
		"sys/fs/cgroup/other/memory.max":                 "1\n",
	} {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if got, want := cgroupRoom(root), []Limit{{400, "the control group"}, {700, "the control group"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
