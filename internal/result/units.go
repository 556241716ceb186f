package result

import (
	"math"
	"strings"
	"unicode"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// Units names the currency and the period of costs, as in "in EUR per year". It is empty if neither is named.
func Units(u v1alpha1.CostUnits) string {
	if currency := Currency(u); currency != "" {
		return strings.TrimSpace("in " + currency + " " + Period(u))
	}
	return Period(u)
}

// Currency is the currency as printable text.
func Currency(u v1alpha1.CostUnits) string { return Printable(strings.TrimSpace(u.Currency)) }

// Period is the period as it follows an amount: "per year" for "year", and "over 5 years" for "5 years".
// A period that is already such a phrase, as "per month" or "one-off" is, stays as it is.
func Period(u v1alpha1.CostUnits) string {
	period := Printable(strings.TrimSpace(u.Period))
	switch strings.ToLower(period) {
	case "":
		return ""
	case "day", "week", "month", "quarter", "year", "annum":
		return "per " + period
	}
	if unicode.IsDigit(rune(period[0])) {
		return "over " + period
	}
	return period
}

// SignedMoney is Money for a difference.
func SignedMoney(amount float64) string {
	const halfCent = 0.005
	switch {
	case math.Abs(amount) < halfCent:
		return "0"
	case amount > 0:
		return "+" + Money(amount)
	}
	return Money(amount)
}
