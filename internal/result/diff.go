package result

import (
	"fmt"
	"strings"
)

// Action is what a change does.
type Action string

// The actions. Replace swaps hardware where neither is known to be larger. Move gives a location
// another parent, or a router another level. Reassign makes a backup the primary, or the other way round.
const (
	Add       Action = "Add"
	Upgrade   Action = "Upgrade"
	Downgrade Action = "Downgrade"
	Replace   Action = "Replace"
	Retire    Action = "Retire"
	Move      Action = "Move"
	Reassign  Action = "Reassign"
	Reweight  Action = "Reweight"
)

// Kind is what a change is made to.
type Kind string

// The kinds of equipment.
const (
	Router       Kind = "Router"
	BackboneLink Kind = "BackboneLink"
	Uplink       Kind = "Uplink"
	BackupUplink Kind = "BackupUplink"
)

// Change is one piece of work on the network.
type Change struct {
	Action Action `json:"action"`
	Kind   Kind   `json:"kind"`
	// Location is a router's place or a link's end, the lower one for an uplink. Peer is the other end.
	Location string `json:"location"`
	Peer     string `json:"peer,omitempty"`
	// Before and After are the hardware, the role, or for a move the parent and the hardware. Weights
	// that differ by direction are written as "10/20", the one from Location first.
	Before string `json:"before,omitempty"`
	After  string `json:"after,omitempty"`
	// Cost is what the change adds to the total, against leaving things as they are. It is negative for
	// a saving, and absent where it is not known.
	Cost *float64 `json:"cost,omitempty"`
}

var kinds = []Kind{Router, BackboneLink, Uplink, BackupUplink}

var nouns = map[Kind]string{Router: "router", BackboneLink: "backbone link", Uplink: "uplink", BackupUplink: "backup uplink"}

// String says the change in words, as in "upgrade backbone link a - b: stm1 to stm4, cost +900".
func (c Change) String() string {
	place, detail := Printable(c.Location), Printable(c.Before+c.After)
	if c.Peer != "" && c.Action != Move {
		place += " - " + Printable(c.Peer)
	}
	if c.Before != "" && c.After != "" {
		detail = Printable(c.Before) + " to " + Printable(c.After)
	}
	if c.Cost != nil && SignedMoney(*c.Cost) != "0" {
		detail += ", cost " + SignedMoney(*c.Cost)
	}
	return fmt.Sprintf("%s %s %s: %s", strings.ToLower(string(c.Action)), nouns[c.Kind], place, detail)
}

// Diff is what changes from one result to another.
type Diff struct {
	CostBefore float64 `json:"costBefore"`
	CostAfter  float64 `json:"costAfter"`
	// PricedDifferently tells that the two totals cannot be compared, as when the second plan already
	// owns what the first one buys.
	PricedDifferently bool `json:"pricedDifferently,omitempty"`
	// ExtraCost is the sum of the changes' costs, where those are known.
	ExtraCost *float64 `json:"extraCost,omitempty"`
	// Changes has the routers first, then the backbone links, then the uplinks, then the backups.
	Changes []Change `json:"changes"`
}

// Compare returns the changes that lead from one design to another, and the totals as the results state
// them. The changes have costs if before is the network that after was planned to upgrade.
func Compare(before, after *Result) Diff {
	old, planned := inventoryOf(before), inventoryOf(after)
	changes := compare(old, planned)
	d := Diff{CostBefore: before.Cost.Total, CostAfter: after.Cost.Total}
	// Another program's result may state no cost but the total.
	d.PricedDifferently = before.FormatVersion > 0 && after.FormatVersion > 0 && pricedDifferently(old, planned)
	if adoptCosts(changes, after.Changes) {
		d.ExtraCost = new(sumCosts(changes))
		d.PricedDifferently = d.PricedDifferently || !sameCost(d.CostBefore+*d.ExtraCost, d.CostAfter)
	}
	d.Changes = withMoves(changes)
	return d
}

// HardwareChanges counts the changes to one kind of equipment, leaving out weights. Backups count
// as uplinks too.
func (d Diff) HardwareChanges(kind Kind) int {
	n := 0
	for _, c := range d.Changes {
		if (c.Kind == kind || c.Kind == BackupUplink && kind == Uplink) && c.Action != Reweight {
			n++
		}
	}
	return n
}

// WeightChanges counts the links that stay in the backbone with another weight.
func (d Diff) WeightChanges() int {
	return len(d.Changes) - d.HardwareChanges(Router) - d.HardwareChanges(BackboneLink) - d.HardwareChanges(Uplink)
}

// Summary says in one line how the cost changes, and counts the changes.
func (d Diff) Summary() string { return d.costInWords() + "; " + d.Counts() }

// Counts says how many changes there are of each kind.
func (d Diff) Counts() string { return countChanges(d.Changes) }

func (d Diff) costInWords() string {
	before, after, delta := Money(d.CostBefore), Money(d.CostAfter), d.CostAfter-d.CostBefore
	switch {
	case d.PricedDifferently && d.ExtraCost != nil:
		return fmt.Sprintf("cost %s for the changes (the totals, %s and %s, are priced differently)", SignedMoney(*d.ExtraCost), before, after)
	case d.PricedDifferently:
		return fmt.Sprintf("cost %s, priced differently from the %s before", after, before)
	case SignedMoney(delta) == "0":
		return "cost stays " + after
	case SignedMoney(d.CostBefore) == "0":
		return fmt.Sprintf("cost %s to %s", before, after)
	}
	return fmt.Sprintf("cost %s to %s (%+.2f%%)", before, after, 100*delta/d.CostBefore)
}

func countChanges(changes []Change) string {
	type group struct {
		kind   Kind
		action Action
	}
	counts := map[group]int{}
	for _, c := range changes {
		counts[group{c.Kind, c.Action}]++
	}
	var parts []string
	for _, kind := range kinds {
		for _, action := range []Action{Add, Upgrade, Downgrade, Replace, Retire, Move, Reassign} {
			if n := counts[group{kind, action}]; n > 0 {
				done := strings.TrimSuffix(strings.ToLower(string(action)), "e") + "ed"
				parts = append(parts, counted(n, nouns[kind])+" "+done)
			}
		}
	}
	if n := counts[group{BackboneLink, Reweight}]; n > 0 {
		parts = append(parts, counted(n, "weight")+" changed")
	}
	if len(parts) == 0 {
		return "no changes"
	}
	return strings.Join(parts, ", ")
}
