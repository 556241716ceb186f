package search

import (
	"context"
	"math"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// network is the design under change. Its variables are the levels, the parents, the links and
// their weights; routers and circuits follow from the loads. A move edits it, settle prices the
// result, and commit or undo ends the move.
type network struct {
	*catalog
	sites journal[site]
	// nodes follows the locations, and links the edges. uplinks holds the aggregators', by uplinkAt.
	nodes   journal[node]
	links   journal[link]
	uplinks journal[uplink]
	// open holds the hubs in the backbone. routed also holds those that the move has closed.
	open, routed routing.Set
	backbone     *routing.Graph
	blocks       blocks

	activeSet
	failover failover
	// router finds the loads. general is the same, if it is of that kind. estimator, if not nil,
	// spares it most moves.
	router    router
	general   *hopRouter
	estimator *exitRouter
	// delays is nil if no delay is limited.
	delays *delays

	totals
	// committed is what the totals were before the move.
	committed totals
	// rewired is set if the move has changed which hubs and links exist.
	rewired   bool
	penalties penalties
	pressure  pressure
	// transitFactor scales the transit of the choices.
	transitFactor float64
	// frozen marks the locations outside the focus of the moves.
	frozen []bool
	// strict is set while ties count as faults. tied holds links of those that were last counted.
	strict  bool
	tied    routing.Set
	caution caution
	// revision is set while changes from a previous design count.
	revision *revision
	// loose lists the locations that may lack a parent, for rehome.
	loose []int
	// largestCost is the largest sum since the last reset, and so the scale of its rounding errors.
	largestCost float64

	work int
	// ctx cuts long evaluations short. Once it has ended, the prices may be wrong.
	ctx context.Context
}

// totals sums the prices of all parts.
type totals struct {
	price
	breaches
	ties, hubs, aggregators int
	// unmet counts missing uplinks and required links, and gaps the links that survivability lacks.
	// They are not for sale at any penalty.
	unmet, gaps int
	// estimated weighs the moves since the loads were last exact.
	estimated int
}

// site is a location's place in the hierarchy. Without a parent, choice and parent are none.
type site struct {
	level model.Level
	// exposed is set if one failure takes both of its uplinks.
	exposed        bool
	choice, parent [roles]int32
	// hub is where the demand counts its traffic. group is the aggregator whose uplink carries it, or none.
	hub, group int32
}

// node is what a location with a router serves and pays.
type node struct {
	// children counts backups too. dualChildren counts the children that have two uplinks.
	children, dualChildren int32
	attached               float64
	router                 int
	price                  price
	// An aggregator sums the gravity factors of its group, and the other traffic of the largest
	// matrix that leaves and enters it.
	send, receive, out, in float64
	// depths are the delays to the farthest locations below it, by two different children.
	depths [2]float64
}

// link is a backbone link, if its weight is not 0.
type link struct {
	// weight applies from the edge's first end, and reverse from its second.
	weight, reverse int
	bundle
	// residual is the part of the need that the estimator did not see when the loads were last exact.
	residual float64
	// cause is the failure that last decided the estimate.
	cause failureKey
}

// uplink is the primary or the backup of an aggregator.
type uplink struct {
	bundle
	// diverted is the capacity that the traffic moved by a failure calls for.
	diverted float64
}

func uplinkAt(u int, r role) int { return int(roles)*u + int(r) }

// bundle is the circuits chosen for a link.
type bundle struct {
	// need is the capacity that the load calls for.
	need, capacity float64
	option         int
	// forced, if not 0, is one more than the only option allowed. The cheapest option that
	// carries the load is not always the best, since spare capacity uses up a router's.
	forced int
	price  price
}

func newNetwork(c *catalog) *network {
	hubs, sites := len(c.Hubs), len(c.Sites)
	n := &network{
		catalog: c, sites: newJournal[site](sites), nodes: newJournal[node](sites), links: newJournal[link](len(c.edges)),
		uplinks: newJournal[uplink](uplinkAt(sites, primary)), open: routing.NewSet(hubs), routed: routing.NewSet(hubs),
		backbone: routing.NewEmptyGraph(hubs, c.ends), blocks: newBlocks(c), activeSet: newActiveSet(c), failover: newFailover(c),
		frozen: make([]bool, sites), tied: routing.NewSet(len(c.edges)), pressure: newPressure(c), transitFactor: 1, ctx: context.Background(),
	}
	n.chooseRouters()
	return n
}

// reset leaves every location at the Access level, with no parent.
func (n *network) reset() {
	detached := [roles]int32{none, none}
	n.sites.reset(site{choice: detached, parent: detached, hub: int32(n.nowhere()), group: none})
	n.nodes.reset(node{})
	n.links.reset(link{})
	n.uplinks.commit()
	for _, u := range n.Aggregators {
		clear(n.uplinks.items[uplinkAt(u, primary):uplinkAt(u+1, primary)])
	}
	n.open.Clear()
	n.routed.Clear()
	n.backbone.Clear()
	n.router.reset()
	if n.estimator != nil {
		n.estimator.reset()
	}
	for _, d := range n.demands {
		n.resetDemand(d)
	}
	n.totals = totals{price: price{cost: n.BaseCost}, unmet: len(n.Sites) + len(n.Required)}
	for _, u := range n.duals {
		n.unmet += count(n.dualHomed(u, model.Access))
	}
	if n.revision != nil {
		n.changes = n.revision.removals
	}
	n.committed, n.rewired, n.loose, n.largestCost = n.totals, true, n.loose[:0], 0
	n.spend(8*len(n.Sites) + 4*len(n.edges))
}

// resetDemand puts all traffic nowhere. Of that, only the gravity factors are ever read.
func (n *network) resetDemand(d *demand) {
	d.clear()
	for u := range n.Sites {
		d.Send[n.nowhere()] += d.matrix.Send[u]
		d.Receive[n.nowhere()] += d.matrix.Receive[u]
	}
}

// spend counts work, in units of a few nanoseconds.
func (n *network) spend(work int) { n.work += work }

// defects counts the broken rules that have no penalty. A move never adds to them.
func (n *network) defects(t *totals) int {
	return t.unmet + t.gaps + outside(t.hubs, n.MinHubs, n.MaxHubs) + outside(t.aggregators, n.Aggregation.Min, n.Aggregation.Max)
}

func outside(value, least, most int) int { return max(0, least-value) + max(0, value-most) }

// valid reports whether the network breaks no rule in the active set, leaving ties aside unless it is strict.
func (n *network) valid() bool { return n.score().valid() }

// value is what the search minimises.
func (n *network) value() float64 { return n.valueOf(&n.totals) }

func (n *network) committedValue() float64 { return n.valueOf(&n.committed) }

func (n *network) valueOf(t *totals) float64 {
	value := t.cost + t.penalty + n.penalties.tie*float64(t.ties)
	if n.revision != nil {
		value += n.revision.surcharge(&t.price, n.penalties.factor)
	}
	return value
}

func (n *network) commit() {
	for at, u := range n.sites.changed {
		if n.sites.before[at].level == model.Backbone {
			n.routed.Put(n.hubAt[u], n.open.Has(n.hubAt[u]))
		}
	}
	n.sites.commit()
	n.nodes.commit()
	n.links.commit()
	n.uplinks.commit()
	for _, d := range n.demands {
		d.Commit()
	}
	n.router.commit()
	if n.estimator != nil {
		n.estimator.commit()
	}
	if n.faults == 0 {
		n.penalty = 0 // Large penalties leave rounding errors behind.
	}
	n.committed, n.rewired, n.largestCost = n.totals, false, max(n.largestCost, math.Abs(n.cost))
}

func (n *network) undo() {
	for at, u := range n.sites.changed {
		if h := n.hubAt[u]; h != none {
			n.open.Put(h, n.sites.before[at].level == model.Backbone)
			n.routed.Put(h, n.open.Has(h))
		}
	}
	for at, e := range n.links.changed {
		if weight := n.links.before[at].weight; (weight == 0) != (n.weight(e) == 0) {
			n.backbone.Build(e, weight != 0)
		}
	}
	n.sites.undo()
	n.nodes.undo()
	n.links.undo()
	n.uplinks.undo()
	for _, d := range n.demands {
		d.undo()
	}
	n.router.undo()
	if n.estimator != nil {
		n.estimator.undo()
	}
	n.totals, n.rewired, n.loose = n.committed, false, n.loose[:0]
}
