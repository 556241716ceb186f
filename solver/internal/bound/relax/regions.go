package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/flow"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// regions groups the clients by their likeliest hub. The traffic between two regions, or between a
// region and an exit, is one commodity wherever its clients end up. So a flow inequality is linear in
// the attachments.
type regions struct {
	flow.Network
	// node maps a hub to the active hub that stands for it, and of maps a client to one.
	node, of      []int
	send, receive []float64
	// commodity maps an ordered pair of regions to a commodity, or model.None. It is empty if the
	// traffic between clients is left out.
	commodity [][]int
	streams   []exitStream
	// keys follows the commodities, and origin marks the row.
	keys   []commodityKey
	origin any
	ascent flow.Ascent
}

// exitStream is traffic with one exit, as a commodity for each region. All hubs of the exit have the
// potential 0, so it does not matter which of them the traffic uses.
type exitStream struct {
	exit int
	// A client's traffic from and to the exit count so many times as ending at its hub.
	in, out float64
	// commodity follows the regions, with model.None for no traffic.
	commodity []int
}

// commodityKey names a commodity in every relaxation. from is a location, or negative for an exit.
type commodityKey struct {
	from, to int
	origin   any
}

func (x *exitStream) arriving(site *instance.SiteTraffic) float64 {
	for _, d := range site.ExitDemands {
		if d.Exit == x.exit {
			return x.in*d.In + x.out*d.Out
		}
	}
	return 0
}

func (s *flowProblem) findRegions() {
	g, n := &s.regions, len(s.active)
	g.node, g.of = resized(g.node, s.hubs), resized(g.of, len(s.clients))
	for i, h := range s.active {
		g.node[h] = i
	}
	for h, standIn := range s.standIn {
		g.node[h] = g.node[standIn]
	}
	g.send, g.receive = resized(g.send, n), resized(g.receive, n)
	for u := range s.clients {
		g.of[u] = g.node[s.hubAt(u)]
		g.send[g.of[u]] += s.clients[u].send
		g.receive[g.of[u]] += s.clients[u].receive
	}
	g.Sizes, g.Needs, g.Grounds, g.Unsplit = g.Sizes[:0], g.Needs[:0], g.Grounds[:0], false
	g.commodity, g.streams, g.keys = g.commodity[:0], g.streams[:0], g.keys[:0]
}

func (g *regions) addCommodity(from, to int, size, need float64) int {
	// Single precision must not round a size down.
	const rounding = 1 + 1e-6
	g.Sizes = append(g.Sizes, float32(size*rounding))
	g.Needs = append(g.Needs, need)
	g.keys = append(g.keys, commodityKey{from, to, g.origin})
	return len(g.Sizes) - 1
}

func (s *flowProblem) locationOf(node int) int { return s.parents[s.active[node]].location }

// addAllCommodities joins both directions in one commodity, unless the traffic is lopsided.
func (s *flowProblem) addAllCommodities() {
	g, n := &s.regions, len(s.active)
	traffic := s.matrix.Between(g.of, n)
	total, uneven := 0.0, 0.0
	for a := range n {
		for b := range a {
			total, uneven = total+traffic[a][b]+traffic[b][a], uneven+math.Abs(traffic[a][b]-traffic[b][a])
		}
	}
	for _, d := range s.matrix.Exits {
		total, uneven = total+d.In+d.Out, uneven+math.Abs(d.In-d.Out)
	}
	g.origin, g.Directed = flowOrigin{}, uneven > total/5
	s.addPairs(traffic)
	for exit := range s.exits {
		if g.Directed {
			s.addStream(exitStream{exit: exit, in: 1})
			s.addStream(exitStream{exit: exit, out: -1})
		} else {
			s.addStream(exitStream{exit: exit, in: 0.5, out: 0.5})
		}
	}
}

func (s *flowProblem) addPairs(traffic [][]float64) {
	g, n := &s.regions, len(s.active)
	// Without ECMP, traffic between regions that nobody can leave takes a single path.
	unsplit := slices.Repeat([]bool{s.Decided && s.freeAggregators == 0 && s.in.Routing == model.UniquePaths}, n)
	for _, u := range s.mobile {
		unsplit[g.of[u]] = false
	}
	g.Unsplit = !slices.Contains(unsplit, false) && len(s.exits) == 0 && (g.Directed || s.in.Weights == model.Symmetric)
	g.commodity = table(g.commodity, n, n)
	for a := range n {
		for b := range n {
			size, need := traffic[a][b], 0.0
			if !g.Directed {
				size = (size + traffic[b][a]) / 2
			}
			if unsplit[a] && unsplit[b] {
				need = s.needOf(traffic[a][b], traffic[b][a]) * (1 - 1e-12)
			}
			switch {
			case !g.Directed && b < a:
				g.commodity[a][b] = g.commodity[b][a]
			case size == 0:
				g.commodity[a][b] = model.None
			default:
				g.commodity[a][b] = g.addCommodity(s.locationOf(a), s.locationOf(b), size, need)
			}
		}
	}
}

// needOf is the least that a link carries if it carries any of a pair's commodity. Only under
// symmetric weights do both directions share their links.
func (s *flowProblem) needOf(forward, backward float64) float64 {
	switch {
	case s.in.Weights == model.Symmetric:
		return max(forward, backward)
	case s.regions.Directed:
		return forward
	default:
		return min(forward, backward)
	}
}

func (s *flowProblem) addStream(x exitStream) {
	g := &s.regions
	sizes := make([]float64, len(s.active))
	for u := range s.clients {
		sizes[g.of[u]] += math.Abs(x.arriving(&s.matrix.Sites[u]))
	}
	first, name := len(g.Sizes), -1-2*x.exit
	if x.in == 0 {
		name--
	}
	x.commodity = slices.Repeat([]int{model.None}, len(sizes))
	for region, size := range sizes {
		if size > 0 {
			x.commodity[region] = g.addCommodity(name, s.locationOf(region), size, 0)
		}
	}
	grounded := s.exits[x.exit]
	if s.failure.hubDown() {
		grounded = append(slices.Clone(grounded), s.failure.hub)
	}
	for _, h := range grounded {
		g.Grounds = append(g.Grounds, flow.Ground{Node: g.node[h], First: first, End: len(g.Sizes)})
	}
	g.streams = append(g.streams, x)
}

// sense is how traffic from one region to another counts in its commodity: wholly, or as half of it
// along or against the commodity's direction.
func (g *regions) sense(from, to int) float64 {
	switch {
	case g.Directed:
		return 1
	case from < to:
		return 0.5
	default:
		return -0.5
	}
}
