package result

import (
	"slices"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// fees are the costs of a plan that results state as totals only, by the key of an inventory.
type fees struct {
	installed                 inventory
	site, removal, reweighing map[[2]string]float64
}

func feesOf(p *solver.Problem) fees {
	f := fees{inventory{}, map[[2]string]float64{}, map[[2]string]float64{}, map[[2]string]float64{}}
	for _, l := range p.Locations {
		f.site[keyOf(l.Name, "")] = l.SiteCost
	}
	for _, r := range p.Installed.Routers {
		it := item{kind: Router, location: p.Locations[r.Location].Name, hardware: p.Routers[r.Router].Name, cost: r.KeepCost}
		f.installed.add(it)
		f.site[it.key()], f.removal[it.key()] = 0, r.RemoveCost
	}
	for _, l := range installedLinks(p) {
		it := linkItem(l.kind, p.Locations[l.A].Name, p.Locations[l.B].Name, circuits(p, l.Circuits), weights{l.Weight, l.ReverseWeight}, l.KeepCost)
		f.installed.add(it)
		f.removal[it.key()], f.reweighing[it.key()] = l.RemoveCost, l.WeightChangeCost
	}
	return f
}

// ofHaving is what a design pays for having an item rather than none there.
func (f fees) ofHaving(it item) float64 {
	return it.cost + f.site[it.key()] + f.ofWeights(it) - f.removal[it.key()]
}

func (f fees) ofWeights(it item) float64 {
	if reweighted(f.installed[it.key()], it) {
		return f.reweighing[it.key()]
	}
	return 0
}

// price gives each change what it adds to the total.
func (f fees) price(changes []Change, before, after inventory) []Change {
	for i, c := range changes {
		old, it, cost := before[keyOf(c.Location, c.Peer)], after[keyOf(c.Location, c.Peer)], 0.0
		switch c.Action {
		case Add:
			cost = f.ofHaving(it)
		case Retire:
			cost -= f.ofHaving(old)
		case Upgrade, Downgrade, Replace:
			cost = it.cost - old.cost
		case Reweight:
			cost = f.ofWeights(it) - f.ofWeights(old)
		}
		changes[i].Cost = &cost
	}
	return changes
}

func sumCosts(changes []Change) (sum float64) {
	for _, c := range changes {
		if c.Cost != nil {
			sum += *c.Cost
		}
	}
	return sum
}

// likeWithLike is a diff whose cost before is what keeping that design would cost in the same terms.
func likeWithLike(after *Result, changes []Change) Diff {
	extra := sumCosts(changes)
	return Diff{CostBefore: max(0, after.Cost.Total-extra), CostAfter: after.Cost.Total, ExtraCost: &extra, Changes: withMoves(changes)}
}

// FromInstalled returns the changes to the installed network, against the cost of keeping all of it.
func (r *Result) FromInstalled() Diff { return likeWithLike(r, slices.Clone(r.Changes)) }

// CompareUnder is Compare with both designs at the prices of the problem that after answers. What before
// has and that problem cannot price, such as the uplink of a location that is gone, keeps its stated cost.
func CompareUnder(p *solver.Problem, before, after *Result) Diff {
	old, planned, today := inventoryOf(before), inventoryOf(after), pricedToday(p, before)
	for key, it := range old {
		if priced, known := today[key]; known && priced.hardware == it.hardware {
			it.cost, it.size = priced.cost, priced.size
			old[key] = it
		}
	}
	sizeRouters(p, old, planned)
	return likeWithLike(after, feesOf(p).price(compare(old, planned), old, planned))
}

// pricedToday has the verifier price what remains of an earlier design.
func pricedToday(p *solver.Problem, earlier *Result) inventory {
	d := earlier.Previous(p)
	if d == nil {
		return nil
	}
	// A new location needs some parent for the rest to be priced.
	hub := slices.IndexFunc(d.Sites, func(s model.Site) bool { return s.Level == model.Backbone })
	for u, site := range d.Sites {
		if site.Level != model.Backbone && site.Parent == model.None {
			d.Sites[u] = model.Site{Router: model.None, Parent: hub, Uplink: model.Circuits{Count: 1}}
		}
	}
	bare := *p
	bare.Traffic, bare.FurtherTraffic = model.Traffic{Send: p.Traffic.Send, Receive: p.Traffic.Receive}, nil
	bare.Survivability = model.Connected
	e := solver.Verify(&bare, d)
	if slices.ContainsFunc(e.Faults, func(f model.Fault) bool { return f.Kind == model.Malformed }) {
		return nil
	}
	return inventoryOf(Describe(&bare, d, e))
}

// pricedDifferently reports whether something that stays as it is has another cost, as all that is
// installed does in the plan for an upgrade.
func pricedDifferently(before, after inventory) bool {
	for key, old := range before {
		if it, stays := after[key]; stays && it.hardware == old.hardware && !sameCost(it.cost, old.cost) {
			return true
		}
	}
	return false
}

// adoptCosts takes the costs of the same work as the result states it, if that is all of the work.
func adoptCosts(changes, stated []Change) bool {
	costs := map[Change]*float64{}
	identity := func(c Change) Change {
		key := keyOf(c.Location, c.Peer)
		if c.Action == Upgrade || c.Action == Downgrade {
			c.Action = Replace
		}
		return Change{Action: c.Action, Location: key[0], Peer: key[1], Before: c.Before, After: c.After}
	}
	for _, c := range stated {
		costs[identity(c)] = c.Cost
	}
	if len(changes) == 0 || len(changes) != len(stated) || slices.ContainsFunc(changes, func(c Change) bool { return costs[identity(c)] == nil }) {
		return false
	}
	for i, c := range changes {
		changes[i].Cost = costs[identity(c)]
	}
	return true
}
