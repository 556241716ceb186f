package result

import (
	"cmp"
	"fmt"

	"github.com/netplanner/netplanner/solver"
)

// utilization writes the changes in their order, what fewer would buy, and the verdict. It takes
// the place of the changes, the costs and their bound, and leaves its last section open.
func (t *table) utilization(r *Result) {
	u := r.Utilization
	if len(u.Steps) > 0 {
		t.weightSteps(u.Steps)
	} else {
		t.changes(r.Changes)
	}
	t.budgets(u)
	t.section()
	switch {
	case len(u.Steps) > 0:
		t.row("Utilisation before", share(u.BeforePercent))
		t.row("Utilisation", fmt.Sprintf("%s, with %s", share(u.Percent), counted(len(u.Steps), "changed link")))
	case r.StopReason != "":
		t.row("Utilisation", share(u.Percent)+", with the weights in service")
	default:
		t.row("Utilisation", share(u.Percent))
	}
	if u.LowerBoundPercent > 0 || r.StopReason != "" {
		t.row("Lower bound", share(u.LowerBoundPercent))
		gap := Gap(solver.GapPercent(u.Percent, u.LowerBoundPercent))
		if r.StopReason != "" {
			gap += fmt.Sprintf(" (%s, %.1f s)", cmp.Or(stopPhrases[r.StopReason], string(r.StopReason)), r.ElapsedSeconds)
		}
		t.row("Gap", gap)
	}
	if u.HardwareNeeded != nil {
		t.row("Hardware is needed", u.HardwareNeeded.Message)
	}
}

// weightSteps lists every step, since a part of them is no use.
func (t *table) weightSteps(steps []WeightStep) {
	t.section("STEP", "LINK", "OLD WEIGHT", "NEW WEIGHT", "UTILISATION")
	for i, step := range steps {
		after := "not known"
		if step.Percent != nil {
			after = share(*step.Percent)
		}
		t.row(i+1, step.From+" - "+step.To, bothWays(step.OldOSPFWeight, step.OldReverseOSPFWeight), bothWays(step.OSPFWeight, step.ReverseOSPFWeight), after)
	}
}

// budgets ends with the first that is as good as all later ones and as the result.
func (t *table) budgets(u *Utilization) {
	if len(u.Budgets) == 0 {
		return
	}
	t.section("CHANGES AT MOST", "UTILISATION")
	lowest := share(min(u.Percent, u.Budgets[len(u.Budgets)-1].Percent))
	for _, budget := range u.Budgets {
		t.row(budget.Changes, share(budget.Percent))
		if share(budget.Percent) == lowest {
			return
		}
	}
}

func bothWays(forward, reverse int) string {
	if reverse == 0 {
		return fmt.Sprint(forward)
	}
	return fmt.Sprintf("%d/%d", forward, reverse)
}
