package configs

import "github.com/tacit-swarm/tacit/clock"

func (c *checker) finite(path string, value float64) bool {
	if outOfRange(value) {
		c.fail(path, "is %v; give a finite number within ±%g", value, maxMagnitude)
	}
	return !outOfRange(value)
}

func (c *checker) positive(path string, value float64) {
	if c.finite(path, value) && value <= 0 {
		c.fail(path, "is %v, but must be above 0", value)
	}
}

func (c *checker) notNegative(path string, value float64) {
	if c.finite(path, value) && value < 0 {
		c.fail(path, "is %v, but must be 0 or more", value)
	}
}

func (c *checker) share(path string, value float64) {
	if !(value >= 0 && value <= 1) {
		c.fail(path, "is %v, but must be from 0 to 1, such as 0.2 for 20%%", value)
	}
}

// time checks an instant, or a span that may be zero.
func (c *checker) time(path string, t clock.Time) bool {
	ok := t >= 0 && t <= clock.Horizon
	if !ok {
		c.fail(path, "is %v s, but must be from 0 to %v s", t.Seconds(), clock.Horizon)
	}
	return ok
}

// span checks a time that must be above zero.
func (c *checker) span(path string, t clock.Time) bool {
	if t <= 0 {
		c.fail(path, "is %v s, but must be above 0 (the shortest time is 1 ps)", t.Seconds())
		return false
	}
	return c.time(path, t)
}

// period checks the span of something that repeats throughout a window.
func (c *checker) period(path string, t, window clock.Time) {
	if c.span(path, t) && window/t > maxTicks {
		c.fail(path, "is %v s, which comes round %d times, and the limit is %d; make it at least %v s",
			t, window/t, maxTicks, (window+maxTicks-1)/maxTicks)
	}
}
