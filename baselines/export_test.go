package baselines

import (
	"testing"
	"time"
)

// SetPatience shortens the wait for a server's untimed steps, until the test ends.
func SetPatience(t *testing.T, shorter time.Duration) {
	usual := patience
	patience = shorter
	t.Cleanup(func() { patience = usual })
}
