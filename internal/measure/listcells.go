package measure

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

func (l *list) labelsOf(row textfile.Row) labels {
	var all labels
	for _, i := range l.labels {
		all.add(l.headings[i], row.Cell(i), false)
		all.total = all.total || isTotalLabel(row.Cell(i))
	}
	for _, i := range l.replicas {
		all.add(l.headings[i], row.Cell(i), true)
	}
	// pmacct keeps a row for each sampling rate.
	if l.collected && l.sampling >= 0 {
		all.add(l.headings[l.sampling], row.Cell(l.sampling), false)
	}
	return all
}

// isTotalLabel recognises the sum of a pair's classes, which must not be added to them.
func isTotalLabel(value string) bool {
	return strings.EqualFold(value, "total") || strings.EqualFold(value, "all") || strings.EqualFold(value, "sum")
}

func (l *list) detailOf(row textfile.Row) uint16 {
	var all labels
	for _, i := range l.details {
		all.add(l.headings[i], row.Cell(i), false)
	}
	return uint16(all.sum)
}

// valueOf returns a sample with the row's value and quantity.
func (l *list) valueOf(row textfile.Row) (s sample, err error) {
	l.rates.Unit = l.fileUnit
	if name := row.Cell(l.unit); name != "" {
		unit, seen := l.rowUnits[name]
		if !seen {
			unit = textfile.UnitOf(name)
			l.rowUnits[name] = unit
		}
		if !unit.Known {
			return s, l.table.Refuse(row, l.unit, errors.New("is not a unit such as Mbit/s"))
		}
		l.rates.Unit = unit
	}
	cell := row.Cells[l.rate]
	if s.value, err = l.rates.Parse(cell); err != nil {
		return s, l.table.Refuse(row, l.rate, err)
	}
	if l.sampling >= 0 {
		factor, err := l.samplingFactor(row.Cell(l.sampling), l.rates.Numbers)
		if err != nil {
			return s, l.table.Refuse(row, l.sampling, err)
		}
		s.value *= factor
	}
	_, suffix := rate.Split(cell)
	volume := l.rates.Unit.Volume && suffix == ""
	if forgotten := suffix == "" && !l.rates.Unit.Known && s.value > 0 && s.value < 1000; forgotten && l.tinyLine == 0 {
		l.tinyLine = row.Line
	}
	l.largest = max(l.largest, s.value)
	if l.quantity[btoi(volume)] == nil {
		heading := l.table.Header.Cells[l.rate]
		index, err := l.quantityOf(kind{
			heading: textfile.Keyword(heading), volume: volume, sparse: volume || l.collected, collected: l.collected, records: l.records,
			statedUnit: suffix != "" || l.unit >= 0 || textfile.UnitOf(heading).Known,
		}, func(format string, args ...any) error {
			return l.table.CellErrorf(row, l.rate, "%s "+format, append([]any{l.table.Quote(cell)}, args...)...)
		})
		if err != nil {
			return s, err
		}
		l.quantity[btoi(volume)] = new(index)
	}
	s.quantity = *l.quantity[btoi(volume)]
	return s, nil
}

var oneIn = regexp.MustCompile(`(?i)^1\s*(:|/|in|out of)\s*`)

// samplingFactor reads 1000, 1:1000 or 0.001. Collectors write 0 or 1 for traffic that is whole.
// Numbers is nil for a format whose numbers have one spelling.
func (c *Collector) samplingFactor(text string, numbers *textfile.Numbers) (float64, error) {
	const sparsest = 1 << 32
	if textfile.IsMissing(text) {
		text = "0"
	}
	if strings.ContainsAny(text, ":/ ") {
		text = oneIn.ReplaceAllString(text, "")
	}
	var err error
	if numbers != nil {
		if text, err = numbers.Plain(text); err != nil {
			return 0, err
		}
	}
	factor, err := strconv.ParseFloat(text, 64)
	if factor > 0 && factor < 1 {
		factor = 1 / factor
	}
	if err != nil || !(factor >= 0 && factor <= sparsest) {
		return 0, errors.New("is not a sampling rate such as 1000 or 1:1000")
	}
	c.summary.Sampled += btoi(factor > 1)
	c.summary.Unsampled += btoi(factor == 0)
	return max(factor, 1), nil
}
