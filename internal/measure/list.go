package measure

import (
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

// list reads a table with one sample a row.
type list struct {
	*Collector
	layout
	table *textfile.Table
	// headings has the hash of each column's keyword.
	headings []uint64
	rates    *textfile.Rates
	// fileUnit applies to the rows that name none; rowUnits remembers those that rows name.
	fileUnit textfile.Unit
	rowUnits map[string]textfile.Unit
	// quantity has that of rates and that of volumes, once a row has had one.
	quantity [2]*uint8
	times    textfile.Times
	blocks   blocks
	// rewinds counts how often the times went back, as where exports were joined.
	rewinds    int
	lastMoment int64
	// tinyLine is the first with a bare number of a few bit/s, and largest the highest value.
	tinyLine int
	largest  float64
}

func (c *Collector) readList(table *textfile.Table, format string) error {
	columns, err := c.layoutOf(table)
	if err != nil {
		return err
	}
	c.file.source = columns.source(format, table.Header.Cells)
	l := list{Collector: c, layout: columns, table: table, rowUnits: map[string]textfile.Unit{}}
	for _, word := range keywords(table.Header.Cells) {
		l.headings = append(l.headings, hash(word))
	}
	heading := table.Header.Cells[columns.rate]
	l.rates = c.settings.rates(unitOfMetric(heading))
	l.rates.Numbers = c.settings.numbers(table, columns.rate, columns.sampling)
	l.rates.WholeIsBits = textfile.Keyword(heading) == "rate"
	l.fileUnit = l.rates.Unit
	l.times = textfile.Times{Order: string(c.settings.DateOrder), Setting: c.settings.name("dateOrder"), Others: l.allTimes, Lenient: !c.settings.needsOrder()}
	if l.fileUnit.Volume && !l.isBinnedOrCounter() {
		c.file.repeats = flowsAdd
	}
	for row, err := range table.Rows() {
		if err == nil {
			err = l.read(row)
		}
		if err != nil {
			return err
		}
	}
	l.finish()
	return nil
}

// isBinnedOrCounter tells that a series has one row for each time, so that an equal row is a repeat.
func (l *list) isBinnedOrCounter() bool {
	return textfile.Keyword(l.table.Header.Cell(l.time)) == "stampinserted" ||
		l.settings.Counters != nil && *l.settings.Counters || counterName.MatchString(l.table.Header.Cells[l.rate])
}

func (l *list) finish() {
	if l.times.Guessed {
		l.guessedDates = true
		l.summary.assume("dates may have the day or the month first, which changes no rate; set %s to see their span", l.settings.name("dateOrder"))
	}
	if l.times.Zoneless {
		l.summary.assume("times without a zone are taken as UTC")
	}
	l.noteDecimalGuess(l.rates.Numbers)
	if l.tinyLine > 0 && l.largest >= 1e8 {
		l.summary.assume("%s, line %d: a bare number is read as a few bit/s, beside %s; is a unit missing?", l.file.name, l.tinyLine, rate.Human(l.largest))
	}
	if l.blocks.appended > 0 {
		l.summary.assume("%s has no times, so a repeated row is taken to start the next interval, as when pmacct appends; "+
			"if its rows are flows of one interval, set %s to Sum", l.file.name, l.settings.name("repeats"))
	}
	if l.blocks.seen == nil {
		return
	}
	// An interval between markers counts even if it is empty.
	for slot := range min(l.blocks.current+int64(l.table.Ends()-l.blocks.ends), MaxSamples-int64(l.rows)) {
		l.rows++
		l.keep(sample{pair: noPair, moment: firstSlot + slot, quantity: l.blocks.quantity})
	}
}

func (c *Collector) noteDecimalGuess(numbers *textfile.Numbers) {
	if numbers.GuessedComma {
		c.summary.assume("%s: a comma before three digits is taken as decimal; if it parts thousands, set %s to Point",
			c.file.name, c.settings.name("decimalSeparator"))
	}
}

func (l *list) read(row textfile.Row) error {
	if skip, err := l.check(row); skip || err != nil {
		return err
	}
	s, err := l.valueOf(row)
	if err != nil {
		return err
	}
	from, to := l.names.resolve(row.Cells[l.from]), l.names.resolve(row.Cells[l.to])
	q := &l.quantities[s.quantity]
	s.series, s.detail = l.labelsOf(row).series(from, to), l.detailOf(row)
	when := l.when(row)
	switch {
	case when != "":
		if s.moment, err = l.momentOf(row, when); err != nil {
			return err
		}
	case !q.sparse:
		s.moment = firstSlot + int64(l.rows)
	case l.settings.Repeats == v1alpha1.RepeatsSum:
		s.moment = firstSlot
	default:
		s.moment = l.blocks.slotOf(s.series, row.Section, row.Ends)
		l.blocks.quantity = s.quantity
	}
	s.section = uint8(row.Section + l.rewinds)
	for part := range l.spread(row, s) {
		if err := l.record(from, to, part); err != nil {
			return l.table.Errorf(row.Line, "%w", err)
		}
	}
	return nil
}

// check passes over a row of sums or without a value, and refuses one that is incomplete.
func (l *list) check(row textfile.Row) (skip bool, err error) {
	from, to := row.Cell(l.from), row.Cell(l.to)
	if (from == "" || to == "") && slices.ContainsFunc(row.Cells, l.isTotal) || l.names.resolve(from).total || l.names.resolve(to).total {
		l.summary.assume("%s: rows of totals are left out", l.file.name)
		return true, nil
	}
	if last := max(l.from, l.to, l.rate); last >= len(row.Cells) {
		return false, l.table.TooShort(row)
	}
	for _, column := range []int{l.from, l.to} {
		// A flow collector leaves the peer empty where it does not know it.
		if row.Cells[column] == "" && !l.fileUnit.Volume && !l.collected {
			return false, l.table.CellErrorf(row, column, "the location is missing")
		}
	}
	if textfile.IsMissing(row.Cells[l.rate]) {
		l.summary.Missing++
		return true, nil
	}
	return false, nil
}
