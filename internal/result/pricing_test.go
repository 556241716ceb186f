package result

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func described(p *solver.Problem, d *solver.Design) *Result {
	return Describe(p, d, solver.Verify(p, d))
}

// upgraded makes one change of every kind.
func upgraded(before *solver.Design) *solver.Design {
	d := before.Clone()
	d.Links[0].Count++
	d.Links[1].B = 4
	d.Links[2].Weight++
	d.Links[3].Type = 1
	d.Sites[20].Parent = (d.Sites[20].Parent + 1) % 8
	d.Sites[21] = model.Site{Level: model.Aggregation, Parent: 0, Uplink: model.Circuits{Type: 1, Count: 1}}
	d.Sites[22].Backup = model.Backup{Parent: 21, Circuits: model.Circuits{Count: 1}}
	return d
}

func TestChangesAddUpToTheDifferenceAtOnePlansPrices(t *testing.T) {
	for name, brownfield := range map[string]bool{"greenfield": false, "brownfield": true} {
		p, first := testdesign.New(30, 8, 0)
		second := upgraded(first)
		results := []*Result{described(p, first), described(p, second)}
		if brownfield {
			testdesign.Install(p, first, 100, 40)
		}
		for i, designs := range [][2]*solver.Design{{first, second}, {second, first}} {
			after := described(p, designs[1])
			diff := CompareUnder(p, results[i], after)
			if keeping := solver.Verify(p, designs[0]).Cost.Total; math.Abs(diff.CostBefore-keeping) > 1e-3 || len(diff.Changes) < 8 {
				t.Errorf("%s %d: keeping costs %.3f, and the diff makes it %.3f: %v", name, i, keeping, diff.CostBefore, diff.Changes)
			}
			if sum := sumCosts(diff.Changes); math.Abs(diff.CostBefore+sum-after.Cost.Total) > 1e-3 {
				t.Errorf("%s %d: the changes cost %.3f, from %.3f to %.3f", name, i, sum, diff.CostBefore, after.Cost.Total)
			}
		}
	}
}

func TestAnUpgradeThatSpendsMoneyIsNoSaving(t *testing.T) {
	p, first := testdesign.New(30, 8, 0)
	greenfield := described(p, first)
	testdesign.Install(p, first, 100, 40)
	upgrade := described(p, upgraded(first))
	extra := upgrade.Cost.Total - solver.Verify(p, first).Cost.Total
	if upgrade.Cost.Total > greenfield.Cost.Total || extra <= 0 {
		t.Fatal("the upgrade must state a lower total, and spend money")
	}
	for name, diff := range map[string]Diff{
		"under the plan": CompareUnder(p, greenfield, upgrade), "from the results alone": Compare(greenfield, upgrade), "from the installed": upgrade.FromInstalled(),
	} {
		if diff.ExtraCost == nil || math.Abs(*diff.ExtraCost-extra) > 1e-3 || strings.Contains(diff.Summary(), "(-") {
			t.Errorf("%s: %s, want %.2f more", name, diff.Summary(), extra)
		}
	}
	upgrade.Changes = nil
	if got := Compare(greenfield, upgrade).Summary(); !strings.Contains(got, "priced differently") || strings.Contains(got, "%") {
		t.Errorf("with no costs of changes to go by: %s", got)
	}
}

func TestLocationsMayComeAndGo(t *testing.T) {
	p, d := testdesign.New(30, 8, 0)
	before := described(p, d)
	p.Locations[29].Name = "new"
	for i := range p.LinkTypes {
		p.LinkTypes[i].FixedCost *= 2
	}
	d.Links[0].Count++
	after := described(p, d)
	costs := map[Action]float64{}
	for _, c := range CompareUnder(p, before, after).Changes {
		costs[c.Action] += *c.Cost
	}
	last := len(after.Access) - 1
	want := []float64{after.Access[last].Cost, -before.Access[last].Cost, after.Backbone.Links[0].Cost / 3}
	if got := []float64{costs[Add], costs[Retire], costs[Upgrade]}; !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
		t.Errorf("the changes cost %v, want %v", got, want)
	}
}
