package result

import (
	"fmt"
	"math"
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
}

var kinds = []Kind{Router, BackboneLink, Uplink, BackupUplink}

var nouns = map[Kind]string{Router: "router", BackboneLink: "backbone link", Uplink: "uplink", BackupUplink: "backup uplink"}

// String says the change in words, as in "upgrade backbone link a - b: stm1 to stm4".
func (c Change) String() string {
	place, detail := Printable(c.Location), Printable(c.Before+c.After)
	if c.Peer != "" && c.Action != Move {
		place += " - " + Printable(c.Peer)
	}
	if c.Before != "" && c.After != "" {
		detail = Printable(c.Before) + " to " + Printable(c.After)
	}
	return fmt.Sprintf("%s %s %s: %s", strings.ToLower(string(c.Action)), nouns[c.Kind], place, detail)
}

// Diff is what changes from one result to another.
type Diff struct {
	CostBefore float64 `json:"costBefore"`
	CostAfter  float64 `json:"costAfter"`
	// Changes has the routers first, then the backbone links, then the uplinks, then the backups.
	Changes []Change `json:"changes"`
}

// Compare returns the changes that lead from one design to another.
func Compare(before, after *Result) Diff {
	changes := withMoves(compare(inventoryOf(before), inventoryOf(after)))
	return Diff{CostBefore: before.Cost.Total, CostAfter: after.Cost.Total, Changes: changes}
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
func (d Diff) Summary() string {
	cost := "cost stays " + Money(d.CostAfter)
	if delta := d.CostAfter - d.CostBefore; math.Abs(delta) >= 0.005 {
		cost = fmt.Sprintf("cost %s to %s", Money(d.CostBefore), Money(d.CostAfter))
		if d.CostBefore > 0 {
			cost += fmt.Sprintf(" (%+.2f%%)", 100*delta/d.CostBefore)
		}
	}
	return cost + "; " + countChanges(d.Changes)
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
