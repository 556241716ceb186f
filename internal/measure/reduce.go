package measure

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// sample is one rate at one time.
type sample struct {
	pair pair
	// series tells apart the parts of a pair's traffic, such as those of two routers in one location.
	series uint32
	// moment is Unix milliseconds, or far below any date for a file without times.
	moment int64
	rate   float64
}

func (s sample) timed() bool { return s.moment > math.MinInt64/2 }

// pair packs two location indices, or marks the traffic of a stranger.
type pair uint32

func pairOf(from, to int) pair      { return pair(from<<16 | to) }
func unknownPair(stranger int) pair { return pairOf(math.MaxUint16, stranger) }
func (p pair) from() int            { return int(p >> 16) }
func (p pair) to() int              { return int(p & math.MaxUint16) }
func (p pair) known() bool          { return p.from() != math.MaxUint16 }

func byTime(a, b sample) int {
	if a.pair != b.pair {
		return cmp.Compare(a.pair, b.pair)
	}
	return cmp.Or(cmp.Compare(a.moment, b.moment), cmp.Compare(a.series, b.series), cmp.Compare(a.rate, b.rate))
}

func bySeries(a, b sample) int {
	if a.pair == b.pair && a.series != b.series {
		return cmp.Compare(a.series, b.series)
	}
	return byTime(a, b)
}

// runs yields the stretches of samples that are the same as their first.
func runs(samples []sample, same func(a, b sample) bool) iter.Seq[[]sample] {
	return func(yield func([]sample) bool) {
		for rest := samples; len(rest) > 0; {
			n := 1
			for n < len(rest) && same(rest[0], rest[n]) {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

func samePair(a, b sample) bool   { return a.pair == b.pair }
func sameMoment(a, b sample) bool { return samePair(a, b) && a.moment == b.moment }
func sameSeries(a, b sample) bool { return samePair(a, b) && a.series == b.series }

// mergeFile settles the rows of the last file that repeat their names. Without a time they are
// successive samples. With the same time they add up, unless they are equal, as when exports overlap.
func (c *Collector) mergeFile(start int) {
	file := c.samples[start:]
	slices.SortFunc(file, bySeries)
	c.samples = c.samples[:start]
	for series := range runs(file, sameSeries) {
		for i := 0; i < len(series) && !series[i].timed() && !c.file.parts; i++ {
			series[i].moment = c.file.moment + int64(i)
			c.summary.Successive += min(i, 1)
		}
		for rows := range runs(series, sameMoment) {
			c.samples = append(c.samples, c.merged(rows))
		}
	}
}

func (c *Collector) merged(rows []sample) sample {
	sum := rows[0]
	for i := 1; i < len(rows); i++ {
		if c.file.parts {
			sum.rate += rows[i].rate
		} else if rows[i].rate != rows[i-1].rate {
			sum.rate += rows[i].rate
			c.summary.Added++
		}
	}
	return sum
}

// Matrix reduces the samples in the window to one rate a pair.
func (c *Collector) Matrix() (*Matrix, error) {
	if c.summary.Files > 0 && c.rows == 0 {
		return nil, errors.New("the measurements hold no samples")
	}
	m := &Matrix{Names: c.names.locations, Summary: c.summary}
	m.Summary.Statistic = cmp.Or(c.settings.Statistic, v1alpha1.Peak)
	c.applyWindow(&m.Summary)
	slices.SortFunc(c.samples, byTime)
	var totals []float64
	var all float64
	snapshots := map[int64][]Pair{}
	unknown := map[int]float64{}
	for samples := range runs(c.samples, samePair) {
		totals = totalsOverTime(totals[:0], samples)
		sum := floats.Sum(totals)
		all += sum
		if p := samples[0].pair; !p.known() {
			unknown[p.to()] = sum
		} else if bps := statistic(m.Summary.Statistic, totals); bps > 0 {
			m.Pairs = append(m.Pairs, Pair{From: int32(p.from()), To: int32(p.to()), Rate: bps})
			i := 0
			for moment := range runs(samples, sameMoment) {
				if m.Summary.Statistic == v1alpha1.Each && totals[i] > 0 {
					snapshots[moment[0].moment] = append(snapshots[moment[0].moment], Pair{From: int32(p.from()), To: int32(p.to()), Rate: totals[i]})
				}
				i++
			}
		}
	}
	for i, moment := range slices.Sorted(maps.Keys(snapshots)) {
		name := fmt.Sprint("matrix ", i+1)
		if (sample{moment: moment}).timed() {
			name = time.UnixMilli(moment).UTC().Format(time.RFC3339Nano)
		}
		m.Snapshots = append(m.Snapshots, Snapshot{Name: name, Pairs: snapshots[moment]})
	}
	m.Summary.Pairs = len(m.Pairs)
	m.Summary.countUnknown(c.names.strangers, unknown, all)
	if limit := c.settings.MaxUnknownPercent; m.Summary.UnknownPercent > limit+1e-9 {
		return nil, fmt.Errorf("%s, above the limit of %g%%; add them to the plan as locations or aliases, or raise %s",
			m.Summary.unknownNote(), limit, c.settings.name("maxUnknownPercent", "--max-unknown"))
	}
	return m, nil
}

func (c *Collector) applyWindow(summary *Summary) {
	oldest, newest := int64(math.MaxInt64), int64(math.MinInt64)
	for _, s := range c.samples {
		newest = max(newest, s.moment)
	}
	read := len(c.samples)
	c.samples = slices.DeleteFunc(c.samples, func(s sample) bool {
		if !s.timed() {
			return false
		}
		if c.settings.Window > 0 && newest-s.moment > c.settings.Window.Milliseconds() {
			return true
		}
		oldest = min(oldest, s.moment)
		return false
	})
	summary.Samples, summary.Expired = len(c.samples), read-len(c.samples)
	if oldest <= newest && !c.guessedDates {
		summary.Oldest, summary.Newest = time.UnixMilli(oldest).UTC(), time.UnixMilli(newest).UTC()
	}
}

// totalsOverTime appends a pair's rate at each moment: the sum of its series. Of a series that
// several files hold, the largest value counts.
func totalsOverTime(totals []float64, samples []sample) []float64 {
	for moment := range runs(samples, sameMoment) {
		total := 0.0
		for copies := range runs(moment, sameSeries) {
			total += copies[len(copies)-1].rate
		}
		totals = append(totals, total)
	}
	return totals
}

// statistic reduces rates, which are in order of time, and may reorder them.
func statistic(kind v1alpha1.Statistic, rates []float64) float64 {
	switch kind {
	case v1alpha1.Latest:
		return rates[len(rates)-1]
	case v1alpha1.Mean:
		return floats.Sum(rates) / float64(len(rates))
	case v1alpha1.P95:
		slices.Sort(rates)
		return rates[(95*len(rates)+99)/100-1] // the nearest rank, as in billing
	default:
		return slices.Max(rates)
	}
}
