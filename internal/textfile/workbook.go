package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Sheets returns the visible sheets of a workbook that hold anything, or else the document itself.
func (d *Document) Sheets() []*Document {
	if d.sheets == nil {
		return []*Document{d}
	}
	return d.sheets
}

var errNotWorkbook = errors.New("is a zip archive, or a workbook that is damaged or not xlsx; save it as CSV or xlsx")

// readWorkbook turns the stored values of each sheet into CSV whose lines are the sheet's rows.
func (d *Document) readWorkbook(data string, limit int) (err error) {
	// The library indexes by what the file claims.
	defer func() {
		if recover() != nil {
			err = errNotWorkbook
		}
	}()
	// With both limits equal, nothing is unpacked to disk.
	book, err := excelize.OpenReader(strings.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: int64(limit), UnzipXMLSizeLimit: int64(limit)})
	if err != nil && strings.Contains(err.Error(), "unzip size") {
		return fmt.Errorf("%w once decompressed; split it", tooLarge(limit))
	}
	if err != nil || book.SheetCount == 0 {
		return errNotWorkbook
	}
	defer func() { _ = book.Close() }()
	markUncomputed(book)
	var texts []string
	left := limit
	for i, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		text, err := sheetText(book, name, &left)
		if left < 0 {
			return fmt.Errorf("%w as CSV; split it", tooLarge(limit))
		}
		if err != nil {
			return errNotWorkbook
		}
		if strings.TrimSpace(text) == "" {
			continue
		}
		sheet := &Document{Name: fmt.Sprintf("%s, sheet %d", d.Name, i+1), Text: text, Echo: d.Echo, isSheet: true}
		if d.Echo == Verbose {
			sheet.Name = fmt.Sprintf("%s, sheet %s", d.Name, Quote(name))
		}
		d.sheets, texts = append(d.sheets, sheet), append(texts, text)
	}
	d.Text = strings.Join(texts, "")
	return nil
}

// uncomputed stands in for a formula that a program wrote and no spreadsheet has computed. Left
// empty, it would pass for a cell without a value.
const uncomputed = "=formula without a stored value"

var formulaWithoutValue = regexp.MustCompile(`<c( r="\w+")?([^>]*)><f(?:[^>]*/>|[^>]*>[^<]*</f>)(<v ?/>|<v></v>)?</c>`)

func markUncomputed(book *excelize.File) {
	book.Pkg.Range(func(name, content any) bool {
		path, _ := name.(string)
		part, _ := content.([]byte)
		if !strings.Contains(path, "worksheets/") || !bytes.Contains(part, []byte("</f>")) {
			return true
		}
		book.Pkg.Store(name, formulaWithoutValue.ReplaceAllFunc(part, func(cell []byte) []byte {
			m := formulaWithoutValue.FindSubmatch(cell)
			if emptyText := len(m[3]) > 0 && bytes.Contains(m[2], []byte(`t="str"`)); emptyText {
				return cell
			}
			return fmt.Appendf(nil, `<c%s t="str"><v>%s</v></c>`, m[1], uncomputed)
		}))
		return true
	})
}

// sheetText gives all rows the same width, and takes their bytes off what is left.
func sheetText(book *excelize.File, name string, left *int) (string, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return "", err
	}
	type line struct {
		text  string
		cells int
	}
	var lines []line
	width := 0
	for *left >= 0 && rows.Next() {
		cells, err := rows.Columns()
		if err != nil {
			return "", err
		}
		for i := 0; i < len(cells) && *left >= 0; i++ {
			cells[i] = asCSV(cells[i])
			*left -= len(cells[i]) + 1
		}
		if *left--; *left >= 0 {
			lines, width = append(lines, line{strings.Join(cells, ","), len(cells)}), max(width, len(cells))
		}
	}
	var text strings.Builder
	for i := 0; i < len(lines) && *left >= 0; i++ {
		if l := lines[i]; l.cells > 0 {
			text.WriteString(l.text + strings.Repeat(",", width-l.cells))
			*left -= width - l.cells
		}
		text.WriteByte('\n')
	}
	return text.String(), rows.Close()
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", `"`, `""`)

func asCSV(cell string) string {
	if strings.ContainsAny(cell, ",\"\r\n") {
		return `"` + oneLine.Replace(cell) + `"`
	}
	// A stored 1.234 has a decimal point, whatever the text cells around it have.
	if mark, certain := decimalMark(cell); mark == '.' && !certain && allDigits(strings.TrimLeft(cell[:len(cell)-4], "-")) {
		return cell + "0"
	}
	return cell
}
