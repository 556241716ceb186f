package search

import (
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// failureCatalog arranges the instance's scenarios. A scenario that a design need not withstand is nil.
type failureCatalog struct {
	nodeLoss, linkLoss, rehoming *instance.Scenario
	risks                        []risk
	// duals are the locations that have two uplinks at some level.
	duals []int
}

// risk is a scenario of a shared risk, with the edges that it takes.
type risk struct {
	*instance.Scenario
	edges []int
}

func (c *catalog) addFailures() {
	c.nodeLoss, c.linkLoss, c.rehoming = c.ScenarioOf(instance.BackboneNode), c.ScenarioOf(instance.BackboneLink), c.ScenarioOf(instance.Rehoming)
	for i := range c.Scenarios {
		r := risk{Scenario: &c.Scenarios[i]}
		if r.Failure.Kind != instance.SharedRisk {
			continue
		}
		taken := map[int]bool{none: true}
		for _, pair := range c.SharedRisks[r.Failure.Risk].Links {
			if e := c.EdgeBetween(pair[0], pair[1]); !taken[e] {
				r.edges, taken[e] = append(r.edges, e), true
			}
		}
		c.risks = append(c.risks, r)
	}
	for u := range c.Sites {
		if c.dualHomed(u, model.Access) || c.dualHomed(u, model.Aggregation) {
			c.duals = append(c.duals, u)
		}
	}
}

// failure is one state of a scenario. What it does not take is none.
type failure struct {
	*instance.Scenario
	// router is the location of a failed router, and hub its hub if it is in the backbone.
	router, hub int
	edge        int
	// uplink is the location whose primary fails.
	uplink int
	risk   *risk
}

func failureIn(s *instance.Scenario) failure {
	return failure{Scenario: s, router: none, hub: none, edge: none, uplink: none}
}

// listFailures returns the failures that the network must withstand. Those of an Access location's
// primary count only if they are in the active set, or if all are asked for.
func (n *network) listFailures(all bool) []failure {
	list := n.failures[:0]
	if n.nodeLoss != nil {
		f := failureIn(n.nodeLoss)
		for _, f.hub = range n.open.Members {
			f.router = n.Hubs[f.hub]
			list = append(list, f)
		}
	}
	if n.linkLoss != nil {
		f := failureIn(n.linkLoss)
		for _, f.edge = range n.backbone.Links.Members {
			list = append(list, f)
		}
	}
	for i := range n.risks {
		f := failureIn(n.risks[i].Scenario)
		if f.risk = &n.risks[i]; n.takesAnything(f.risk) {
			list = append(list, f)
		}
	}
	if n.rehoming != nil {
		list = n.appendRehomings(list, all)
	}
	n.failures = list
	return list
}

func (n *network) appendRehomings(list []failure, all bool) []failure {
	for _, u := range n.Aggregators {
		if n.level(u) != model.Aggregation || !n.protects(u) {
			continue
		}
		list = append(list, n.uplinkFailure(u))
		if n.nodes.items[u].dualChildren > 0 {
			f := failureIn(n.rehoming)
			f.router = u
			list = append(list, f)
		}
	}
	watched := n.watched.Members
	if all {
		watched = n.duals
	}
	for _, u := range watched {
		if n.level(u) == model.Access && n.protects(u) {
			list = append(list, n.uplinkFailure(u))
		}
	}
	return list
}

func (n *network) uplinkFailure(u int) failure {
	f := failureIn(n.rehoming)
	f.uplink = u
	return f
}

// protects reports whether a location with two uplinks relies on u's: its own, or its child's.
func (n *network) protects(u int) bool {
	return n.level(u) != model.Backbone && (n.dualHomed(u, n.level(u)) || n.nodes.items[u].dualChildren > 0)
}

// takesAnything reports whether a risk holds a backbone link or an uplink that protects.
func (n *network) takesAnything(r *risk) bool {
	for _, e := range r.edges {
		if n.weight(e) != 0 {
			return true
		}
	}
	leads := func(u, parent int) bool {
		return (n.parent(u, primary) == parent || n.parent(u, backup) == parent) && n.protects(u)
	}
	for _, pair := range n.SharedRisks[r.Failure.Risk].Links {
		if leads(pair[0], pair[1]) || leads(pair[1], pair[0]) {
			return true
		}
	}
	return false
}

// lostLinks returns the backbone links that a failure takes. Some may not be built.
func (n *network) lostLinks(f *failure) []int {
	if f.risk != nil {
		return f.risk.edges
	}
	n.lost = n.lost[:0]
	if f.edge != none {
		n.lost = append(n.lost, f.edge)
	}
	if f.hub != none {
		for _, a := range n.backbone.Out[f.hub] {
			n.lost = append(n.lost, a.Link())
		}
	}
	return n.lost
}
