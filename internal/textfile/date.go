package textfile

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode"
)

// The layouts of dates whose parts are set apart by single spaces.
var (
	clearLayouts = []string{
		"2006 1 2", "2006 Jan 2", "2006 January 2",
		"2 Jan 2006", "2 January 2006", "2 Jan 06", "2 January 06",
		"Jan 2 2006", "January 2 2006", "Jan 2 06", "January 2 06",
	}
	orderedLayouts = map[string][]string{"DayFirst": {"2 1 2006", "2 1 06"}, "MonthFirst": {"1 2 2006", "1 2 06"}}
)

var (
	filler  = regexp.MustCompile(`^(at|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?)$`)
	ordinal = regexp.MustCompile(`^(\d+)(st|nd|rd|th)$`)
)

// dateWords reduces a date in lower case to its day, month and year.
func dateWords(text string) string {
	var words []string
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if word == "sept" {
			word = "sep"
		}
		if !filler.MatchString(word) {
			words = append(words, ordinal.ReplaceAllString(word, "$1"))
		}
	}
	return strings.Join(words, " ")
}

func parseDate(words string, layouts []string) (time.Time, bool) {
	for _, layout := range layouts {
		if date, err := time.Parse(layout, words); err == nil && date.Year() >= 1900 {
			return date, true
		}
	}
	return time.Time{}, false
}

func (t *Times) date(text string) (time.Time, error) {
	words := dateWords(text)
	if date, ok := parseDate(words, clearLayouts); ok {
		return date, nil
	}
	dayFirst, mayBeDayFirst := parseDate(words, orderedLayouts["DayFirst"])
	monthFirst, mayBeMonthFirst := parseDate(words, orderedLayouts["MonthFirst"])
	switch {
	case !mayBeDayFirst && !mayBeMonthFirst:
		return time.Time{}, errNotTime
	case dayFirst.Equal(monthFirst):
		return dayFirst, nil
	}
	if err := t.settleOrder(text); err != nil {
		return time.Time{}, err
	}
	if date, ok := parseDate(words, orderedLayouts[t.Order]); ok {
		return date, nil
	}
	return time.Time{}, errNotTime
}

func (t *Times) settleOrder(text string) error {
	if t.Order == "" {
		t.Order = evidentOrder(text)
	}
	if t.Order == "" && t.Others != nil {
		previous := ""
		for other := range t.Others {
			if other != previous {
				previous = other
				rest, _, _ := cutClock(strings.ToLower(other))
				t.Order = evidentOrder(rest)
			}
			if t.Order != "" {
				break
			}
		}
	}
	switch {
	case t.Order != "":
	case t.Lenient:
		t.Order, t.Guessed = "DayFirst", true
	default:
		return fmt.Errorf("may have the day or the month first; set %s to DayFirst or MonthFirst", t.Setting)
	}
	return nil
}

// evidentOrder returns the order that a date shows, if any. Dates with dots have the day first.
func evidentOrder(text string) string {
	words := dateWords(text)
	_, dayFirst := parseDate(words, orderedLayouts["DayFirst"])
	_, monthFirst := parseDate(words, orderedLayouts["MonthFirst"])
	switch {
	case dayFirst && (!monthFirst || strings.Count(text, ".") >= 2):
		return "DayFirst"
	case monthFirst && !dayFirst:
		return "MonthFirst"
	}
	return ""
}
