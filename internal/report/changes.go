package report

import (
	"fmt"
	"math"

	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

func (v *view) hasInstalled() bool {
	return len(v.Problem.Installed.Routers)+len(v.Problem.Installed.Links) > 0
}

// baseline names what the changes start from.
func (v *view) baseline() string {
	if v.Previous != nil {
		return "the previous design"
	}
	return "the installed network"
}

// findChanges compares with the previous design if one is given, and else with the installed network.
// The problem must have its names as they are in results.
func (v *view) findChanges(p *model.Problem) {
	switch {
	case v.Previous != nil:
		v.changes = new(result.CompareUnder(p, v.Previous, v.Result))
		if previous := v.Previous.Previous(p); previous != nil {
			v.Map.Compare(netmap.AllLinks(previous))
		}
	case v.hasInstalled() && !v.AsInstalled:
		v.changes = new(v.Result.FromInstalled())
		var links []model.BackboneLink
		for _, l := range p.Installed.Links {
			links = append(links, model.BackboneLink{A: l.A, B: l.B, Circuits: l.Circuits, Weight: l.Weight, ReverseWeight: l.ReverseWeight})
		}
		v.Map.Compare(links)
	}
}

func (v *view) changeSummary() string {
	changes, extra := len(v.changes.Changes), v.changes.CostAfter-v.changes.CostBefore
	if changes == 0 {
		return "It makes no changes to " + v.baseline() + "."
	}
	cost := "the same as"
	if result.SignedMoney(extra) != "0" {
		cost = v.price(math.Abs(extra)) + " less than"
		if extra > 0 {
			cost = v.price(extra) + " more than"
		}
	}
	return fmt.Sprintf("It makes %s to %s, and costs %s keeping that.", counted(changes, "change"), v.baseline(), cost)
}

var changeNouns = map[result.Kind]string{
	result.Router: "Router", result.BackboneLink: "Backbone link", result.Uplink: "Uplink", result.BackupUplink: "Backup uplink",
}

// changeTable adds up to the difference between the two totals. A phone shows its first two columns.
func (v *view) changeTable() table {
	d := v.changes
	t := table{
		ID: "changes", Title: "Changes to " + v.baseline(), Headings: []string{"Where", "Extra cost", "Action", "What", "Before", "After"},
		Note: fmt.Sprintf("At this plan's prices, keeping it costs %s, and this design %s. In all: %s.",
			v.price(d.CostBefore), v.price(d.CostAfter), d.Counts()),
		Total: []cell{text("Total"), v.signedMoney(d.CostAfter - d.CostBefore), {}, {}, {}, {}},
	}
	for _, c := range d.Changes {
		place, cost := c.Location, numeric("", 0)
		if c.Peer != "" && c.Action != result.Move {
			place += " – " + c.Peer
		}
		if c.Kind == result.Router || c.Kind == result.BackboneLink {
			t.Fold++
		}
		if c.Cost != nil {
			cost = v.signedMoney(*c.Cost)
		}
		t.Rows = append(t.Rows, []cell{
			text(printable(place)), cost, text(string(c.Action)), text(changeNouns[c.Kind]), text(printable(c.Before)), text(printable(c.After)),
		})
	}
	t.Fold = min(max(t.Fold, shortFold), longFold)
	return t
}
