//go:build unix && !linux

package process

import "time"

func (*tree) cpuSoFar() (total time.Duration, known bool) { return 0, false }
