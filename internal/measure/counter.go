package measure

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// How many rises in one series, without a fall but for resets, tell of a counter.
const (
	// fewRises do if the series is lofty, and manyRises even if it is not. Fewer are common in any traffic.
	fewRises, manyRises = 3, 5
	// longRises settle it for volumes, and are a doubt for rates. Rates in a table that states their unit
	// are doubted only from endlessRises on.
	longRises, endlessRises = 11, 23
)

// behaviour is how the series of one quantity move.
type behaviour struct {
	// flats count only in series that also rise. falls are those that no reset explains.
	rises, flats, resets, falls int
	// longest is the most rises in one series, and span the longest time that one covers.
	longest int
	span    int64
	// lofty tells that a rising series starts far above its steps, as a counter does that has long run.
	lofty bool
	step  int64
}

func (b *behaviour) observe(series []sample) {
	const loftySteps = 5
	var rises, flats int
	var growth, fastest float64
	for i := 1; i < len(series); i++ {
		if change := series[i].value - series[i-1].value; change > 0 {
			rises++
			growth += change
			fastest = max(fastest, change/float64(series[i].moment-series[i-1].moment))
		} else if change == 0 {
			flats++
		}
	}
	for i := 1; i < len(series); i++ {
		before, after := series[i-1], series[i]
		// After a reset a counter has no more than it gains in about a step, and has lost most of its value.
		reset := after.value <= 2*fastest*float64(after.moment-before.moment) && after.value < before.value/2
		switch {
		case after.value >= before.value:
		case reset && i < len(series)-1 && series[i+1].value >= after.value, reset && before.value > loftySteps*growth/float64(max(rises, 1)):
			b.resets++
		default:
			b.falls++
		}
	}
	if rises > 0 {
		b.rises += rises
		b.flats += flats
		b.longest = max(b.longest, rises)
		b.lofty = b.lofty || rises > 1 && series[0].value > loftySteps*growth/float64(rises)
		b.span = max(b.span, series[len(series)-1].moment-series[0].moment)
		b.step = series[1].moment - series[0].moment
	}
}

// rising tells that the series hardly ever fall but for resets.
func (b *behaviour) rising() bool {
	const risesPerFall, risesPerReset = 20, 2
	return b.rises > b.flats && b.rises >= risesPerFall*b.falls && b.rises >= risesPerReset*b.resets
}

var counterName = regexp.MustCompile(`(?i)^if_?(hc)?_?(in|out)_?octets$|counter`)

func (k kind) namedCounter() bool {
	return counterName.MatchString(k.heading) || k.polled && strings.HasSuffix(k.heading, "_total")
}

// unitOfMetric also reads a name such as flow_bytes_total.
func unitOfMetric(name string) textfile.Unit {
	return textfile.UnitOf(name).Or(textfile.UnitOf(counterSuffix.ReplaceAllString(name, "")))
}

var counterSuffix = regexp.MustCompile(`(?i)[_ ](total|counter)$`)

// isCounter decides by the setting, the name and the behaviour. A doubt is an error.
func (c *Collector) isCounter(q quantity, b behaviour) (bool, error) {
	setting := c.settings.Counters
	declared := setting != nil && *setting || setting == nil && q.namedCounter()
	switch {
	case setting == nil && q.collected, setting != nil && (!*setting || q.statedUnit && !q.volume):
		return false, nil
	case declared && !q.volume:
		return false, fmt.Errorf("%s: the values are a counter, and their unit is a rate; query the counter's rate(), or set %s to bytes",
			q.file, c.settings.name("unit"))
	case declared && b.resets+b.falls > 1 && 2*(b.resets+b.falls) > b.rises:
		return false, fmt.Errorf("%s: the values should be a counter, but fall too often to be differenced; poll a 64-bit counter, "+
			"or, if each is the count of one interval, set %s to false", q.file, c.settings.name("counters"))
	case declared:
		return true, nil
	case !b.rising():
		return false, nil
	case !q.volume:
		return false, c.doubtRates(q, b)
	}
	return c.judgeVolumes(q, b)
}

// judgeVolumes tells rising counts of single intervals from a counter. An interval in the settings speaks for the former.
func (c *Collector) judgeVolumes(q quantity, b behaviour) (bool, error) {
	interval := c.settings.Interval.Milliseconds()
	// increase() drops a metric's name, and a recording rule's has colons, so this is as an exporter gives it.
	scraped := q.polled && q.heading != "" && !strings.Contains(q.heading, ":")
	switch {
	case b.span < interval && !q.polled:
		return false, nil
	case b.longest >= longRises && b.rises > longRises*b.resets, b.lofty && (scraped || b.longest >= fewRises && (b.resets > 0 || interval == 0)):
		return true, nil
	case scraped && b.resets == 0, b.longest >= manyRises, b.lofty && (b.longest >= fewRises || b.resets > 0), b.rises > endlessRises && b.resets == 0:
		return false, fmt.Errorf("%s: the values keep rising, as a counter does, but are too few to tell; "+
			"set %s to true if they are running totals, or to false if each is the count of one interval", q.file, c.settings.name("counters"))
	case b.longest > 1 && b.resets == 0:
		c.summary.assume("%s: the values only ever rise, and are taken as the counts of single intervals; if they are running totals, set %s to true",
			q.file, c.settings.name("counters"))
	}
	return false, nil
}

// doubtRates refuses supposed rates that behave as a counter. Traffic may well rise for a while, or grow for years.
func (c *Collector) doubtRates(q quantity, b behaviour) error {
	if b.longest < fewRises || b.step >= day {
		return nil
	}
	long := b.longest >= longRises && b.rises > longRises*b.resets
	doubt := long || b.lofty && b.longest > fewRises
	if q.statedUnit {
		doubt = long && (q.polled || b.longest >= endlessRises)
	}
	if doubt {
		return fmt.Errorf("%s: the values keep rising, as a counter does and a rate does not; query the counter's rate(), "+
			"or give its unit as bytes to have it differenced; if they are rates, set %s to false", q.file, c.settings.name("counters"))
	}
	if b.resets == 0 {
		c.summary.assume("%s: the values only ever rise, and are taken as rates; if they are a counter, give their unit as bytes and set %s to true",
			q.file, c.settings.name("counters"))
	}
	return nil
}

// differenceCounters turns the series of counters into rates.
func (c *Collector) differenceCounters() error {
	behaviours := make([]behaviour, len(c.quantities))
	for series := range runs(c.samples, sameSeries) {
		if len(series) > 1 && series[0].timed() {
			behaviours[series[0].quantity].observe(series)
		}
	}
	counters := make([]bool, len(c.quantities))
	for i, q := range c.quantities {
		var err error
		if counters[i], err = c.isCounter(q, behaviours[i]); err != nil {
			return err
		}
		if counters[i] && c.guessedDates {
			return fmt.Errorf("%s: a counter needs the order of its dates; set %s to DayFirst or MonthFirst", q.file, c.settings.name("dateOrder"))
		}
	}
	all, differences := c.samples, make([]int, len(c.quantities))
	c.samples = c.samples[:0]
	for series := range runs(all, sameSeries) {
		if q := series[0].quantity; counters[q] {
			series = c.difference(series)
			differences[q] += len(series)
		}
		c.samples = append(c.samples, series...)
	}
	for i, isCounter := range counters {
		if q := &c.quantities[i]; isCounter {
			if differences[i] == 0 {
				return fmt.Errorf("%s: the values are a counter, which needs two samples with a time; query a range, or the counter's rate()", q.file)
			}
			q.volume, q.sparse = false, false
		}
	}
	return nil
}

// difference overwrites a counter with its rates, each dated at the end of its interval. The traffic
// across a reset is unknown. So is that of the next interval if the counter jumps back, after a bad reading.
func (c *Collector) difference(series []sample) []sample {
	c.summary.Counters++
	rates, before, beforeFall := series[:0], series[0], 0.0
	for _, s := range series[1:] {
		switch {
		case !s.timed():
		case s.value < before.value:
			c.summary.Resets++
			beforeFall = before.value
		case beforeFall > 0 && s.value >= beforeFall:
			beforeFall = 0
		default:
			rate := s
			rate.value = (s.value - before.value) * float64(second) / float64(s.moment-before.moment)
			rates, beforeFall = append(rates, rate), 0
		}
		before = s
	}
	return rates
}
