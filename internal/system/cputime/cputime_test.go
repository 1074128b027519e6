package cputime

import (
	"testing"
	"time"
)

func TestAWaitingGoroutineIsNotChargedForABusyOne(t *testing.T) {
	const work = 200 * time.Millisecond
	waiting := Start()
	busy := make(chan time.Duration)
	go func() {
		watch := Start()
		for deadline := time.Now().Add(time.Minute); watch.Elapsed() < work && time.Now().Before(deadline); {
			continue
		}
		busy <- watch.Stop()
	}()
	charged := <-busy
	if idle := waiting.Stop(); charged < work || idle > work/2 {
		t.Errorf("the busy goroutine was charged %v and the waiting one %v", charged, idle)
	}
}
