package outer

import "time"

// A clock keeps a run's time limit, and stands still while the run is sampled or observed.
type clock struct {
	limit, paused, excused time.Duration
	began                  time.Time
	timer                  *time.Timer // nil without a limit
}

func startClock(limit time.Duration, expire func()) *clock {
	c := &clock{limit: limit, began: time.Now()}
	if limit > 0 {
		c.timer = time.AfterFunc(limit, expire)
	}
	return c
}

func (c *clock) stop() {
	if c.timer != nil {
		c.timer.Stop()
	}
}

func (c *clock) elapsed() time.Duration { return time.Since(c.began) - c.paused }

// aside does work that the run is not charged for, and that should take about the given
// share of the time so far. It leaves out work that would overrun the limit by 5%.
func (c *clock) aside(share float64, work func()) {
	if c.timer == nil {
		work()
		return
	}
	elapsed := c.elapsed()
	if c.paused+time.Duration(share*float64(elapsed)) > c.limit/20 || !c.timer.Stop() {
		return
	}
	work()
	c.paused = time.Since(c.began) - elapsed
	c.timer.Reset(c.limit - elapsed)
}

// excuse does work that cannot be left out, and stops the clock for it if it is not brief. The
// run so overruns its limit by at most as much again.
func (c *clock) excuse(work func()) {
	if c == nil || c.timer == nil {
		work()
		return
	}
	const brief = 50 * time.Microsecond
	before := c.elapsed()
	work()
	if took := c.elapsed() - before; took > brief && c.excused+took < c.limit && c.timer.Stop() {
		c.began, c.excused = c.began.Add(took), c.excused+took
		c.timer.Reset(c.limit - before)
	}
}
