package measure

import (
	"iter"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// when returns a row's time, which may be spread over a date and a time column.
func (l layout) when(row textfile.Row) string {
	const longestClock = len("12:00:00.000+00:00")
	date, clock := row.Cell(l.date), row.Cell(l.time)
	switch colon := strings.IndexByte(clock, ':'); {
	case clock == "":
		return date
	case date == "":
		return clock
	case colon > 0 && colon <= 2 && len(clock) <= longestClock:
		return date + " " + clock
	}
	// A workbook stores the date as days, and the time as the fraction of one. A whole number is an hour.
	days, dateErr := strconv.ParseFloat(date, 64)
	fraction, clockErr := strconv.ParseFloat(clock, 64)
	isHour := clockErr == nil && len(clock) <= len("23")
	if isHour {
		fraction /= 24
	}
	switch {
	case dateErr == nil && days < 1e5 && clockErr == nil && fraction <= 1:
		return strconv.FormatFloat(days+fraction, 'f', -1, 64)
	case isHour:
		return date + " " + clock + ":00"
	}
	return clock
}

func (l *list) allTimes(yield func(string) bool) {
	for row, err := range l.table.Rows() {
		if err != nil || !yield(l.when(row)) {
			return
		}
	}
}

func (l *list) momentOf(row textfile.Row, when string) (int64, error) {
	t, err := l.times.Parse(when)
	if err != nil {
		return 0, l.table.CellErrorf(row, max(l.time, l.date), "%s %w", l.table.Quote(when), err)
	}
	moment := t.UnixMilli()
	// Single flows come in any order.
	if moment < l.lastMoment && moment%minute == 0 && !l.records {
		l.rewinds++
	}
	l.lastMoment = moment
	return moment, nil
}

// spread yields the sample, or for a flow that lasted longer than the interval its share of each one.
func (l *list) spread(row textfile.Row, s sample) iter.Seq[sample] {
	return func(yield func(sample) bool) {
		interval := l.settings.Interval.Milliseconds()
		start, stop := l.optionalMoment(row.Cell(l.start)), l.optionalMoment(row.Cell(l.stop))
		if !l.quantities[s.quantity].volume || interval == 0 || start <= 0 || stop-start <= interval || stop-start > day {
			yield(s)
			return
		}
		l.summary.assume("flows that last longer than the interval are spread evenly from their start to their end")
		part := s
		// The parts of different flows must not pass for repeats of each other.
		part.series += seriesID(mix(uint64(start))) &^ (copyMask | totalBit)
		for bin := start - start%interval; bin < stop; bin += interval {
			part.moment = bin
			part.value = s.value * float64(min(bin+interval, stop)-max(bin, start)) / float64(stop-start)
			if !yield(part) {
				return
			}
		}
	}
}

// optionalMoment returns 0 for a time that is absent or that the router left unset.
func (l *list) optionalMoment(cell string) int64 {
	if cell == "" || isUnsetTime(cell) {
		return 0
	}
	t, err := l.times.Parse(cell)
	if err != nil {
		return 0
	}
	return t.UnixMilli()
}
