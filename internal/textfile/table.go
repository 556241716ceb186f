package textfile

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

const (
	maxColumns   = 1 << 16
	maxCellBytes = 1 << 16
	// The header must end within so many lines that are not empty, and so many bytes.
	maxHeadLines = 100
	maxHeadBytes = 2 << 20
	// separators are tried in this order. A space stands for any run of blanks.
	separators = ",;\t| "
)

// Table is the rows under a header. It splits them itself because encoding/csv either refuses an
// inch mark in a cell or lets an unclosed quote swallow rows, and cannot bound a row's width.
type Table struct {
	*Document
	// Header has the units of a row of units below it, as in "out (Mbit/s)". Headings has not.
	Header   Row
	Headings []string

	units     []string
	separator byte
	body      scanner
	// records replace the body in a table that is not CSV.
	records iter.Seq2[Row, error]
	ends    int
}

// NewTable returns a table of records that were read from another format, among which
// were so many end markers.
func (d *Document) NewTable(fields []string, records iter.Seq2[Row, error], ends int) *Table {
	return &Table{Document: d, Header: Row{Line: 1, Cells: fields}, Headings: fields, separator: ',', records: records, ends: ends}
}

// Ends counts pmacct's end markers below the header.
func (t *Table) Ends() int { return t.ends + strings.Count("\n"+t.body.text, "\n"+endMarker) }

// Row is one record, with its cells trimmed.
type Row struct {
	Line  int
	Cells []string
	// Section grows with each repeat of the header, as in files that were joined, and with each of
	// pmacct's markers.
	Section int
	// Ends counts the end markers above the row.
	Ends int
}

// Cell returns a cell, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// FindTable looks for the first line that, under some separator, isHeader accepts. In a
// workbook it tries one sheet after the other.
func (d *Document) FindTable(isHeader func(cells []string) bool) (*Table, bool) {
	for _, sheet := range d.Sheets() {
		if table, ok := sheet.findTable(isHeader); ok {
			return table, true
		}
	}
	return nil, false
}

func (d *Document) findTable(isHeader func(cells []string) bool) (*Table, bool) {
	separators := separators
	if d.isSheet {
		separators = ","
	}
	head := d.Text
	if len(head) > maxHeadBytes {
		head = head[:strings.LastIndexByte(head[:maxHeadBytes], '\n')+1]
	}
	rest, line := head, 1
	for range maxHeadLines {
		trimmed := strings.TrimLeft(rest, "\n")
		line += len(rest) - len(trimmed)
		rest = trimmed
		for i := range len(separators) {
			s := scanner{text: rest, line: line, separator: separators[i]}
			if table, ok := d.tableAt(s, isHeader); ok {
				table.body.text = d.Text[len(head)-len(table.body.text):]
				return table, true
			}
		}
		_, rest, _ = strings.Cut(rest, "\n")
		line++
	}
	return nil, false
}

// tableAt reads a header, and a row of units if one follows.
func (d *Document) tableAt(s scanner, isHeader func(cells []string) bool) (*Table, bool) {
	header, err := s.next(nil)
	if err != nil {
		return nil, false
	}
	table := &Table{Document: d, Header: header, Headings: header.Cells, separator: s.separator, body: s}
	const mostEmptyRows = 3
	below, err := s.next(nil)
	for i := 0; i < mostEmptyRows && err == nil && blank(below.Cells); i++ {
		below, err = s.next(nil)
	}
	// A title may stand above a header that is itself made of units.
	if joined, ok := withUnits(header.Cells, below.Cells); ok && err == nil && !isHeader(below.Cells) {
		table.Header.Cells, table.units, table.body = joined, below.Cells, s
		if isHeader(joined) {
			return table, true
		}
	}
	return table, isHeader(header.Cells)
}

// Rows yields the rows that are neither empty nor a repeat of the header. A row's cells are valid
// until the next row. An error is the last thing yielded.
func (t *Table) Rows() iter.Seq2[Row, error] {
	if t.records != nil {
		return t.records
	}
	return func(yield func(Row, error) bool) {
		s, width, section := t.body, len(t.Header.Cells), 0
		ends := 0
		var row Row
		for s.text != "" {
			if s.text[0] == '\n' {
				s.text, s.line = s.text[1:], s.line+1
				continue
			}
			var err error
			if row, err = s.next(row.Cells[:0]); err != nil {
				yield(row, t.Errorf(row.Line, "%w", err))
				return
			}
			if slices.Equal(row.Cells, t.Headings) || isMarker(row.Cells[0]) {
				section++
				if strings.HasPrefix(row.Cells[0], endMarker) {
					ends++
				}
				continue
			}
			row.Section, row.Ends = section, ends
			if blank(row.Cells) || isRemark(row.Cells, width) || slices.Equal(row.Cells, t.units) {
				continue
			}
			if len(row.Cells) > width && !blank(row.Cells[width:]) {
				yield(row, t.Errorf(row.Line, "has %d cells but the header has %d; put quotes around a cell that holds the separator, such as a number with a comma",
					len(row.Cells), width))
				return
			}
			if !yield(row, nil) {
				return
			}
		}
	}
}

// CellErrorf returns an error at a cell, whose column is counted from 0.
func (t *Table) CellErrorf(row Row, column int, format string, args ...any) error {
	if t.records != nil {
		return fmt.Errorf("%s, line %d, field %s: %w", t.Name, row.Line, Quote(t.Header.Cell(column)), fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s, line %d, column %d: %w", t.Name, row.Line, column+1, fmt.Errorf(format, args...))
}

// Refuse returns an error that shows the cell, where it may, followed by what is wrong with it.
func (t *Table) Refuse(row Row, column int, cause error) error {
	return t.CellErrorf(row, column, "%s %w", t.Quote(row.Cell(column)), cause)
}

// TooShort returns the error for a row that lacks cells.
func (t *Table) TooShort(row Row) error {
	return t.Errorf(row.Line, "has only %d of the header's %d cells", len(row.Cells), len(t.Header.Cells))
}
