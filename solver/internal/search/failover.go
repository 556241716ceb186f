package search

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// failover moves locations to their backups for the time of one failure.
type failover struct {
	// movable lists, by hub, the locations that a failure can move or cut off while that hub stays.
	movable [][]int32
	// displaced are the locations that the failure has moved or cut off, and marks the demands before.
	displaced []displacement
	marks     []int
	// burdened are the aggregators that have moved or have taken moved traffic.
	burdened []int
}

type displacement struct{ location, hub, group int32 }

func newFailover(c *catalog) failover { return failover{movable: make([][]int32, len(c.Hubs)+1)} }

// listMovable comes before displace, whenever the hierarchy has changed.
func (n *network) listMovable() {
	if n.rehoming == nil {
		return
	}
	movable := n.failover.movable
	for _, h := range n.routed.Members {
		movable[h] = movable[h][:0]
	}
	movable[n.nowhere()] = movable[n.nowhere()][:0]
	add := func(u int) {
		if s := &n.sites.items[u]; s.choice[backup] != none || s.group != none {
			movable[s.hub] = append(movable[s.hub], int32(u))
		}
	}
	if n.aggregators > 0 {
		for u := range n.Sites {
			add(u)
		}
		n.spend(len(n.Sites))
		return
	}
	for _, u := range n.duals {
		add(u)
	}
	n.spend(len(n.duals))
}

// attachment returns the uplink that a location uses after a failure, and the hub that it leads to,
// which may be nowhere.
func (n *network) attachment(f *failure, u int) (role, int) {
	switch {
	case u == f.router:
		return primary, n.nowhere()
	case n.level(u) == model.Backbone:
		return primary, n.hubAt[u]
	}
	for r := range roles {
		parent := n.parent(u, r)
		if parent == none || parent == f.router || r == primary && u == f.uplink {
			continue
		}
		if f.risk != nil && slices.Contains(n.chosen(u, r).risks, f.Failure.Risk) && n.protects(u) {
			continue
		}
		if _, hub := n.attachment(f, parent); hub != n.nowhere() {
			return r, hub
		}
	}
	return primary, n.nowhere()
}

// eachAtRisk visits the locations that a failure may move or cut off, but for those that go down with their hub.
func (n *network) eachAtRisk(f *failure, visit func(u int)) {
	below := func(hub int) {
		for _, u := range n.failover.movable[hub] {
			visit(int(u))
		}
		n.spend(4 * len(n.failover.movable[hub]))
	}
	switch u := max(f.router, f.uplink); {
	case n.rehoming == nil:
	case f.risk != nil:
		for _, h := range n.open.Members {
			below(h)
		}
	case u == none:
	case n.level(u) == model.Access:
		visit(u)
	default:
		below(int(n.sites.items[u].hub))
	}
}

// displace applies a failure to the hierarchy and to some demands, until replace takes it back.
func (n *network) displace(f *failure, demands []*demand) {
	o := &n.failover
	o.displaced, o.marks, o.burdened = o.displaced[:0], o.marks[:0], o.burdened[:0]
	for _, d := range demands {
		o.marks = append(o.marks, d.Mark())
	}
	n.eachAtRisk(f, func(u int) { n.displaceOne(f, u, demands) })
}

func (n *network) displaceOne(f *failure, u int, demands []*demand) {
	o, s := &n.failover, &n.sites.items[u]
	r, hub := n.attachment(f, u)
	from := int(s.hub)
	if r == primary && (hub == from || hub == n.nowhere() && from == f.hub) {
		return
	}
	o.displaced = append(o.displaced, displacement{int32(u), s.hub, s.group})
	s.hub = int32(hub)
	if s.level == model.Access && (r == backup || hub == n.nowhere()) {
		s.group = none
		if r == backup && n.level(int(s.parent[backup])) == model.Aggregation {
			s.group = s.parent[backup]
		}
	}
	if r == backup && s.group != none && !slices.Contains(o.burdened, int(s.group)) {
		o.burdened = append(o.burdened, int(s.group))
	}
	for _, d := range demands {
		if from != hub {
			n.transfer(d, u, from, hub)
		}
	}
}

// replace takes back what displace did.
func (n *network) replace(demands []*demand) {
	for _, was := range n.failover.displaced {
		s := &n.sites.items[was.location]
		s.hub, s.group = was.hub, was.group
	}
	for i, d := range demands {
		d.RollBack(n.failover.marks[i])
	}
}

// loadBurdened sizes the aggregators' uplinks for the displaced traffic. An Access location's backup
// needs no check, as it is sized for all of its own.
func (n *network) loadBurdened(f *failure, demands []*demand) {
	for _, u := range n.failover.burdened {
		r, _ := n.attachment(f, u)
		for _, d := range demands {
			n.divert(u, r, n.groupLoad(d, u, f)/f.Usable)
		}
	}
}

// followExposure counts the locations that one failure cuts off despite two uplinks.
func (n *network) followExposure() {
	if !n.HasBackups {
		return
	}
	for at := 0; at < len(n.sites.changed); at++ { //nolint:intrange // An aggregator adds its children to the list.
		u := n.sites.changed[at]
		first, second, s := n.chosen(u, primary), n.chosen(u, backup), &n.sites.items[u]
		exposed := first != nil && second != nil && n.shareFate(first, second)
		n.exposed += count(exposed) - count(s.exposed)
		s.exposed = exposed
		if s.level == model.Aggregation && n.nodes.items[u].dualChildren > 0 {
			n.eachChild(u, func(child int, _ role) { n.sites.edit(child) })
		}
	}
}

// shareFate reports whether one router or shared risk lies on both ways to the backbone.
func (n *network) shareFate(a, b *choice) bool {
	aboveA, aboveB := n.onlyUplink(a), n.onlyUplink(b)
	return aboveA.parent == aboveB.parent || len(n.SharedRisks) > 0 &&
		(overlap(a.risks, b.risks) || overlap(a.risks, aboveB.risks) || overlap(aboveA.risks, b.risks) || overlap(aboveA.risks, aboveB.risks))
}

// onlyUplink returns the uplink of a choice's parent, if that has just one, and else the choice itself.
func (n *network) onlyUplink(c *choice) *choice {
	if c.above != model.Aggregation || n.dualHomed(int(c.parent), model.Aggregation) {
		return c
	}
	if above := n.chosen(int(c.parent), primary); above != nil {
		return above
	}
	return c
}

func overlap(a, b []int) bool {
	return slices.ContainsFunc(a, func(risk int) bool { return slices.Contains(b, risk) })
}
