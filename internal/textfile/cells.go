package textfile

import (
	"slices"
	"strings"
	"unicode"
)

// Keyword reduces a header cell to its letters and digits in lower case.
func Keyword(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// IsTotal reports whether a cell labels a spreadsheet's sum.
func IsTotal(cell string) bool {
	switch Keyword(cell) {
	case "total", "totals", "sum", "grandtotal", "subtotal", "subtotals", "summe", "gesamt", "gesamtsumme", "zwischensumme",
		"gesamtergebnis", "soustotal", "totalgénéral", "totale", "totaal", "subtotaal", "итого", "всего":
		return true
	}
	return false
}

// MentionsTotal reports whether a cell starts or ends with such a label, as "Subtotal North" does.
func MentionsTotal(cell string) bool {
	words := strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 0 {
		return false
	}
	return IsTotal(words[0]) || IsTotal(words[len(words)-1]) || len(words) > 1 && IsTotal(words[0]+words[1])
}

// IsMissing reports whether a cell is one of the usual ways to say that there is no value.
func IsMissing(cell string) bool {
	if cell != "" && isDigit(cell[0]) {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "-", "–", "—", "n/a", "#n/a", "na", "nan", "null", "none", `\n`:
		return true
	}
	return false
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}

// isRemark recognises a comment or a rule under the header. A name may start with # too, so a
// full row is a comment only if a space follows.
func isRemark(cells []string, width int) bool {
	first := cells[0]
	if strings.HasPrefix(first, "#") {
		return len(cells) != width || first == "#" || first[1] == ' '
	}
	return strings.HasPrefix(first, "---") && strings.Trim(first, "-+") == ""
}

const endMarker = "--END"

// isMarker recognises the lines that pmacct puts around an interval, such as "--START (41)--".
func isMarker(cell string) bool {
	return strings.HasPrefix(cell, "--START") || strings.HasPrefix(cell, endMarker)
}
