package runner

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"ialbench/baselines"
	"ialbench/conic"
	"ialbench/internal/run/plan"
	"ialbench/internal/system/platform"
)

// newMethod builds a variant's method. One that is a program runs in dir.
func newMethod(variant *plan.Variant, dir string) (conic.Method, error) {
	method, err := variant.Method.New(variant.Params)
	if external, ok := method.(baselines.External); ok {
		external.Dir = dir
		return external, err
	}
	return method, err
}

// programs fingerprints the solvers that are other programs. They have no revision,
// so an edit to one must show in its files.
type programs struct {
	dir   string
	mu    sync.Mutex
	known map[*plan.Variant]string
}

// fingerprint hashes each word of the variant's command that names a file. It is
// empty for a built-in method, and for a program that is not on this machine.
func (p *programs) fingerprint(variant *plan.Variant) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if fingerprint, ok := p.known[variant]; ok {
		return fingerprint
	}
	var command []string
	switch method, _ := newMethod(variant, p.dir); method := method.(type) {
	case baselines.External:
		command = method.Command
	case baselines.HiGHS:
		command = []string{"highs"}
	}
	var digests []byte
	for i, word := range command {
		path := word
		if i == 0 && filepath.Base(word) == word {
			path, _ = exec.LookPath(word) // empty if it is absent
		} else if !filepath.IsAbs(word) {
			path = filepath.Join(p.dir, word)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			digest, _ := platform.HashFile(path) // an unreadable file fails the run itself
			digests = append(digests, digest...)
		}
	}
	if p.known[variant] = ""; digests != nil {
		p.known[variant] = fmt.Sprintf("%x", sha256.Sum256(digests))[:12]
	}
	return p.known[variant]
}
