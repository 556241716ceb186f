package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/internal/result"
)

// table is a section of the page. The reader can sort it by any column.
type table struct {
	ID, Title, Note string
	Headings        []string
	Rows            [][]cell
	Total           []cell
	// Fold is how many rows show at first.
	Fold int
	// Fixed tells that the page has no script to sort it.
	Fixed bool
}

// Narrow reports whether the table fits half the page.
func (t table) Narrow() bool { return len(t.Headings) <= 3 }

// Folded reports whether some rows are hidden at first.
func (t table) Folded() bool { return len(t.Rows) > t.Fold }

type cell struct {
	Text string
	// Value sorts a Numeric cell.
	Numeric, Alarming bool
	Value             string
	// Colour, if set, is that of a bar.
	Colour     string
	BarPercent int
	// Failure, if positive, is the index of a failure that a click shows.
	Failure int
}

func text(s string) cell { return cell{Text: s} }

func numeric(s string, value float64) cell {
	return cell{Text: s, Numeric: true, Value: strconv.FormatFloat(value, 'f', -1, 32)}
}

// money has cents in every row or in none, so that the digits of a column line up.
func (v *view) money(cost float64) cell {
	if v.Evaluation.Cost.Total < 1000 {
		return numeric(strconv.FormatFloat(cost, 'f', 2, 64), cost)
	}
	return numeric(result.Money(math.Round(cost)), cost)
}

func (v *view) signedMoney(difference float64) cell {
	c := v.money(math.Abs(difference))
	switch {
	case strings.Trim(c.Text, "0.") == "":
	case difference > 0:
		c.Text = "+" + c.Text
	default:
		c = numeric("−"+c.Text, difference)
	}
	return c
}

// bitRate is blank for none.
func bitRate(bps float64) cell {
	if bps == 0 {
		return numeric("", 0)
	}
	return numeric(rate.Human(bps), bps)
}

func weightCell(forward, reverse int) cell {
	return numeric(weightText(forward, reverse), float64(forward))
}

func delay(ms float64) cell { return numeric(milliseconds(ms), ms) }

// amount rounds to a whole number, and is blank for none.
func amount(x float64) cell {
	if x == 0 {
		return numeric("", 0)
	}
	return numeric(result.Money(math.Round(x)), x)
}

func share(x, limit float64) cell {
	c := numeric(percent(x), x)
	c.Alarming = x > limit
	return c
}

func (c cell) withBar(filled float64, colour string) cell {
	c.Colour, c.BarPercent = colour, int(math.Round(100*min(1, filled)))
	return c
}

func utilization(x, limit float64) cell { return share(x, limit).withBar(x, netmap.ColourOf(x)) }
