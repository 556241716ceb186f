package textfile

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var errNotTime = errors.New("is not a date and time; write it as in 2026-03-31T14:30:00Z")

// Times reads dates and times in listed layouts. One without a zone is UTC.
type Times struct {
	// Order is DayFirst or MonthFirst. If it is empty, the dates in Others may settle it.
	Order string
	// Others yields all the file's dates.
	Others func(yield func(string) bool)
	// Setting is named in the error for a date that nothing settles.
	Setting string
	// Lenient accepts such a date, for callers that only tell times apart. Guessed is then set.
	Lenient, Guessed bool
	// Zoneless tells that a time of day had no zone.
	Zoneless bool

	// serial tells that numbers count days as in a spreadsheet. The file's first number decides.
	serial, sawNumber bool
	known             map[string]time.Time
}

// Parse returns the time that text spells.
func (t *Times) Parse(text string) (time.Time, error) {
	const remembered, longest = 1 << 14, 80
	if parsed, ok := t.known[text]; ok {
		return parsed, nil
	}
	if len(text) > longest {
		return time.Time{}, errNotTime
	}
	parsed, err := t.parse(text)
	if err != nil {
		return time.Time{}, err
	}
	t.Zoneless = t.Zoneless || endsInClock(text)
	if t.known == nil || len(t.known) >= remembered {
		t.known = map[string]time.Time{}
	}
	t.known[text] = parsed
	return parsed, nil
}

var bareClock = regexp.MustCompile(`(?i)[ t]\d\d?:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?$`)

func endsInClock(text string) bool { return strings.Contains(text, ":") && bareClock.MatchString(text) }

var compactLayouts = []string{
	time.RFC3339, time.DateTime, "20060102", "20060102-1504", "200601021504", "20060102150405", "20060102T150405Z0700", "20060102T150405",
}

func (t *Times) parse(text string) (time.Time, error) {
	const unixDigits = len("1774967400")
	if allDigits(text) && len(text) >= unixDigits && (len(text)-unixDigits)%3 == 0 {
		number, _ := strconv.ParseFloat(text, 64)
		return t.fromNumber(number)
	}
	for _, layout := range compactLayouts {
		if parsed, err := time.Parse(layout, text); err == nil && parsed.Year() >= 1970 && parsed.Year() < 2200 {
			return parsed, nil
		}
	}
	if number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		return t.fromNumber(number)
	}
	rest, clock, ok := cutClock(strings.ToLower(text))
	if !ok {
		return time.Time{}, errNotTime
	}
	day, err := t.date(rest)
	return day.Add(clock), err
}

// fromNumber reads Unix time in seconds or their thousandths, or a spreadsheet's count of days.
func (t *Times) fromNumber(number float64) (time.Time, error) {
	if !(number >= 0 && number < 1e19) {
		return time.Time{}, errNotTime
	}
	if !t.sawNumber {
		t.sawNumber, t.serial = true, number > 30000 && number < 70000
	}
	if t.serial && number < 1e5 {
		const daysBeforeUnix = 25569
		number = math.Round((number - daysBeforeUnix) * 24 * 60 * 60)
	}
	for number > 1e11 {
		number /= 1000
	}
	return time.UnixMilli(int64(math.Round(number * 1000))), nil
}

var clockPattern = regexp.MustCompile(`t?(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?[\s\p{Zs}]*(?:([ap])\.?m\b\.?)?\s*` +
	`(?:(z|utc|[a-z]{1,3}t|msk|mesz|mez)\b)?\s*(?:([+-])(\d\d?):?(\d\d)?\b(?: \(?[a-z]{3,4}\)?$|\[[\w/+-]+\])?)?`)

// zoneHours lists the abbreviations that have one meaning. CST, IST and BST have several.
var zoneHours = map[string]int{
	"": 0, "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3, "msk": 3,
	"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
}

// cutClock takes the time of day out of text, and returns it as the time since midnight UTC.
func cutClock(text string) (rest string, clock time.Duration, ok bool) {
	m := clockPattern.FindStringSubmatch(text)
	if m == nil {
		return text, 0, true
	}
	hour, minute := atoi(m[1]), atoi(m[2])
	seconds, _ := strconv.ParseFloat(strings.Replace(m[3], ",", ".", 1), 64)
	if hour > 24 || minute > 59 || seconds >= 61 || m[4] != "" && hour > 12 {
		return "", 0, false
	}
	switch m[4] {
	case "a":
		hour %= 12
	case "p":
		hour = hour%12 + 12
	}
	hours, listed := zoneHours[m[5]]
	offset := 60 * hours
	// An offset is from UTC, and a name beside it only repeats it.
	switch m[6] {
	case "+":
		offset = 60*atoi(m[7]) + atoi(m[8])
	case "-":
		offset = -60*atoi(m[7]) - atoi(m[8])
	default:
		if !listed {
			return "", 0, false
		}
	}
	clock = time.Duration(60*hour+minute-offset)*time.Minute + time.Duration(math.Round(seconds*1000))*time.Millisecond
	return strings.Replace(text, m[0], " ", 1), clock, true
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
