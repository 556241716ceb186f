package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
)

const (
	// clockSkew is how far ahead a time may be and still count as the present.
	clockSkew = 5 * minute
	// widestZone is how far ahead a local time can be that was read as UTC.
	widestZone = 14 * hour
)

// applyWindow drops the samples that are too old. It counts back from the newest that is not in the
// future, so that no wrong date expires real samples. Only if all are in the future, as in a forecast,
// do they set the window.
func (c *Collector) applyWindow() error {
	now := cmp.Or(c.settings.Now, time.Now()).UnixMilli()
	newest, furthest := int64(math.MinInt64), int64(math.MinInt64)
	for _, s := range c.samples {
		if s.timed() {
			furthest = max(furthest, s.moment)
			if s.moment <= now+clockSkew {
				newest = max(newest, s.moment)
			}
		}
	}
	if furthest == math.MinInt64 {
		return nil
	}
	horizon := int64(math.MaxInt64)
	if newest == math.MinInt64 {
		newest = c.endOfForecast()
		horizon = newest
	}
	if c.settings.needsOrder() {
		horizon = min(horizon, max(newest, now+widestZone))
	} else {
		horizon = math.MaxInt64
	}
	if err := c.checkNewest(newest); err != nil {
		return err
	}
	oldest, window := newest, c.settings.Window.Milliseconds()
	c.samples = slices.DeleteFunc(c.samples, func(s sample) bool {
		counted := btoi(s.pair != noPair)
		switch {
		case !s.timed():
		case s.moment > horizon:
			c.summary.FutureLeftOut += counted
			return true
		case window > 0 && newest-s.moment > window:
			c.summary.Expired += counted
			return true
		case s.moment > now+clockSkew:
			c.summary.Future += counted
			fallthrough
		default:
			oldest = min(oldest, s.moment)
		}
		return false
	})
	if !c.guessedDates {
		c.summary.Oldest, c.summary.Newest = time.UnixMilli(oldest).UTC(), time.UnixMilli(newest).UTC()
	}
	if furthest > now+clockSkew {
		c.summary.Furthest = time.UnixMilli(furthest).UTC()
	}
	return nil
}

// checkNewest refuses a lone time that would expire all others, or make them idle, if it looks mistyped:
// it has far fewer samples than there are pairs, or fewer than the rest and lies about a year or more after them.
func (c *Collector) checkNewest(newest int64) error {
	const pairsPerSample, nearlyAYear = 10, 300 * day
	span := c.settings.Window.Milliseconds()
	if span == 0 && c.settings.needsOrder() && slices.ContainsFunc(c.quantities, func(q quantity) bool { return q.sparse }) {
		span = day
	}
	if span == 0 {
		return nil
	}
	lone, earlier, earlierPairs, before := 0, 0, 0, int64(math.MinInt64)
	for samples := range runs(c.samples, samePair) {
		known := earlier
		for _, s := range samples {
			lone += btoi(s.moment == newest)
			if s.timed() && s.moment < newest {
				earlier++
				before = max(before, s.moment)
			}
		}
		earlierPairs += btoi(earlier > known)
	}
	if earlier == 0 || newest-before <= span {
		return nil
	}
	if lone*pairsPerSample > earlierPairs && (newest-before < nearlyAYear || lone >= earlier) {
		return nil
	}
	date := func(moment int64) string { return time.UnixMilli(moment).UTC().Format(time.RFC3339) }
	return fmt.Errorf("the newest time, %s, has only %s and would displace all %d others, which end at %s; correct that date, or remove the older measurements",
		date(newest), count(lone, "sample"), earlier, date(before))
}

// endOfForecast returns the last time before any gap of years, past which a date is a mistake.
func (c *Collector) endOfForecast() int64 {
	const longestGap = 2 * 366 * day
	var moments []int64
	for _, s := range c.samples {
		if s.timed() {
			moments = append(moments, s.moment)
		}
	}
	slices.Sort(moments)
	last := (len(moments) - 1) / 2
	for last+1 < len(moments) && moments[last+1]-moments[last] <= longestGap {
		last++
	}
	return moments[last]
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}
