package search

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

func (n *network) level(u int) model.Level { return n.sites.items[u].level }

func (n *network) parent(u int, r role) int { return int(n.sites.items[u].parent[r]) }

// chosen returns how a location is attached, or nil.
func (n *network) chosen(u int, r role) *choice {
	s := &n.sites.items[u]
	if s.choice[r] == none {
		return nil
	}
	return &n.choices[r][s.level][u][s.choice[r]]
}

// available reports whether a choice's parent is at the level that it needs.
func (n *network) available(c *choice) bool { return n.sites.items[c.parent].level == c.above }

// attach gives a location below the backbone a parent, by an available choice. If its other uplink
// led there, it loses that and is left loose.
func (n *network) attach(u int, r role, index int) {
	n.detach(u, r)
	s := n.sites.edit(u)
	c := &n.choices[r][s.level][u][index]
	if s.parent[r.other()] == c.parent {
		n.detach(u, r.other())
		n.loose = append(n.loose, u)
	}
	s.choice[r], s.parent[r] = int32(index), c.parent
	n.account(u, r, c, 1)
}

// reattach is attach that finds another parent for an uplink that it displaces.
func (n *network) reattach(u int, r role, index int) {
	n.attach(u, r, index)
	if n.dualHomed(u, n.level(u)) && n.parent(u, r.other()) == none {
		n.attachBest(u, r.other(), n.parent(u, r))
		n.loose = n.loose[:0]
	}
}

func (n *network) detach(u int, r role) {
	c := n.chosen(u, r)
	if c == nil {
		return
	}
	s := n.sites.edit(u)
	s.choice[r], s.parent[r] = none, none
	n.account(u, r, c, -1)
	if s.level == model.Aggregation {
		up := n.uplinks.edit(uplinkAt(u, r))
		n.setBundle(&up.bundle, bundle{}, u, int(c.parent))
		up.diverted = 0
	}
}

// account adds an attachment to the totals and the parent or, with sign -1, takes it away.
func (n *network) account(u int, r role, c *choice, sign int) {
	parent, level := n.nodes.edit(int(c.parent)), n.level(u)
	parent.children += int32(sign)
	parent.dualChildren += int32(sign * count(n.dualHomed(u, level)))
	n.unmet -= sign * (1 + count(c.required))
	n.spend(20)
	if level == model.Aggregation {
		n.nodes.edit(u)
		return
	}
	parent.attached += float64(sign) * c.capacity
	n.cost += float64(sign) * c.cost
	n.changes += sign * int(c.changes)
	if r == primary && c.above == model.Aggregation {
		n.regroup(u, int(c.parent), float64(sign))
	}
}

// setLevel moves a location to another level. It loses its links. It and its children are left
// loose, for rehome.
func (n *network) setLevel(u int, level model.Level) {
	n.detach(u, primary)
	n.detach(u, backup)
	s := n.sites.edit(u)
	n.eachChild(u, func(child int, r role) {
		n.detach(child, r)
		n.loose = append(n.loose, child)
	})
	n.enterLevel(u, s.level, -1)
	s.level = level
	n.enterLevel(u, level, 1)
	n.loose = append(n.loose, u)
}

// enterLevel counts a location in at a level or, with sign -1, out.
func (n *network) enterLevel(u int, level model.Level, sign int) {
	n.unmet += sign * count(n.dualHomed(u, level))
	switch level {
	case model.Access:
	case model.Aggregation:
		n.aggregators += sign
		n.regroup(u, u, float64(sign))
	case model.Backbone:
		h := n.hubAt[u]
		for len(n.backbone.Out[h]) > 0 {
			n.remove(n.backbone.Out[h][0].Link())
		}
		n.nodes.edit(u)
		n.open.Put(h, sign > 0)
		n.routed.Put(h, true)
		n.hubs, n.unmet, n.rewired = n.hubs+sign, n.unmet-sign, true
	}
}

// eachChild visits the locations that have an uplink to u, each with that uplink's role.
func (n *network) eachChild(u int, visit func(child int, r role)) {
	if n.nodes.items[u].children == 0 {
		return
	}
	clients := n.clients[n.level(u)][u]
	n.spend(len(clients))
	for _, c := range clients {
		if s := &n.sites.items[c.location]; s.choice[c.role] == c.choice && s.level == c.level {
			visit(int(c.location), c.role)
		}
	}
}

// rehome attaches the loose locations where that is cheapest. A new primary may take the backup's parent.
func (n *network) rehome() {
	for _, u := range n.loose {
		s := &n.sites.items[u]
		if s.level == model.Backbone {
			continue
		}
		if s.choice[primary] == none {
			n.attachBest(u, primary, none)
		}
		if n.dualHomed(u, s.level) && s.choice[backup] == none {
			n.findBackup(u)
		}
	}
	n.loose = n.loose[:0]
}

// findBackup moves the primary if that has the only parent that a backup can have.
func (n *network) findBackup(u int) {
	taken := n.parent(u, primary)
	if n.attachBest(u, backup, taken) || taken == none {
		return
	}
	if here, elsewhere := n.bestChoice(u, backup, none), n.bestChoice(u, primary, taken); here != none && elsewhere != none {
		n.attach(u, primary, elsewhere)
		n.attach(u, backup, here)
	}
}

// attachBest attaches by bestChoice, and reports whether there is one.
func (n *network) attachBest(u int, r role, except int) bool {
	best := n.bestChoice(u, r, except)
	if best != none {
		n.attach(u, r, best)
	}
	return best != none
}

// bestChoice returns a location's cheapest available choice under any parent but one, or none.
func (n *network) bestChoice(u int, r role, except int) int {
	best, least := none, math.Inf(1)
	choices := n.choices[r][n.level(u)][u]
	n.spend(10 + len(choices))
	for i := range choices {
		c := &choices[i]
		if !n.available(c) || int(c.parent) == except {
			continue
		}
		if c.required {
			return i
		}
		if worth := n.worth(c); worth < least {
			if worth += n.crowding(u, r, c); worth < least {
				best, least = i, worth
			}
		}
	}
	return best
}

// ownWorth is what a choice adds to the value, leaving its parent and the backbone aside.
func (n *network) ownWorth(c *choice) float64 { return c.cost + n.penalties.change*float64(c.changes) }

// worth is ownWorth with an estimate of what the choice costs in the backbone.
func (n *network) worth(c *choice) float64 { return n.ownWorth(c) + n.transitFactor*c.transit }

// crowding estimates the penalty for one more child at a choice's parent.
func (n *network) crowding(u int, r role, c *choice) float64 {
	parent, most := &n.nodes.items[c.parent], &n.roomiest[c.above][c.parent]
	penalty := 0.0
	if excess := parent.attached + c.capacity - most.Capacity; excess > 0 {
		penalty = n.penalties.capacity * min(c.capacity, excess)
	}
	if int(parent.children) >= most.MaxChildren {
		penalty += n.penalties.child[c.above]
	}
	if other := n.parent(u, r.other()); other != none && other != int(c.parent) && n.shareFate(c, n.chosen(u, r.other())) {
		penalty += n.penalties.exposure
	}
	if r != primary || c.above != model.Aggregation {
		return penalty
	}
	if up := &n.uplinks.items[uplinkAt(int(c.parent), primary)]; up.capacity > 0 {
		own := n.traffic(u) / n.usable[primary]
		if excess := n.groupNeed(parent) + own - up.capacity; excess > 0 {
			penalty += n.penalties.uplinkOverload * min(own, excess) / math.Sqrt(up.capacity)
		}
	}
	return penalty
}
