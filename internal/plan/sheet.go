package plan

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

// sheet is a table of sites.
type sheet struct {
	*textfile.Table
	columns [len(siteHeadings)]int
	numbers *textfile.Numbers
	rates   map[siteColumn]*textfile.Rates
	sums    sums
	// placed tells that the last site had coordinates.
	placed bool
}

func newSheet(table *textfile.Table, options SiteOptions) (*sheet, error) {
	columns, words := siteColumns(table.Header.Cells)
	s := &sheet{Table: table, columns: columns, rates: map[siteColumn]*textfile.Rates{}}
	if i := columns[levelsColumn]; i >= 0 && !strings.HasPrefix(words[i], "level") {
		s.dropUnlessAll(levelsColumn, func(cell string) error { _, err := parseLevels(cell); return err })
	}
	s.dropUnlessAll(uplinksColumn, func(cell string) error { _, err := parseUplinks(cell); return err })
	for _, i := range s.columns {
		if i >= 0 && slices.Contains(words[i+1:], words[i]) {
			return nil, table.CellErrorf(table.Header, i, "a later column has the same name")
		}
	}
	if (columns[latitudeColumn] < 0) != (columns[longitudeColumn] < 0) {
		return nil, table.Errorf(table.Header.Line, "the header needs both latitude and longitude, or neither")
	}
	numeric := []int{columns[latitudeColumn], columns[longitudeColumn], columns[outColumn], columns[inColumn], columns[siteCostColumn]}
	s.numbers = table.Numbers(numeric, string(options.DecimalSeparator), options.DecimalSetting)
	for _, kind := range []siteColumn{outColumn, inColumn} {
		s.rates[kind] = &textfile.Rates{
			Numbers: s.numbers, Unit: textfile.UnitOf(table.Header.Cell(columns[kind])).Or(textfile.UnitOf(string(options.Unit))),
			UnitSetting: options.UnitSetting, IntervalSetting: "a unit per second",
		}
	}
	return s, nil
}

func (s *sheet) column(kind siteColumn) int { return s.columns[kind] }

// dropUnlessAll leaves a column unread that has a heading of several meanings, unless all its cells parse.
func (s *sheet) dropUnlessAll(kind siteColumn, parse func(cell string) error) {
	for row, err := range s.Rows() {
		if err != nil || s.columns[kind] < 0 {
			return
		}
		cell := row.Cell(s.columns[kind])
		if !textfile.IsMissing(cell) && !slices.ContainsFunc(row.Cells, textfile.MentionsTotal) && parse(cell) != nil {
			s.columns[kind] = -1
		}
	}
}

// columnNotes names the columns that were read under another heading, and those that were not read.
func (s *sheet) columnNotes() []string {
	var renamed, ignored, notes []string
	_, words := siteColumns(s.Header.Cells)
	for i, heading := range s.Header.Cells {
		name := fmt.Sprintf("column %d", i+1)
		if s.Echo == Verbose {
			name = textfile.Quote(heading)
		}
		switch kind := slices.Index(s.columns[:], i); {
		case kind < 0 && heading != "":
			ignored = append(ignored, name)
		case kind >= 0 && !strings.HasPrefix(siteHeadings[kind][0], words[i]):
			renamed = append(renamed, name+" as "+siteHeadings[kind][0])
		}
	}
	if len(renamed) > 0 {
		notes = append(notes, fmt.Sprintf("%s: read %s", s.Name, strings.Join(renamed, ", ")))
	}
	if len(ignored) > 0 {
		const shown = 30
		if len(ignored) > shown {
			ignored = append(ignored[:shown], "…")
		}
		notes = append(notes, fmt.Sprintf("%s: ignored %s", s.Name, strings.Join(ignored, ", ")))
	}
	if s.numbers.GuessedComma {
		notes = append(notes, s.Name+": a comma before three digits is taken as decimal, as is usual between semicolons")
	}
	return notes
}

func (s *sheet) location(row textfile.Row) (v1alpha1.Location, error) {
	var first error
	// fill parses a cell, unless it is absent or an earlier one was faulty.
	fill := func(kind siteColumn, parse func(cell string) error) {
		if cell := row.Cell(s.column(kind)); first == nil && !textfile.IsMissing(cell) {
			if err := parse(strings.Clone(cell)); err != nil {
				first = s.Refuse(row, s.column(kind), err)
			}
		}
	}
	l := v1alpha1.Location{Name: strings.Clone(row.Cell(s.column(nameColumn)))}
	fill(latitudeColumn, func(cell string) (err error) { l.Latitude, err = textfile.Degrees(cell, 90); return })
	fill(longitudeColumn, func(cell string) (err error) { l.Longitude, err = textfile.Degrees(cell, 180); return })
	fill(levelsColumn, func(cell string) (err error) { l.Levels, err = parseLevels(cell); return })
	fill(outColumn, func(cell string) (err error) { l.Traffic.Out, err = s.rate(outColumn, cell); return })
	fill(inColumn, func(cell string) (err error) { l.Traffic.In, err = s.rate(inColumn, cell); return })
	fill(siteCostColumn, func(cell string) (err error) { l.SiteCost, err = s.cost(cell); return })
	fill(routersColumn, func(cell string) (err error) { l.Routers, err = splitList(cell, ",;|\n"); return })
	fill(aliasesColumn, func(cell string) (err error) { l.Aliases, err = splitList(cell, ",;|\n "); return })
	fill(parentColumn, func(cell string) error { l.Parent = cell; return nil })
	fill(uplinksColumn, func(cell string) (err error) { l.Uplinks, err = parseUplinks(cell); return })
	if first == nil && (l.Latitude == nil) != (l.Longitude == nil) {
		first = s.Errorf(row.Line, "needs both latitude and longitude, or neither")
	}
	return l, first
}

func splitList(cell, separators string) ([]string, error) {
	const longest = 4096
	if len(cell) > longest {
		return nil, fmt.Errorf("is longer than %d bytes", longest)
	}
	var items []string
	for item := range strings.FieldsFuncSeq(strings.Trim(cell, "[]"), func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items, nil
}

func (s *sheet) rate(kind siteColumn, cell string) (v1alpha1.Rate, error) {
	bps, err := s.rates[kind].Parse(cell)
	return v1alpha1.Rate(rate.Format(bps)), err
}

var inThousands = regexp.MustCompile(`(?i)[(\[](k ?(eur|usd|gbp|[€$£])|[€$£] ?k|thousands?)[)\]]`)

func (s *sheet) cost(cell string) (float64, error) {
	number, err := s.numbers.Plain(strings.TrimSpace(strings.Trim(cell, "€$£¥")))
	if err != nil {
		return 0, err
	}
	cost, err := strconv.ParseFloat(number, 64)
	if inThousands.MatchString(s.Header.Cell(s.column(siteCostColumn))) {
		cost *= 1000
	}
	if err != nil || !(cost >= 0 && cost <= maxCost) {
		return 0, errors.New("is not a cost of 0 or more")
	}
	return cost, nil
}
