package measure

import (
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// repeatRule tells what the rows of one file are that share their series and time.
type repeatRule int

const (
	// distinctRowsAdd counts an exact repeat once, as when exports overlap.
	distinctRowsAdd repeatRule = iota
	// flowsAdd counts an exact repeat once only if it is in another section of the file.
	flowsAdd
	allAdd
	largestCounts
)

// mergeFile settles the repeats among the samples of the last file, and gives slots to those without a time.
func (c *Collector) mergeFile(start int) {
	file := c.samples[start:]
	slices.SortFunc(file, bySeries)
	c.placeUntimed(file)
	c.samples = c.samples[:start]
	for rows := range runs(file, sameMoment) {
		c.samples = append(c.samples, c.merged(rows))
	}
}

func (c *Collector) merged(rows []sample) sample {
	rule, sum := c.file.repeats, rows[0]
	if !sum.timed() && rule != allAdd {
		rule = largestCounts
		if c.settings.Repeats == v1alpha1.RepeatsSum {
			rule = allAdd
		}
	}
	original := rows[0]
	for _, row := range rows[1:] {
		exact := row.value == original.value && row.detail == original.detail
		if !exact {
			original = row
		}
		switch {
		case rule == largestCounts:
			sum.value = max(sum.value, row.value)
		case exact && (rule == distinctRowsAdd || rule == flowsAdd && row.section != original.section):
			c.summary.Repeated++
		default:
			sum.value += row.value
			if rule == distinctRowsAdd {
				c.summary.Added++
			}
		}
	}
	return sum
}

// mergeCopies keeps one of the samples that several files have for a series and time: the largest,
// since an export may have ended within an interval. The samples are sorted.
func (c *Collector) mergeCopies() {
	all := c.samples
	c.samples = c.samples[:0]
	for copies := range runs(all, sameMoment) {
		kept := copies[len(copies)-1]
		for _, other := range copies[:len(copies)-1] {
			switch {
			case kept.pair == noPair:
			case !kept.timed():
				kept.value += other.value // only Sum puts them in one slot
			case other.value == kept.value:
				c.summary.Repeated++
			default:
				c.summary.Conflicting++
			}
		}
		c.samples = append(c.samples, kept)
	}
}

// slots number the samples that have no time.
type slots struct {
	// next is the first free slot of each series, and used that of all.
	next map[seriesID]int64
	used int64
}

// placeUntimed moves a file's samples without a time behind those that earlier files have for the
// same series. Files that share none, such as one for each router, thus cover the same slots.
func (c *Collector) placeUntimed(file []sample) {
	each, sum := c.settings.Statistic == v1alpha1.Each, c.settings.Repeats == v1alpha1.RepeatsSum
	var start, length int64
	perRouter := c.file.byAlias
	for series := range runs(file, sameSeries) {
		if series[0].timed() {
			continue
		}
		if sparse := c.quantities[series[0].quantity].sparse; sparse {
			perRouter = true
		} else {
			c.numberRows(series, each || sum || c.file.repeats == allAdd)
		}
		if series[0].pair != noPair {
			start = max(start, c.slots.next[series[0].series])
		}
		length = max(length, series[len(series)-1].moment-firstSlot+1)
	}
	switch {
	case length == 0:
		return
	case each && !perRouter:
		start = c.slots.used
	case sum && !each:
		start = 0
	}
	if start < c.slots.used && (perRouter || sum) {
		c.summary.Simultaneous++
	}
	if start > 0 && !each {
		c.summary.assume("files without times that repeat a series are taken as later in time, not as more traffic; to add them up, set %s to Sum",
			c.settings.name("repeats"))
	}
	if c.slots.next == nil {
		c.slots.next = map[seriesID]int64{}
	}
	for i := range file {
		if s := &file[i]; !s.timed() {
			s.moment += start
			c.slots.next[s.series] = start + length
		}
	}
	c.slots.used = max(c.slots.used, start+length)
}

// numberRows turns the row numbers of a series into successive slots, or all into the first.
func (c *Collector) numberRows(series []sample, together bool) {
	if c.settings.Repeats != v1alpha1.RepeatsSum && c.file.repeats != allAdd {
		c.summary.Successive += len(series) - 1
	}
	for i := range series {
		series[i].moment = firstSlot
		if !together {
			series[i].moment += int64(i)
		}
	}
}

// blocks finds the intervals in a flow collector's file that has no times. One ends at a marker or a
// repeated header, and where a series comes again, since pmacct appends intervals without either.
type blocks struct {
	current       int64
	section, ends int
	seen          map[seriesID]bool
	// appended counts the intervals that only a repeated series told.
	appended int
	// quantity is that of the rows.
	quantity uint8
}

// closeUpTo ends one interval, empty or not, for each end marker that has been passed.
func (b *blocks) closeUpTo(ends int) {
	for ; b.ends < ends; b.ends++ {
		b.next()
	}
}

func (b *blocks) next() {
	b.current++
	b.seen = nil
}

func (b *blocks) slotOf(series seriesID, section, ends int) int64 {
	b.closeUpTo(ends)
	switch {
	case section != b.section && b.seen != nil:
		b.next()
	case b.seen[series]:
		b.appended++
		b.next()
	}
	if b.seen == nil {
		b.seen = map[seriesID]bool{}
	}
	b.section, b.seen[series] = section, true
	return firstSlot + b.current
}
