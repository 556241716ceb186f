package measure

import (
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// isSquareHeader recognises the header of a matrix: mostly names of locations, and no figures.
func (c *Collector) isSquareHeader(cells []string) bool {
	known, others := 0, 0
	for i, cell := range cells {
		switch {
		case c.names.knows(cell):
			known++
		case i == 0 || cell == "":
		case isFigure(cell):
			return false
		default:
			others++
		}
	}
	return known >= 2 && 3*known >= others
}

// figure is a number in any spelling, with or without a unit of rate.
var figure = regexp.MustCompile(`(?i)^[+-]?[\d\p{Zs}'’]*[.,]?\d[\d.,\p{Zs}'’]*(e[+-]?\d+)?\s*[kmgt]?(bps|bit/s|b/s)?$`)

func isFigure(cell string) bool {
	_, err := netip.ParseAddr(cell)
	return err != nil && figure.MatchString(cell)
}

// square is a matrix with senders down a column and receivers along the header.
type square struct {
	*Collector
	table *textfile.Table
	rates *textfile.Rates
	// labels is the column of the senders. Receivers has an entry for each of the columns.
	labels    int
	columns   []int
	receivers []end
	// units has that of each of the columns, which a row of units may give.
	units []textfile.Unit
}

func (c *Collector) readSquare(table *textfile.Table) error {
	s := square{Collector: c, table: table, labels: c.labelColumn(table)}
	firstName, seen := slices.IndexFunc(table.Headings, c.names.knows), map[string]bool{}
	for i, name := range table.Headings {
		if rowNumbers := i < min(s.labels, firstName); i == s.labels || rowNumbers || name == "" || c.isTotal(name) {
			continue
		}
		if seen[name] {
			return table.CellErrorf(table.Header, i, "an earlier column has the same name")
		}
		seen[name], s.columns, s.receivers = true, append(s.columns, i), append(s.receivers, c.names.resolve(name))
	}
	c.file.source = Source{Format: "square matrix", Used: []string{fmt.Sprintf("column %d as sender", s.labels+1), "the header as receiver"}}
	s.rates = c.settings.rates(textfile.UnitOf(table.Header.Cell(s.labels)))
	for _, i := range s.columns {
		s.units = append(s.units, textfile.UnitOf(strings.TrimPrefix(table.Header.Cells[i], table.Headings[i])).Or(s.rates.Unit))
	}
	s.rates.Numbers = c.settings.numbers(table, s.columns...)
	for row, err := range table.Rows() {
		if err == nil && !c.isTotal(row.Cell(s.labels)) {
			err = s.read(row)
		}
		if err != nil {
			return err
		}
	}
	c.noteDecimalGuess(s.rates.Numbers)
	return nil
}

func (s *square) read(row textfile.Row) error {
	if row.Cell(s.labels) == "" {
		return s.table.CellErrorf(row, s.labels, "the location is missing")
	}
	sender := s.names.resolve(row.Cell(s.labels))
	for i, column := range s.columns {
		cell, receiver := row.Cell(column), s.receivers[i]
		switch diagonal, remark := sender == receiver, !receiver.known && !isFigure(cell); {
		case diagonal || remark:
		case column >= len(row.Cells):
			return s.table.TooShort(row)
		case textfile.IsMissing(cell):
			s.summary.Missing++
		default:
			s.rates.Unit = s.units[i]
			err := s.recordFigure(sender, receiver, firstSlot+int64(s.rows), s.rates, cell, 1, func(format string, args ...any) error {
				return s.table.CellErrorf(row, column, "%s %w", s.table.Quote(cell), fmt.Errorf(format, args...))
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Collector) isTotal(label string) bool {
	return textfile.MentionsTotal(label) && !c.names.knows(label)
}

// labelColumn finds the senders: the column that names the most locations and is not headed by
// one. It is the first unless columns were added or moved.
func (c *Collector) labelColumn(table *textfile.Table) int {
	const enoughRows = 100
	names, rows := map[int]int{}, 0
	for i, heading := range table.Headings {
		if i == 0 || !c.names.knows(heading) {
			names[i] = 0
		}
	}
	for row, err := range table.Rows() {
		if rows++; err != nil || rows > enoughRows {
			break
		}
		for i := range names {
			if cell := row.Cell(i); cell != "" && c.names.knows(cell) {
				names[i]++
			}
		}
	}
	best := 0
	for i := range table.Header.Cells {
		if names[i] > names[best] {
			best = i
		}
	}
	return best
}
