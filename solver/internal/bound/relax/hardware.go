package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/weightspace"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// Hardware is an integral point of a decided relaxation: a design but for its weights.
type Hardware struct {
	*Point
	// Edges are the built links, as Topology returns them.
	Edges []int
	// primary and backup follow the clients. backup holds nil for a client with one uplink.
	primary, backup []*choice
}

// Hardware reads an integral point, whose links are the given edges.
func (p *Point) Hardware(edges []int) *Hardware {
	h := &Hardware{Point: p, Edges: edges}
	for u := range p.clients {
		h.primary = append(h.primary, &p.choices[p.likeliest[u]])
		h.backup = append(h.backup, p.likeliestBackup(u))
	}
	return h
}

// Problem returns what weights must achieve, with no budget for changes. It is nil if the uplinks break
// a rule whatever the backbone's links and weights are.
func (h *Hardware) Problem() *weightspace.Problem {
	p := &weightspace.Problem{Nodes: h.hubs, Exits: h.exits, Routing: h.in.Routing, Weights: h.in.Weights, MaxChanges: len(h.Edges)}
	if h.in.MaxWeightChanges != nil {
		p.MaxChanges = *h.in.MaxWeightChanges
	}
	for _, i := range h.Edges {
		e := &h.edges[i]
		p.Links = append(p.Links, weightspace.Link{Edge: e.Edge, From: e.a, To: e.b, Capacity: h.optionOf(e).Capacity})
	}
	for _, o := range h.outages() {
		state := weightspace.State{DownNode: o.hub, Usable: o.Usable}
		for _, i := range h.Edges {
			state.Down = append(state.Down, h.takes(o.failure, &h.edges[i]))
		}
		uplinks := h.uplinksInUse(o)
		for m := range o.Matrices {
			if !h.movedTrafficFits(uplinks, &o.Matrices[m], o.Usable) {
				return nil
			}
			state.Demands = append(state.Demands, h.demandOver(uplinks, &o.Matrices[m]))
		}
		p.States = append(p.States, state)
	}
	if !h.addDelays(p) {
		return nil
	}
	return p
}

func (h *Hardware) optionOf(e *edge) *instance.Option {
	values := h.x[e.first : e.first+len(e.Options)]
	return &e.Options[slices.Index(values, slices.Max(values))]
}

// addDelays reports false if the uplinks alone take longer than a limit allows.
func (h *Hardware) addDelays(p *weightspace.Problem) bool {
	tightest := map[[2]model.Endpoint]int{}
	add := func(from, to model.Endpoint, limit float64) bool {
		from, to, uplinks := h.climb(from, to)
		left := limit*(1+model.Slack)*(1+1e-12) - uplinks
		if at, known := tightest[[2]model.Endpoint{from, to}]; known {
			p.Delays[at].MaxMs = min(p.Delays[at].MaxMs, left)
		} else {
			tightest[[2]model.Endpoint{from, to}] = len(p.Delays)
			p.Delays = append(p.Delays, model.DelayLimit{From: from, To: to, MaxMs: left})
		}
		return left >= 0
	}
	for _, limit := range h.in.DelayLimits {
		if !add(limit.From, limit.To, limit.MaxMs) {
			return false
		}
	}
	for u := 0; u < len(h.clients) && h.in.MaxDelayMs > 0; u++ {
		for v := range h.clients {
			if !add(model.Endpoint{Index: u}, model.Endpoint{Index: v}, h.in.MaxDelayMs) {
				return false
			}
		}
	}
	return true
}

// climb follows two ends up their primaries until they meet or reach the backbone. It returns their
// hubs, or the exit, and the delay of the uplinks on the way.
func (h *Hardware) climb(from, to model.Endpoint) (fromHub, toHub model.Endpoint, delay float64) {
	ends := []model.Endpoint{from, to}
	for level := range model.Backbone {
		met := ends[0] == ends[1]
		for i, end := range ends {
			if end.IsExit || h.primary[end.Index].level != level {
				continue
			}
			ends[i].Index = h.parents[h.primary[end.Index].parent].location
			if !met {
				delay += h.primary[end.Index].delayMs
			}
		}
	}
	for i, end := range ends {
		if !end.IsExit {
			ends[i].Index = h.primary[end.Index].parent
		}
	}
	return ends[0], ends[1], delay
}

// ExcludeUplinks returns the row that asks for another parent or a larger uplink somewhere.
func (h *Hardware) ExcludeUplinks() *program.Row {
	var sum program.Builder
	h.addOtherUplinks(&sum, true)
	return h.noGood(&sum)
}

// ExcludeBackbone returns the row that asks for another parent, another set of links, or a link with
// the capacity that it needs. needed follows Edges.
func (h *Hardware) ExcludeBackbone(needed []float64) *program.Row {
	var sum program.Builder
	h.addOtherUplinks(&sum, false)
	for i, e := range h.edges {
		link := slices.Index(h.Edges, i)
		if link < 0 {
			e.addBuilt(&sum, 1)
			continue
		}
		sum.AddConstant(1)
		for k, o := range e.Options {
			if o.Capacity < needed[link] {
				sum.Add(e.first+k, -1)
			}
		}
	}
	return h.noGood(&sum)
}

func (h *Hardware) noGood(sum *program.Builder) *program.Row {
	row := sum.AtLeast(1, h.state)
	row.Permanent = true
	return row
}

// addOtherUplinks counts the uplinks that go to another parent, or if asked have more capacity. Backups
// count only if traffic on them must fit.
func (h *Hardware) addOtherUplinks(sum *program.Builder, orLarger bool) {
	alike := func(ch, taken *choice) bool {
		return ch.level == taken.level && ch.parent == taken.parent &&
			(!orLarger || ch.option == nil || ch.option.Capacity <= taken.option.Capacity)
	}
	for u, c := range h.clients {
		for i := c.first; i < c.end; i++ {
			if !alike(&h.choices[i], h.primary[u]) {
				h.addChoice(sum, i, 1)
			}
		}
		for _, b := range h.backupsOf(u) {
			if h.backup[u] != nil && len(h.in.Scenarios) > 1 && !alike(&b, h.backup[u]) {
				sum.Add(b.column, 1)
			}
		}
	}
}
