package measure

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// sample is one value of one series.
type sample struct {
	series seriesID
	// moment is Unix milliseconds, or firstSlot plus the number of a sample that has no time.
	moment int64
	// value is in bit/s, or in bits while its quantity is a volume.
	value float64
	pair  pair
	// quantity is an index into Collector.quantities.
	quantity uint8
	// section and detail tell a row that is repeated from one that is only alike: they stand for the
	// part of the file, and for the cells that are neither value nor label.
	section uint8
	detail  uint16
}

const firstSlot = math.MinInt64

func (s sample) timed() bool { return s.moment > firstSlot/2 }

// seriesID is a hash of the ends and labels. Its low bits tell apart copies of one measurement, which
// thus sort together, and the next bit marks a series that is the total of its pair's others.
type seriesID uint64

const (
	copyMask seriesID = 1<<16 - 1
	totalBit seriesID = 1 << 16
)

// labels gathers what identifies a series besides its ends, in any order.
type labels struct {
	sum, replica uint64
	total        bool
}

// add takes the hash of a label's name. An empty label is an absent one, as in Prometheus.
func (l *labels) add(name uint64, value string, isReplica bool) {
	switch {
	case value == "":
	case isReplica:
		l.replica += mix(name + hash(value))
	default:
		l.sum += mix(name + hash(value))
	}
}

func (l labels) series(from, to end) seriesID {
	id := seriesID(mix(mix(from.id)+to.id+l.sum))&^(copyMask|totalBit) | seriesID(l.replica)&copyMask
	if l.total {
		id |= totalBit
	}
	return id
}

// hash is FNV-1a. The order of series follows it, so it must be the same in every process.
func hash(text string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(text) {
		h = (h ^ uint64(text[i])) * 1099511628211
	}
	return h
}

// mix is the finaliser of SplitMix64, which lets hashes be added up.
func mix(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// pair packs two location indices, or marks the traffic of a stranger.
type pair uint32

// noPair has samples that only show that a flow collector was running.
const noPair pair = math.MaxUint32

func pairOf(from, to int) pair      { return pair(from<<16 | to) }
func unknownPair(stranger int) pair { return pairOf(math.MaxUint16, stranger) }
func (p pair) from() int            { return int(p >> 16) }
func (p pair) to() int              { return int(p & math.MaxUint16) }
func (p pair) known() bool          { return p.from() != math.MaxUint16 }

// quantity is what the values of a column or a metric are.
type quantity struct {
	kind
	// file is the first that had it.
	file string
	// noInterval is the error if it is a volume, the interval is not set, and it is no counter.
	noInterval error
}

type kind struct {
	heading string
	// volume values are sums over the interval, or counters.
	volume bool
	// sparse series have no sample while they are idle.
	sparse bool
	// collected values come from a flow collector or a whole matrix, and are no counters. records are single flows.
	collected, records bool
	// polled values come from Prometheus, and statedUnit ones name their unit.
	polled, statedUnit bool
}

func bySeries(a, b sample) int {
	switch {
	case a.pair != b.pair:
		return cmp.Compare(a.pair, b.pair)
	case a.series != b.series:
		return cmp.Compare(a.series, b.series)
	case a.moment != b.moment:
		return cmp.Compare(a.moment, b.moment)
	}
	return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.detail, b.detail), cmp.Compare(a.section, b.section))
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

func samePair(a, b sample) bool { return a.pair == b.pair }
func sameMeasurement(a, b sample) bool {
	return a.pair == b.pair && a.series|copyMask == b.series|copyMask
}

func sameSeries(a, b sample) bool {
	return a.pair == b.pair && a.series == b.series && a.timed() == b.timed()
}
func sameMoment(a, b sample) bool { return sameSeries(a, b) && a.moment == b.moment }

// appendGaps appends the times from each sample of a series to the next.
func appendGaps(gaps []int64, series []sample) []int64 {
	for i := 1; i < len(series) && series[i].timed(); i++ {
		gaps = append(gaps, series[i].moment-series[i-1].moment)
	}
	return gaps
}

// median returns the lower median, or 0. It sorts the values.
func median(values []int64) int64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

// Spans of time, in the unit of a moment.
const (
	second int64 = 1000
	minute       = 60 * second
	hour         = 60 * minute
	day          = 24 * hour
)
