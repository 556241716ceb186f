// Package inventory reads sheets of the links and routers that are in service.
package inventory

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// Options settle what a sheet leaves open.
type Options struct {
	// Unit is that of bare capacities, such as mbps. DecimalSeparator is Point, Comma or empty.
	Unit, DecimalSeparator string
	// These are what messages call the settings.
	UnitSetting, DecimalSetting, EncodingSetting string
}

const maxCost = 1e15

// MaxRows bounds the work that sheets can cause.
const MaxRows = 200_000

// headings holds the keywords of each kind of column, with the preferred one first.
type headings map[string][]string

// headingUnit is the end of a heading such as "capacity (Gbit/s)" or "speed_mbps".
var headingUnit = regexp.MustCompile(`(?i)(\(.*\)|\[.*\]|[kmgt]?(bps|b/s|bits?[/_p]?s))\s*$`)

func keywords(cells []string) []string {
	words := make([]string, len(cells))
	for i, cell := range cells {
		words[i] = textfile.Keyword(headingUnit.ReplaceAllString(cell, ""))
		// A heading such as "Gbit/s" is nothing but its unit.
		if words[i] == "" && textfile.UnitOf(cell).Known {
			words[i] = "bps"
		}
	}
	return words
}

// find returns the column of each kind that the header has.
func (h headings) find(cells []string) map[string]int {
	const widest = 1000
	if len(cells) < 2 || len(cells) > widest {
		return nil
	}
	first, columns := map[string]int{}, map[string]int{}
	for i, word := range slices.Backward(keywords(cells)) {
		first[word] = i
	}
	for kind, known := range h {
		for _, heading := range slices.Backward(known) {
			if i, has := first[heading]; has {
				columns[kind] = i
			}
		}
	}
	return columns
}

// sheet reads the cells of one row after another, and keeps the first error.
type sheet struct {
	*textfile.Table
	options Options
	columns map[string]int
	numbers *textfile.Numbers
	row     textfile.Row
	err     error
}

// open finds the first header that has all the required kinds of column.
func (h headings) open(doc *textfile.Document, options Options, required ...string) (*sheet, bool) {
	table, found := doc.FindTable(func(cells []string) bool {
		columns := h.find(cells)
		return !slices.ContainsFunc(required, func(kind string) bool {
			_, has := columns[kind]
			return !has
		})
	})
	if !found {
		return nil, false
	}
	s := &sheet{Table: table, options: options, columns: h.find(table.Header.Cells)}
	s.countNumbers()
	return s, true
}

// openAny tries lists of required columns, each with spaces between them, in order.
func (h headings) openAny(doc *textfile.Document, options Options, choices ...string) (*sheet, bool) {
	for _, required := range choices {
		if s, found := h.open(doc, options, strings.Fields(required)...); found {
			return s, true
		}
	}
	return nil, false
}

// countNumbers lets the columns of numbers settle their decimal mark together.
func (s *sheet) countNumbers() {
	var numeric []int
	for _, kind := range []string{"capacity", "km", "delayMs", "keepCost", "changeCost", "removeCost", "weightChangeCost"} {
		numeric = append(numeric, s.column(kind))
	}
	s.numbers = s.Numbers(numeric, s.options.DecimalSeparator, s.options.DecimalSetting)
}

func (s *sheet) column(kind string) int {
	if i, has := s.columns[kind]; has {
		return i
	}
	return -1
}

// each calls read for every row but a spreadsheet's sums, until there is an error.
func (s *sheet) each(read func()) error {
	words := keywords(s.Header.Cells)
	for i, word := range words {
		if s.reads(i) && slices.Contains(words[i+1:], word) {
			return s.CellErrorf(s.Header, i, "a later column has the same name")
		}
	}
	rows := 0
	for row, err := range s.Rows() {
		if err != nil {
			return err
		}
		s.row = row
		if s.isTotal() {
			continue
		}
		read()
		if s.err != nil {
			return s.err
		}
		rows++
		if rows > MaxRows {
			return s.Errorf(row.Line, "takes the sheet past its limit of %d rows", MaxRows)
		}
	}
	if rows == 0 {
		return s.Errorf(s.Header.Line, "no row follows the header")
	}
	return nil
}

// isTotal tells a row of sums from a place of that name by the empty cell beside it.
func (s *sheet) isTotal() bool {
	first := slices.IndexFunc(s.row.Cells, func(cell string) bool { return cell != "" })
	return textfile.MentionsTotal(s.row.Cell(first)) && s.row.Cell(first+1) == ""
}

func (s *sheet) reads(column int) bool {
	for _, i := range s.columns {
		if i == column {
			return true
		}
	}
	return false
}

// notes names the columns that are not read, and an encoding that is a guess.
func (s *sheet) notes() []string {
	var ignored []string
	for i, cell := range s.Header.Cells {
		switch {
		case cell == "" || s.reads(i):
		case s.Echo == textfile.Discreet:
			ignored = append(ignored, strconv.Itoa(i+1))
		default:
			ignored = append(ignored, textfile.Quote(cell))
		}
	}
	var notes []string
	if len(ignored) > 0 {
		notes = append(notes, fmt.Sprintf("%s: these columns are not read: %s", s.Name, Some(ignored)))
	}
	return append(notes, s.EncodingNotes(s.options.EncodingSetting)...)
}

// Some lists the first few items, and counts the others.
func Some(items []string) string {
	const shown = 5
	if len(items) <= shown+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}

func (s *sheet) refuse(kind string, cause error) {
	if s.err == nil {
		s.err = s.Refuse(s.row, s.column(kind), cause)
	}
}

// text is empty where the cell has no value.
func (s *sheet) text(kind string) string {
	cell := s.row.Cell(s.column(kind))
	if textfile.IsMissing(cell) {
		return ""
	}
	return strings.Clone(cell)
}

// name takes the cell as it is, since a place may be called NA.
func (s *sheet) name(kind string) string {
	cell := s.row.Cell(s.column(kind))
	if cell == "" && s.err == nil {
		s.err = s.CellErrorf(s.row, s.column(kind), "the cell is empty, and must name the %s", kind)
	}
	return strings.Clone(cell)
}

// number reads a value from 0 to limit, after trimming the signs of its unit. It is nil if absent.
func (s *sheet) number(kind string, limit float64, unit string) *float64 {
	cell := s.text(kind)
	if cell == "" {
		return nil
	}
	plain, err := s.numbers.Plain(strings.TrimSpace(strings.Trim(strings.TrimSuffix(cell, unit), "€$£¥")))
	if err != nil {
		s.refuse(kind, err)
		return nil
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || !(value >= 0 && value <= limit) {
		s.refuse(kind, fmt.Errorf("is not a number from 0 to %.0f", limit))
		return nil
	}
	return &value
}

func (s *sheet) cost(kind string) float64 {
	if value := s.number(kind, maxCost, ""); value != nil {
		return *value
	}
	return 0
}

// whole reads a whole number from 1 to limit. It is 0 if absent.
func (s *sheet) whole(kind string, limit int32) int32 {
	value := s.number(kind, math.MaxInt32, "")
	if value == nil {
		return 0
	}
	if *value < 1 || *value > float64(limit) || *value != math.Trunc(*value) {
		s.refuse(kind, fmt.Errorf("is not a whole number from 1 to %d", limit))
		return 0
	}
	return int32(*value)
}

var errLevel = errors.New("is neither Backbone nor Aggregation")
