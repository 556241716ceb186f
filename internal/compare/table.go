package compare

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/netplanner/netplanner/internal/result"
)

// Proof says in words what the bounds prove of a choice against the plan. It is empty for the plan itself.
func (c Choice) Proof() string {
	switch {
	case c.Outcome == Infeasible:
		return "proven infeasible"
	case c.Outcome == NoDesign:
		return "no design found in time"
	case c.Outcome == NotStarted:
		return "interrupted before its turn"
	case c.Difference == nil:
		return ""
	}
	d := c.Difference
	amount := func(least float64) string {
		if d.AtMost-d.AtLeast < halfCent {
			return result.Money(math.Abs(c.printedDifference()))
		}
		return "at least " + result.Money(c.downTo(least))
	}
	switch d.Verdict {
	case Dearer:
		return "proven dearer, by " + amount(d.AtLeast)
	case Cheaper:
		return "proven cheaper, by " + amount(-d.AtMost)
	case Same:
		return "proven to cost the same"
	}
	return fmt.Sprintf("not proven: from %s to %s", result.SignedMoney(c.downTo(d.AtLeast)), result.SignedMoney(-c.downTo(-d.AtMost)))
}

// unit is the last digit that costs of this size are printed with, unless the difference is smaller.
func (f *Figures) unit(difference float64) float64 {
	const centsMatterBelow = 10000
	if f.Cost < centsMatterBelow || math.Abs(difference) < 1 {
		return 0.01
	}
	return 1
}

// downTo rounds down to what is printed, so that no figure claims more than is proven.
func (f *Figures) downTo(amount float64) float64 {
	const noise = 1e-6
	return math.Floor(amount/f.unit(amount)+noise) * f.unit(amount)
}

// printedDifference is that between the two costs as they are printed.
func (f *Figures) printedDifference() float64 {
	unit := f.unit(f.Difference.Cost)
	return (math.Round(f.Cost/unit) - math.Round((f.Cost-f.Difference.Cost)/unit)) * unit
}

// Change is the difference between the designs found, as in "+12,000 (+4.1%)".
func (f *Figures) Change() string {
	if f.Difference == nil {
		return ""
	}
	text := result.SignedMoney(f.printedDifference())
	if before := f.Cost - f.Difference.Cost; before > 0 && text != "0" {
		text += fmt.Sprintf(" (%+.1f%%)", 100*f.Difference.Cost/before)
	}
	return text
}

// Gap is the gap in words.
func (f *Figures) Gap() string {
	if f.GapPercent == nil {
		return "unknown"
	}
	return result.RoughGap(*f.GapPercent)
}

// LossPercent is the share of the traffic that the worst single failure loses.
func (f *Figures) LossPercent() float64 {
	if f.WorstLoss == nil {
		return 0
	}
	return f.WorstLoss.LostTrafficPercent
}

// Loss is the worst single failure in words.
func (f *Figures) Loss() string {
	if f.LossPercent() == 0 {
		return "nothing"
	}
	return fmt.Sprintf("%s, %d cut off (%s)", result.RoughLoss(f.LossPercent()), len(f.WorstLoss.CutOff), &f.WorstLoss.Failure)
}

// Units names the currency and the period, as in "in EUR per year". It is empty if the plan names neither.
func (c *Comparison) Units() string { return result.Units(c.Costs) }

// Method explains the proofs.
const Method = "A difference is proven where one choice's lower bound is above the other's cost."

// WriteTable writes one row for each choice.
func (c *Comparison) WriteTable(w io.Writer) error {
	var out strings.Builder
	columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			if cells[i] = result.Printable(cell); cell == "" {
				cells[i] = "-"
			}
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	row("CHOICE", "COST", "BOUND", "GAP", "WORST FAILURE LOSES", "WORST LOAD", "DIFFERENCE", "PROOF")
	unproven := false
	for _, choice := range c.Choices {
		if choice.Figures == nil {
			row(choice.Name, "", "", "", "", "", "", choice.Proof())
			continue
		}
		row(choice.Name, result.Money(choice.Cost), result.Money(choice.LowerBound), choice.Gap(),
			choice.Loss(), result.Money(math.Round(choice.WorstUtilizationPercent))+"%", choice.Change(), choice.Proof())
		unproven = unproven || choice.Difference != nil && choice.Difference.Verdict == Unproven
	}
	_ = columns.Flush() // a strings.Builder takes everything
	fmt.Fprintln(&out)
	for _, choice := range c.Choices {
		for _, cause := range choice.Causes {
			fmt.Fprintf(&out, "%s is infeasible: %s\n", result.Printable(choice.Name), result.Printable(cause))
		}
	}
	if units := c.Units(); units != "" {
		fmt.Fprintf(&out, "Costs are %s.\n", units)
	}
	fmt.Fprintln(&out, Method)
	if unproven {
		fmt.Fprintln(&out, "A longer --time-limit or a smaller --target-gap may prove more.")
	}
	_, err := io.WriteString(w, out.String())
	return err
}
