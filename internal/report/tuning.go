package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// This file words a result of the objective Utilization, which changes weights and buys nothing.

func (v *view) tuning() bool { return v.Problem.Objective == model.MinUtilization }

// tuned is never nil: a design that comes without a search has its utilisation and no more.
func (v *view) tuned() *result.Utilization {
	return cmp.Or(v.Result.Utilization, &result.Utilization{Percent: 100 * v.Evaluation.Utilization})
}

// tunedLimit is the limit that the minimised utilisation is held against.
func (v *view) tunedLimit() float64 {
	if v.Problem.Survivability == model.Protected {
		return v.failureLimit()
	}
	return v.limit()
}

// stepsApply reports whether the result's steps start where the report does: it may have been solved
// from other weights than those of the previous result that is given now.
func (v *view) stepsApply() bool {
	if v.Previous == nil {
		return true
	}
	before := map[result.LinkEnds]string{}
	for _, c := range v.changes.Changes {
		before[result.LinkEnds{From: c.Location, To: c.Peer}] = c.Before
	}
	steps := v.tuned().Steps
	return len(steps) == len(v.changes.Changes) && !slices.ContainsFunc(steps, func(s result.WeightStep) bool {
		return before[s.LinkEnds] != weightText(s.OldOSPFWeight, cmp.Or(s.OldReverseOSPFWeight, s.OldOSPFWeight))
	})
}

func (v *view) weightChanges() int {
	if !v.stepsApply() {
		return v.changes.WeightChanges()
	}
	if v.Previous != nil || v.tuned().BeforePercent > 0 {
		return len(v.tuned().Steps)
	}
	return v.Evaluation.ChangedWeights
}

func tenths(percent float64) string { return strconv.FormatFloat(percent, 'f', 1, 64) + "%" }

// boundTenths rounds down, so that it never claims more than is proven.
func boundTenths(percent float64) string { return tenths(math.Floor(10*percent+1e-6) / 10) }

func (v *view) tuningSummary() string {
	u, busiest := v.tuned(), "the busiest backbone link"
	if v.Problem.Survivability == model.Protected {
		busiest += ", failures included,"
	}
	summary := fmt.Sprintf("The weights stay as they are, and leave %s at %s.", busiest, tenths(u.Percent))
	if n := v.weightChanges(); n > 0 {
		from := ""
		if u.BeforePercent > 0 && v.stepsApply() {
			from = " from " + tenths(u.BeforePercent)
		}
		summary = fmt.Sprintf("Changing the weights of %s takes %s%s to %s. No hardware changes.", counted(n, "link"), busiest, from, tenths(u.Percent))
	}
	if u.LowerBoundPercent > 0 && len(v.Result.Faults) == 0 {
		summary += fmt.Sprintf(" It is proven that no weights within this plan's rules go below %s.", boundTenths(u.LowerBoundPercent))
	}
	return summary
}

func (v *view) tuningFigures() []figure {
	u := v.tuned()
	busiest := figure{"Busiest backbone link", tenths(u.Percent), "", len(v.Evaluation.Overloads) > 0 && u.Percent > 100*v.tunedLimit()}
	if v.AsInstalled {
		return []figure{busiest}
	}
	busiest.Detail = "after " + counted(v.weightChanges(), "weight change")
	if u.BeforePercent > 0 && v.stepsApply() && v.weightChanges() > 0 {
		busiest.Detail = "from " + tenths(u.BeforePercent) + ", " + busiest.Detail
	}
	gap := figure{Label: "Proven gap", Value: "unknown", Detail: "no lower bound for this input"}
	if v.Result.GapPercent != nil && u.LowerBoundPercent > 0 {
		gap.Value, gap.Detail = result.RoughGap(*v.Result.GapPercent), "lower bound "+boundTenths(u.LowerBoundPercent)
	}
	return []figure{busiest, gap}
}

// Overloads are the first links that stay past their limit.
func (v *view) Overloads() []string { return firstMessages(v.Result.Overloads) }

// HardwareNeeded tells where no weights can cure an overload, if that is proven.
func (v *view) HardwareNeeded() string {
	if need := v.tuned().HardwareNeeded; need != nil {
		return "No weights can cure that, so hardware is needed: " + printable(need.Message) + "."
	}
	return ""
}

func (v *view) tunedCell(percent float64) cell {
	c := utilization(percent/100, v.tunedLimit())
	c.Text = tenths(percent)
	return c
}

func (v *view) stepTable() table {
	t := table{
		ID: "changes", Title: "Weight changes, in order", Fold: longFold,
		Note:     "This order keeps the busiest link low at every step. Of two weights, the first is from the link's first end.",
		Headings: []string{"Step", "Link", "Before", "After", "Busiest link then"},
	}
	for i, step := range v.tuned().Steps {
		then := numeric("", 0)
		if step.Percent != nil {
			then = v.tunedCell(*step.Percent)
		}
		t.Rows = append(t.Rows, []cell{
			amount(float64(i + 1)), text(printable(step.From + " – " + step.To)),
			weightCell(step.OldOSPFWeight, cmp.Or(step.OldReverseOSPFWeight, step.OldOSPFWeight)),
			weightCell(step.OSPFWeight, cmp.Or(step.ReverseOSPFWeight, step.OSPFWeight)), then,
		})
	}
	return t
}

func (v *view) budgetTable() table {
	t := table{
		ID: "budgets", Title: "What a few changes would buy", Fold: longFold,
		Note:     "The best found for each number of changes. They need not be the first steps of the full change.",
		Headings: []string{"Links changed", "Busiest link"},
	}
	for _, budget := range v.tuned().Budgets {
		t.Rows = append(t.Rows, []cell{text("up to " + count(budget.Changes)), v.tunedCell(budget.Percent)})
	}
	return t
}
