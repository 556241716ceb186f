package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/weightspace"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// outage is a scenario with one particular failure of some hardware.
type outage struct {
	*instance.Scenario
	failure
	// router is a failed aggregator's location, and uplink a client whose primary has failed, or model.None.
	router, uplink int
}

// outages lists the intact network and each failure that the hardware must withstand.
func (h *Hardware) outages() []outage {
	var all []outage
	for i := range h.in.Scenarios {
		scenario := &h.in.Scenarios[i]
		add := func(f failure, router, uplink int) { all = append(all, outage{scenario, f, router, uplink}) }
		switch scenario.Failure.Kind {
		case instance.Intact:
			add(noFailure, model.None, model.None)
		case instance.BackboneLink:
			for _, e := range h.Edges {
				add(edgeFailure(e), model.None, model.None)
			}
		case instance.BackboneNode:
			for hub := range h.hubs {
				add(hubFailure(hub), model.None, model.None)
			}
		case instance.SharedRisk:
			if h.strikes(scenario.Failure.Risk) {
				add(riskFailure(scenario.Failure.Risk), model.None, model.None)
			}
		case instance.Rehoming:
			for u := range h.clients {
				if h.feeds(u) {
					add(noFailure, u, model.None)
				}
				if h.feeds(u) || h.backup[u] != nil {
					add(noFailure, model.None, u)
				}
			}
		}
	}
	return all
}

// feeds reports whether a location is an aggregator on which a client with two uplinks relies.
func (h *Hardware) feeds(location int) bool {
	return h.primary[location].level == model.Aggregation && slices.ContainsFunc(h.dualHomed, func(u int) bool {
		return h.backup[u] != nil && (h.above(h.primary[u]) == location || h.above(h.backup[u]) == location)
	})
}

func (h *Hardware) above(uplink *choice) int { return h.parents[uplink.parent].location }

func (h *Hardware) atRisk(risk int, uplink *choice) bool {
	return risk != model.None && uplink != nil && h.in.AtRisk(risk, uplink.client, h.above(uplink)) &&
		(h.backup[uplink.client] != nil || h.feeds(uplink.client))
}

// strikes reports whether a shared risk takes any link that counts.
func (h *Hardware) strikes(risk int) bool {
	return slices.ContainsFunc(h.Edges, func(e int) bool { return h.takes(riskFailure(risk), &h.edges[e]) }) ||
		slices.ContainsFunc(slices.Concat(h.primary, h.backup), func(uplink *choice) bool { return h.atRisk(risk, uplink) })
}

// uplinksInUse returns each client's way up, which is its own choice for a hub and nil if it is out of service.
func (h *Hardware) uplinksInUse(o outage) []*choice {
	inUse := make([]*choice, len(h.clients))
	leadsUp := func(uplink *choice) bool {
		return uplink != nil && inUse[h.above(uplink)] != nil && !h.atRisk(o.risk, uplink)
	}
	for _, level := range []model.Level{model.Backbone, model.Aggregation, model.Access} {
		for u, primary := range h.primary {
			switch {
			case primary.level != level || u == o.router || level == model.Backbone && primary.parent == o.hub:
			case level == model.Backbone || u != o.uplink && leadsUp(primary):
				inUse[u] = primary
			case leadsUp(h.backup[u]):
				inUse[u] = h.backup[u]
			}
		}
	}
	return inUse
}

// demandOver sums a matrix by the hubs to which the uplinks in use lead.
func (h *Hardware) demandOver(inUse []*choice, matrix *instance.Matrix) weightspace.Demand {
	nowhere := h.hubs
	hubOf := slices.Repeat([]int{nowhere}, len(inUse))
	for u, uplink := range inUse {
		if uplink != nil && uplink.parent >= h.hubs {
			uplink = inUse[h.above(uplink)]
		}
		if uplink != nil {
			hubOf[u] = uplink.parent
		}
	}
	d := weightspace.Demand{Traffic: matrix.Between(hubOf, h.hubs+1)[:h.hubs]}
	for hub := range d.Traffic {
		d.Traffic[hub] = d.Traffic[hub][:h.hubs]
	}
	d.ExitOut, d.ExitIn = table(d.ExitOut, len(h.exits), h.hubs), table(d.ExitIn, len(h.exits), h.hubs)
	for _, own := range matrix.Exits {
		if hub := hubOf[own.Location]; hub != nowhere {
			d.ExitOut[own.Exit][hub] += own.Out
			d.ExitIn[own.Exit][hub] += own.In
		}
	}
	return d
}

// movedTrafficFits checks the uplink of each aggregator that has moved, or that a client has moved to.
// The backup of an Access site is sized for all its traffic.
func (h *Hardware) movedTrafficFits(inUse []*choice, matrix *instance.Matrix, usable float64) bool {
	const member, other, gone = 0, 1, 2
	for a, uplink := range inUse {
		if uplink == nil || uplink.level != model.Aggregation {
			continue
		}
		group, moved := make([]int, len(inUse)), false
		for u, own := range inUse {
			switch {
			case own == nil:
				group[u] = gone
			case u == a || h.above(own) == a:
				moved = moved || own != h.primary[u]
			default:
				group[u] = other
			}
		}
		between := matrix.Between(group, 3)
		out, in := between[member][other], between[other][member]
		for _, own := range matrix.Exits {
			if group[own.Location] == member {
				out, in = out+own.Out, in+own.In
			}
		}
		if moved && max(out, in) > uplink.option.Capacity*usable*(1+1e-12) {
			return false
		}
	}
	return true
}
