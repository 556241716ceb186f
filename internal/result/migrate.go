package result

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// RulesVersion rises when a correction changes what designs cost, and so which bounds hold. In
// version 1, which results do not state, a link that changed its number of circuits bought all of them
// again, and a huge removal cost could swallow the other costs.
const RulesVersion = 2

func (r *Result) hasOldRules() bool { return r.FormatVersion > 0 && r.RulesVersion < RulesVersion }

// BoundHolds reports whether the rules under which the bound was proven price this problem as today's do.
func (r *Result) BoundHolds(p *solver.Problem) bool {
	if !r.hasOldRules() {
		return true
	}
	// Past this multiple of the total, rounding a removal cost shows in the gap.
	huge := 1e9 * r.Cost.Total
	for _, l := range p.Installed.Links {
		if l.Count > 1 || p.LinkTypes[l.Type].MaxParallel > 1 || l.RemoveCost > huge {
			return false
		}
	}
	return !slices.ContainsFunc(p.Installed.Routers, func(router model.InstalledRouter) bool { return router.RemoveCost > huge })
}

// Migrate brings a stored result up to today's rules, and returns a note if that changes anything.
// A cost that was right under the old rules becomes today's, and a bound that no longer holds goes.
// A cost that was wrong stays, for FalseClaims to find.
func (r *Result) Migrate(p *solver.Problem) (note string) {
	if r.BoundHolds(p) {
		return ""
	}
	const cause = "the result is from a version that bought owned circuits again when their number changed"
	stated, hadBound := r.Cost.Total, r.LowerBound > 0
	switch repriced := r.reprice(p); {
	case repriced && hadBound:
		note = fmt.Sprintf("%s: its design costs %s, not %s, and its lower bound no longer holds; solve again for one", cause, Money(r.Cost.Total), Money(stated))
	case repriced:
		note = fmt.Sprintf("%s: its design costs %s, not %s", cause, Money(r.Cost.Total), Money(stated))
	case hadBound:
		note = "the result is from a version that priced installed equipment otherwise, so its lower bound no longer holds; solve again for one"
	}
	r.SetBound(0)
	r.PartBound, r.Split, r.StopReason, r.History, r.RulesVersion = 0, "", "", nil, RulesVersion
	return note
}

// reprice reports whether the stated cost is the old price of the design, and differs from today's.
func (r *Result) reprice(p *solver.Problem) bool {
	d, err := r.Design(p)
	if err != nil {
		return false
	}
	// Costs need no traffic and no failures.
	bare := *p
	bare.Traffic, bare.FurtherTraffic = model.Traffic{Send: p.Traffic.Send, Receive: p.Traffic.Receive}, nil
	bare.Survivability = model.Connected
	today, old := solver.Verify(&bare, d), solver.Verify(withOldPrices(bare, d), d)
	if today.Cost.Total == old.Cost.Total || !sameCost(r.Cost.Total, old.Cost.Total) {
		return false
	}
	priced := Describe(&bare, d, today)
	costs := map[[2]string]float64{}
	for ends, use := range priced.uses {
		costs[ends] = use.Cost
	}
	for ends, use := range r.uses {
		use.Cost = costs[ends]
	}
	r.Cost = priced.Cost
	return true
}

// withOldPrices gives each installed link that the design changes a type of its own, so that none of
// its circuits counts as owned.
func withOldPrices(p solver.Problem, d *solver.Design) *solver.Problem {
	built := map[[2]int]model.Circuits{}
	add := func(u, v int, c model.Circuits) { built[[2]int{u, v}], built[[2]int{v, u}] = c, c }
	for u, site := range d.Sites {
		add(u, site.Parent, site.Uplink)
	}
	for _, l := range d.Links {
		add(l.A, l.B, l.Circuits)
	}
	p.LinkTypes = append(slices.Clip(p.LinkTypes), model.LinkType{Capacity: 1})
	p.Installed.Links = slices.Clone(p.Installed.Links)
	for i, l := range p.Installed.Links {
		if built[[2]int{l.A, l.B}] != l.Circuits {
			p.Installed.Links[i].Type = len(p.LinkTypes) - 1
		}
	}
	return &p
}

// uses yields each link's ends and use, on every level.
func (r *Result) uses(yield func([2]string, *Use) bool) {
	for i := range r.Backbone.Links {
		if l := &r.Backbone.Links[i]; !yield([2]string{l.From, l.To}, &l.Use) {
			return
		}
	}
	for _, sites := range [][]Site{r.Aggregation, r.Access} {
		for i := range sites {
			s := &sites[i]
			if !yield([2]string{s.Name, s.Parent}, &s.Use) || s.Backup != nil && !yield([2]string{s.Name, s.Backup.Parent}, &s.Backup.Use) {
				return
			}
		}
	}
}
