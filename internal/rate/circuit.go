package rate

import (
	"regexp"
	"strconv"
	"strings"
)

// Circuit is a capacity as a label or an inventory gives it.
type Circuit struct {
	// Bps is the rate of each of Count circuits.
	Bps   float64
	Count int
	// Vague tells that the text gave a range, a limit or several rates. Bps is then the first.
	Vague bool
}

var (
	statedRate = regexp.MustCompile(`(?:^|[^a-z0-9.,])(\d+(?:\.\d+)?)(?: ?[-/] ?(\d+(?:\.\d+)?))? ?([kmgt])(?:bits?(?:/s)?|bps|b/s|bs?|be|ige|e)?\b`)
	namedRate  = regexp.MustCompile(`\b(?:(oc|stm)[- ]?(\d{1,3})c?|(e1|e3|t1|t3|ds-?3|ge|gbe|gige))\b`)
	timesFirst = regexp.MustCompile(`\b(\d{1,4}) ?[x×*] ?`)
	timesLast  = regexp.MustCompile(` ?[x×*] ?(\d{1,4})$`)
	limitWords = regexp.MustCompile(`[<>≤≥+]|\b(less|more|below|above|up to)\b`)
)

var namedRates = map[string]float64{
	"e1": 2.048e6, "e3": 34.368e6, "t1": 1.544e6, "t3": 44.736e6, "ds3": 44.736e6, "ds-3": 44.736e6,
	"ge": 1e9, "gbe": 1e9, "gige": 1e9, "oc": 51.84e6, "stm": 155.52e6,
}

// OfCircuit finds the capacity in text such as "Lit fibre (10 Gbps)", "100GE", "STM-16" or "4x10G".
// Circuits are sold in bits, so a capital B counts as bits too.
func OfCircuit(text string) (Circuit, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	c := Circuit{Count: 1, Vague: limitWords.MatchString(text)}
	for _, times := range []*regexp.Regexp{timesLast, timesFirst} {
		if m := times.FindStringSubmatch(text); m != nil {
			c.Count, _ = strconv.Atoi(m[1])
			text = strings.Replace(text, m[0], " ", 1)
			break
		}
	}
	if stated := statedRate.FindAllStringSubmatch(text, 2); stated != nil {
		exponent, _ := Exponent(stated[0][3])
		c.Bps, _ = Scale(stated[0][1], exponent)
		c.Vague = c.Vague || stated[0][2] != "" || len(stated) > 1
		return c, c.Bps > 0 && c.Count > 0
	}
	for _, m := range namedRate.FindAllStringSubmatch(text, 2) {
		bps := namedRates[m[3]]
		if multiple, err := strconv.Atoi(m[2]); err == nil {
			bps = namedRates[m[1]] * float64(multiple)
		}
		if c.Bps == 0 {
			c.Bps = bps
		}
		c.Vague = c.Vague || bps != c.Bps
	}
	return c, c.Bps > 0 && c.Count > 0
}
