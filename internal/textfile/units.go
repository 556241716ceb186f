package textfile

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// scalingUnit changes what the numbers under it mean, and plainUnit does not.
	scalingUnit = regexp.MustCompile(`(?i)^(in )?((k|m|g|t|kilo|mega|giga|tera)i?(b|bps|b/s|(bit|byte|octet)s?( ?(/|per ?|p) ?s(ec(ond)?)?)?)|` +
		`bps|b/s|(bit|byte|octet)s?( ?(/|per ?) ?s(ec(ond)?)?)?|km|mi|miles|ms|k ?(eur|usd|gbp|[€$£]))$`)
	// siteCode is a name such as GB or DEG, which may start a row that has no figure.
	siteCode  = regexp.MustCompile(`^[A-Z]{2,3}$`)
	plainUnit = regexp.MustCompile(`(?i)^((decimal )?deg(rees?)?( ?[ne])?|° ?[ne]?|eur|usd|gbp|chf|[€$£¥])$`)
)

// withUnits returns the headings with the units of the row below them, if that is a row of units:
// it has one, and no figure.
func withUnits(headings, row []string) ([]string, bool) {
	if slices.ContainsFunc(row, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }) {
		return nil, false
	}
	joined, found := slices.Clone(headings), false
	for i, cell := range row[:min(len(row), len(headings))] {
		unit := strings.TrimSpace(strings.Trim(cell, "()[]"))
		switch word := Keyword(headings[i]); {
		case word == "unit" || word == "units":
		case row[0] != "" && i < 2 && siteCode.MatchString(cell):
		case scalingUnit.MatchString(unit):
			joined[i], found = headings[i]+" ("+unit+")", true
		case plainUnit.MatchString(unit):
			found = true
		}
	}
	return joined, found
}
