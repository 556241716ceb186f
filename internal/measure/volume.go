package measure

import (
	"math"
	"slices"
	"time"
)

// binVolumes turns counts of bits into rates. Flow records within one interval add up.
func (c *Collector) binVolumes() error {
	for _, s := range c.samples {
		if q := &c.quantities[s.quantity]; q.volume && q.noInterval != nil && s.value > 0 {
			return q.noInterval
		}
	}
	if c.settings.Interval == 0 {
		return nil
	}
	interval := max(c.settings.Interval.Milliseconds(), 1)
	if origin, needed := c.binOrigin(interval); needed {
		all := c.samples
		c.samples = c.samples[:0]
		for _, s := range all {
			if !c.isFlow(s) {
				c.samples = append(c.samples, s)
				continue
			}
			s.moment -= ((s.moment-origin)%interval + interval) % interval
			if last := len(c.samples) - 1; last >= 0 && sameMoment(c.samples[last], s) {
				c.samples[last].value += s.value
			} else {
				c.samples = append(c.samples, s)
			}
		}
	}
	for i, s := range c.samples {
		if c.quantities[s.quantity].volume {
			c.samples[i].value /= c.settings.Interval.Seconds()
		}
	}
	return nil
}

// isFlow leaves out the volumes of Prometheus, whose windows slide and so never add up.
func (c *Collector) isFlow(s sample) bool {
	q := &c.quantities[s.quantity]
	return q.volume && !q.polled && s.timed()
}

// binOrigin tells whether the volumes need bins, and where one starts. Those that come once an interval
// are binned already, and a poll's jitter must not put two in one bin.
func (c *Collector) binOrigin(interval int64) (origin int64, needed bool) {
	var gaps []int64
	var singles int
	oldest, newest := int64(math.MaxInt64), int64(math.MinInt64)
	onTheClock := true
	for series := range runs(c.samples, sameSeries) {
		if !c.isFlow(series[0]) || series[0].pair == noPair {
			continue
		}
		for _, s := range series {
			onTheClock = onTheClock && s.moment%interval == 0
		}
		needed = needed || c.quantities[series[0].quantity].records
		oldest, newest = min(oldest, series[0].moment), max(newest, series[len(series)-1].moment)
		gaps = appendGaps(gaps, series)
		if len(series) == 1 {
			singles++
		}
	}
	if oldest > newest {
		return 0, false
	}
	if step := median(gaps); step > interval*3/2 && !needed {
		c.summary.assume("the counts of a series are %v apart, and each is taken to cover only the interval of %v; if it covers more, correct %s",
			time.Duration(step)*time.Millisecond, c.settings.Interval, c.settings.name("interval"))
	}
	periodic := len(gaps) > singles && slices.Min(gaps) >= interval*4/5
	if onTheClock || periodic && !needed {
		return 0, false
	}
	c.summary.assume("records within each interval of %v add up", c.settings.Interval)
	// One round of polls may straddle the clock's interval.
	if newest-oldest < interval/4 {
		return oldest, true
	}
	return 0, true
}
