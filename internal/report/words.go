package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// notXML are the characters that XML forbids and result.Printable keeps.
var notXML = strings.NewReplacer("\uFFFE", `\ufffe`, "\uFFFF", `\uffff`)

// printable spells out characters that would reorder the text around a name, or break an SVG file.
// The templates escape the rest.
func printable(text string) string { return notXML.Replace(result.Printable(text)) }

func withPrintableNames(original *model.Problem) *model.Problem {
	p := *original
	p.Locations = renamed(p.Locations, func(l *model.Location) *string { return &l.Name })
	p.Routers = renamed(p.Routers, func(r *model.Router) *string { return &r.Name })
	p.LinkTypes = renamed(p.LinkTypes, func(t *model.LinkType) *string { return &t.Name })
	p.SharedRisks = renamed(p.SharedRisks, func(r *model.SharedRisk) *string { return &r.Name })
	p.Exits = renamed(p.Exits, func(x *model.Exit) *string { return &x.Name })
	return &p
}

func renamed[T any](items []T, name func(*T) *string) []T {
	items = slices.Clone(items)
	for i := range items {
		text := name(&items[i])
		*text = printable(*text)
	}
	return items
}

func count(n int) string { return result.Money(float64(n)) }

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

// number writes six digits at most, and no exponent.
func number(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func percent(share float64) string { return result.Money(math.Round(100*share)) + "%" }

func (v *view) circuits(c model.Circuits) string {
	if c.Count == 1 {
		return v.Problem.LinkTypes[c.Type].Name
	}
	return fmt.Sprintf("%d × %s", c.Count, v.Problem.LinkTypes[c.Type].Name)
}

func (v *view) pairName(a, b int) string { return v.Network.Name(a) + " – " + v.Network.Name(b) }

func (v *view) linkName(l model.BackboneLink) string { return v.pairName(l.A, l.B) }

// limitText keeps the decimals that a plan gave.
func limitText(share float64) string { return number(100*share) + "%" }

func weightText(forward, reverse int) string {
	if forward == reverse {
		return strconv.Itoa(forward)
	}
	return fmt.Sprintf("%d/%d", forward, reverse)
}

func milliseconds(ms float64) string { return strconv.FormatFloat(ms, 'f', 2, 64) + " ms" }

// price is an amount in the plan's currency, on one line with it.
func (v *view) price(cost float64) string {
	return strings.TrimSpace(notXML.Replace(result.Currency(v.Costs)) + "\u00a0" + result.Money(cost))
}

func (v *view) period() string { return notXML.Replace(result.Period(v.Costs)) }

// day is empty for the zero time.
func day(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2 January 2006")
}

// fit cuts text to a width in pixels, for SVG, which wraps nothing.
func fit(text string, size, width float64) string {
	cut := text
	for keep := min(utf8.RuneCountInString(text), int(width)); keep > 1 && netmap.TextWidth(cut, size) > width; keep-- {
		cut = netmap.Shorten(text, keep)
	}
	return cut
}
