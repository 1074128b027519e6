// Package platform identifies the running build and the machine.
package platform

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/klauspost/cpuid/v2"

	"ialbench/internal/numeric/kernel"
	"ialbench/internal/run/record"
)

// Version is the release.
const Version = "1.1.0"

// Build identifies the running program. Its ID changes with any edit to the code.
var Build = sync.OnceValue(func() record.Build {
	build := record.Build{Version: Version, Go: runtime.Version(), ID: "unknown"}
	if path, err := os.Executable(); err == nil {
		if digest, err := HashFile(path); err == nil {
			build.ID = digest[:12]
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				build.Commit = setting.Value + build.Commit
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				build.Commit += "+edits"
			}
		}
	}
	return build
})

// Machine describes this machine, without naming it.
func Machine() record.Machine {
	cpu := strings.TrimSpace(cpuid.CPU.BrandName)
	if cpu == "" {
		cpu = "unknown " + runtime.GOARCH
	}
	if cpuid.CPU.Family != 0 { // a virtual machine's brand name can be vague
		cpu += fmt.Sprintf(" (family %d, model %d)", cpuid.CPU.Family, cpuid.CPU.Model)
	}
	return record.Machine{CPU: cpu, System: runtime.GOOS + "/" + runtime.GOARCH, Kernel: kernel.Path()}
}

// HashFile returns the SHA-256 of a file, in hexadecimal.
func HashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}
