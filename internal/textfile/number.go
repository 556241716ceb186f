package textfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
)

// ErrNotNumber is the cause for a cell that should hold a number.
var ErrNotNumber = errors.New("is not a number")

// Numbers reads a table's numbers, whichever marks they use for fractions and thousands.
type Numbers struct {
	table   *Table
	columns []int
	// decimal is '.' or ','. It is 0 while nothing has settled it.
	decimal byte
	setting string
	// GuessedComma tells that only custom made the comma of a number such as 1,234 decimal.
	GuessedComma bool
}

// Numbers returns a reader for the given columns. The separator is Point, Comma, or empty to go
// by the file. Where the file does not tell, the error asks for the named setting.
func (t *Table) Numbers(columns []int, separator, setting string) *Numbers {
	return &Numbers{table: t, columns: columns, setting: setting, decimal: map[string]byte{"Point": '.', "Comma": ','}[separator]}
}

// Plain rewrites a number the way strconv reads it.
func (n *Numbers) Plain(number string) (string, error) {
	number = withoutSpacers(number)
	decimal, certain := decimalMark(number)
	if !certain {
		if n.decimal == 0 {
			n.decimal = n.infer(decimal)
		}
		if n.decimal == 0 {
			return "", fmt.Errorf("may have a decimal or a thousands separator; set %s to Point or Comma", n.setting)
		}
		decimal = n.decimal
	}
	return withDecimalPoint(number, decimal)
}

// infer goes by the numbers that can be read in one way only, and then by custom: a comma is
// decimal between semicolons, and a point is decimal elsewhere.
func (n *Numbers) infer(mark byte) byte {
	const enough = 1000
	var points, commas int
	for row, err := range n.table.Rows() {
		if err != nil || points+commas > enough {
			break
		}
		for _, column := range n.columns {
			number, _ := rate.Split(row.Cell(column))
			switch decimal, certain := decimalMark(withoutSpacers(number)); {
			case certain && decimal == '.':
				points++
			case certain && decimal == ',':
				commas++
			}
		}
	}
	switch {
	case points > 0 && commas > 0:
		return 0
	case points > 0:
		return '.'
	case commas > 0:
		return ','
	case (mark == ',') == (n.table.separator == ';'):
		n.GuessedComma = mark == ','
		return mark
	}
	return 0
}

// decimalMark returns the decimal mark that a number implies, or 0 if it has no mark at all. For
// the likes of 1,234 it returns the mark used, and false.
func decimalMark(number string) (mark byte, certain bool) {
	last := strings.LastIndexAny(number, ".,")
	if last < 0 {
		return 0, true
	}
	mark = number[last]
	whole, fraction := strings.TrimLeft(number[:last], "+-"), number[last+1:]
	if strings.IndexByte(whole, mark) >= 0 {
		return otherMark(mark), true
	}
	grouped := len(fraction) == 3 && allDigits(fraction) && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
	return mark, !grouped
}

func otherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

// grouping admits groups of three, and the groups of two that India puts before the last.
var grouping = regexp.MustCompile(`^[+-]?\d{1,3}([.,]\d{2,3})*[.,]\d{3}$`)

func withDecimalPoint(number string, decimal byte) (string, error) {
	if decimal == 0 {
		return number, nil
	}
	if thousands := string(otherMark(decimal)); strings.Contains(number, thousands) {
		whole, fraction, _ := strings.Cut(number, string(decimal))
		if !grouping.MatchString(whole) || strings.Contains(fraction, thousands) {
			return "", ErrNotNumber
		}
		number = strings.ReplaceAll(number, thousands, "")
	}
	return strings.Replace(number, ",", ".", 1), nil
}

var spacedGroups = regexp.MustCompile(`^[+-]?\d{1,3}([\p{Zs}'’]\d{3})+([.,]\d*)?$`)

// withoutSpacers drops spaces and apostrophes between thousands, and straightens a minus sign.
func withoutSpacers(number string) string {
	if !strings.ContainsFunc(number, func(r rune) bool { return r < '+' || r > '~' }) {
		return number
	}
	number = strings.TrimPrefix(strings.Replace(number, "−", "-", 1), "'")
	if !spacedGroups.MatchString(number) {
		return number
	}
	return strings.Map(func(r rune) rune {
		if r < '+' || r > '9' {
			return -1
		}
		return r
	}, number)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
