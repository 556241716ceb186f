package report

import (
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func TestAWeightPlanSpeaksOfUtilisationAndNotOfCost(t *testing.T) {
	p, installed := testdesign.New(30, 8, 0)
	p.Objective, p.MaxUtilization = model.MinUtilization, 0.01
	testdesign.Install(p, installed, 100, 0)
	d := installed.Clone()
	d.Links[2].Weight++
	e := solver.AnalyzeFailures(p, d)
	percent := 100 * e.Utilization
	r := result.New(p, &solver.Solution{
		Design: d, Evaluation: e, History: []solver.Progress{{Design: d, UtilizationPercent: percent, UtilizationBoundPercent: 5.29}},
		Utilization: &solver.Utilization{
			Percent: percent, LowerBoundPercent: 5.29, BeforePercent: 127.7, Budgets: []solver.ChangeBudget{{Changes: 1, Percent: percent}},
			Steps:     []solver.WeightStep{{Link: 2, OldWeight: installed.Links[2].Weight, OldReverseWeight: installed.Links[2].Weight, Percent: percent}},
			Shortfall: &solver.Shortfall{Percent: 5.29, LimitPercent: 1, Links: []int{0}},
		},
	})
	for _, previous := range []*result.Result{nil, inputOf(p, installed).Result} {
		page := rendered(t, WriteHTML, Input{Network: export.Network{Problem: p, Design: d, Evaluation: e}, Result: r, Previous: previous})
		for _, want := range []string{
			"Changing the weights of 1 link takes the busiest backbone link from 127.7% to " + tenths(percent), "go below 5.2%", "hardware is needed",
			"Weight changes, in order", "What a few changes would buy", "Utilisation and bound over time", `class="halo"`,
		} {
			if !strings.Contains(page, want) {
				t.Errorf("the page lacks %q", want)
			}
		}
		for _, unwanted := range []string{"Total cost", "Bill of materials", "not valid", "cheapest"} {
			if strings.Contains(page, unwanted) {
				t.Errorf("the page says %q", unwanted)
			}
		}
	}
	other := installed.Clone()
	other.Links[5].Weight++
	in := Input{Network: export.Network{Problem: p, Design: d, Evaluation: e}, Result: r, Previous: inputOf(p, other).Result}
	if got := newView(in, true).Summary(); !strings.Contains(got, "2 links") || strings.Contains(got, "127.7") {
		t.Errorf("against other weights than it was solved from: %s", got)
	}
}
