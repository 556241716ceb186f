package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// Name is that of the plan.
func (v *view) Name() string { return printable(cmp.Or(v.Result.Plan, "Network")) }

// Kind is what the report is of.
func (v *view) Kind() string {
	switch {
	case v.AsInstalled:
		return "Installed network"
	case v.tuning():
		return "Weight plan"
	case v.hasInstalled():
		return "Network upgrade"
	}
	return "Network design"
}

// Summary states the decision, and what is proven of it.
func (v *view) Summary() string {
	r := v.Result
	routers := counted(len(r.Backbone.Nodes), "backbone router")
	if len(r.Aggregation) > 0 {
		routers += " and " + counted(len(r.Aggregation), "aggregation router")
	}
	network := fmt.Sprintf("connects %s through %s", counted(len(v.Design.Sites), "location"), routers)
	switch {
	case v.AsInstalled:
		return "The installed network " + network + "."
	case v.tuning():
		return v.tuningSummary()
	}
	cost := strings.TrimSpace(v.price(r.Cost.Total) + " " + v.period())
	summary := fmt.Sprintf("This design %s, at a cost of %s.", network, cost)
	if v.changes != nil {
		summary += " " + v.changeSummary()
	}
	switch {
	case len(r.Faults) > 0 || r.GapPercent == nil:
		return summary
	case *r.GapPercent == 0:
		return summary + " It is proven that no design for this plan costs less."
	}
	return summary + fmt.Sprintf(" It is proven to be within %s of the cheapest design possible.", result.RoughGap(*r.GapPercent))
}

// Faults are the first rules that the design breaks.
func (v *view) Faults() []string { return firstMessages(v.Result.Faults) }

func firstMessages(faults []result.Fault) []string {
	const shown = 8
	var messages []string
	for i, f := range faults {
		if i == shown {
			return append(messages, fmt.Sprintf("and %d more, which netplanner verify lists", len(faults)-shown))
		}
		messages = append(messages, printable(f.Message))
	}
	return messages
}

// figure is a headline number.
type figure struct {
	Label, Value, Detail string
	Alarming             bool
}

// Figures start with the four that the map alone shows too.
func (v *view) Figures() []figure {
	if v.tuning() {
		return slices.Concat(v.tuningFigures(), v.failureFigures(), v.growthFigure())
	}
	r := v.Result
	cost := figure{Label: strings.TrimSpace("Total cost " + v.period()), Value: v.price(r.Cost.Total)}
	cost.Detail = counted(len(r.Backbone.Nodes), "backbone router") + ", " + counted(len(r.Backbone.Links), "link")
	if v.changes != nil {
		cost.Detail = result.SignedMoney(v.changes.CostAfter-v.changes.CostBefore) + " on keeping " + v.baseline()
	}
	gap := figure{Label: "Proven gap", Value: "unknown", Detail: "no lower bound for this input"}
	if r.GapPercent != nil {
		gap.Value, gap.Detail = result.RoughGap(*r.GapPercent), "lower bound "+v.price(r.LowerBound)
	}
	if v.AsInstalled {
		return slices.Concat([]figure{cost}, v.failureFigures(), v.growthFigure())
	}
	return slices.Concat([]figure{cost, gap}, v.failureFigures(), v.growthFigure())
}

func worstUtilization(use model.LinkUse) float64 {
	return max(use.WorstLoad, busierLoad(use)) / use.Capacity
}

// limit and failureLimit are the utilisations past which the verifier finds an overload.
func (v *view) limit() float64        { return v.Problem.MaxUtilization * (1 + model.Slack) }
func (v *view) failureLimit() float64 { return v.Problem.FailureUtilization * (1 + model.Slack) }
