package relax

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/flow"
	"github.com/netplanner/netplanner/solver/model"
)

// regions groups the clients by their likeliest hub. The traffic between two regions is one commodity,
// wherever its clients end up, so a flow inequality is linear in the attachments.
type regions struct {
	flow.Network
	// node maps a hub to the active hub that stands for it, and of maps a client to one.
	node, of      []int
	send, receive []float64
	// commodity maps an ordered pair of regions to a commodity, or model.None.
	commodity [][]int
	pairs     [][2]int
	ascent    flow.Ascent
	// remembered holds the last potentials by the locations of both regions, then by location.
	remembered map[[2]int]map[int]float32
}

func (s *flowRows) findRegions() {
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
	traffic := s.in.TrafficBetween(g.of, n)
	total, uneven := 0.0, 0.0
	for a := range n {
		for b := range a {
			total, uneven = total+traffic[a][b]+traffic[b][a], uneven+math.Abs(traffic[a][b]-traffic[b][a])
		}
	}
	g.Directed, g.Sizes, g.pairs = uneven > total/5, g.Sizes[:0], g.pairs[:0]
	loose := make([]bool, n)
	for _, u := range s.mobile {
		loose[g.of[u]] = true
	}
	// Traffic between regions that nobody can leave takes a single path.
	whole := s.Decided && len(s.parents) == s.hubs
	g.Needs = g.Needs[:0]
	g.commodity = table(g.commodity, n, n)
	for a := range n {
		for b := range n {
			size := traffic[a][b]
			if !g.Directed {
				size = (size + traffic[b][a]) / 2
			}
			switch {
			case !g.Directed && b < a:
				g.commodity[a][b] = g.commodity[b][a]
			case size == 0:
				g.commodity[a][b] = model.None
			default:
				g.commodity[a][b] = len(g.pairs)
				g.pairs, g.Sizes = append(g.pairs, [2]int{a, b}), append(g.Sizes, float32(size*(1+1e-6)))
				g.Needs = append(g.Needs, 0)
				if whole && !loose[a] && !loose[b] {
					g.Needs[len(g.Needs)-1] = max(traffic[a][b], traffic[b][a]) * (1 - 1e-12)
				}
			}
		}
	}
}

func table[T any](rows [][]T, n, width int) [][]T {
	for cap(rows) < n {
		rows = append(rows[:cap(rows)], nil)
	}
	rows = rows[:n]
	for i := range rows {
		rows[i] = resized(rows[i], width)
	}
	return rows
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

// findSinks works out where the point starts and ends each commodity.
func (s *flowRows) findSinks() {
	g, n := &s.regions, len(s.active)
	g.Sinks = table(g.Sinks, n, len(g.pairs))
	add := func(from, to, node int, rate float64) {
		if k := g.commodity[from][to]; k != model.None {
			g.Sinks[node][k] += float32(rate*g.sense(from, to)) / g.Sizes[k]
		}
	}
	send, receive := table[float64](nil, n, n), table[float64](nil, n, n)
	for _, i := range s.shares {
		u, node := s.choices[i].client, g.node[s.hubFor(i)]
		send[g.of[u]][node] += s.clients[u].send * s.taken[i]
		receive[g.of[u]][node] += s.clients[u].receive * s.taken[i]
		for _, peer := range s.clients[u].peers {
			add(g.of[u], g.of[peer.Location], node, -peer.Out*s.taken[i])
			add(g.of[peer.Location], g.of[u], node, peer.In*s.taken[i])
		}
	}
	for own := range n {
		for node := range n {
			for other := 0; other < n && send[own][node]+receive[own][node] > 0; other++ {
				add(own, other, node, -s.gravity*send[own][node]*g.receive[other])
				add(other, own, node, s.gravity*receive[own][node]*g.send[other])
			}
		}
	}
}

func (s *flowRows) findLinks(prices []float64) {
	g := &s.regions
	cost, capacity, count := 0.0, 0.0, 0.0
	for _, i := range s.support {
		for k, o := range s.edges[i].Options {
			cost += math.Abs(o.Cost) * s.x[s.edges[i].first+k]
		}
		capacity, count = capacity+min(s.capacity[i], s.in.TotalTraffic*s.built[i]), count+s.built[i]
	}
	g.Scale, g.Links = cost/max(capacity, 1), g.Links[:0]
	for _, e := range s.edges {
		link := flow.Link{A: g.node[e.a], B: g.node[e.b]}
		for k := 0; k < len(e.Options) && min(s.open[e.a], s.open[e.b]) > tolerance; k++ {
			if column, o := e.first+k, &e.Options[k]; !s.state.IsZero(column) {
				worth := max(o.Cost, cost/count/10)
				option := flow.Option{Capacity: s.in.Usable(o.Capacity), Built: s.x[column], Price: prices[column]}
				if s.state.Free(column) {
					option.Give = linkGive / worth
				}
				link.Options = append(link.Options, option)
			}
		}
		if len(link.Options) > 0 {
			g.Links = append(g.Links, link)
		}
	}
}

func (s *flowRows) recallPotentials() {
	g := &s.regions
	g.Potentials = table(g.Potentials, len(s.active), len(g.pairs))
	for k, pair := range g.pairs {
		known := g.remembered[s.locationsOf(pair)]
		for node, h := range s.active {
			g.Potentials[node][k] = known[s.parents[h].location]
		}
	}
}

func (s *flowRows) locationsOf(pair [2]int) [2]int {
	return [2]int{s.parents[s.active[pair[0]]].location, s.parents[s.active[pair[1]]].location}
}

func (s *flowRows) rememberPotentials() {
	g := &s.regions
	if g.remembered == nil {
		g.remembered = map[[2]int]map[int]float32{}
	}
	for k, pair := range g.pairs {
		known := g.remembered[s.locationsOf(pair)]
		if known == nil {
			known = map[int]float32{}
			g.remembered[s.locationsOf(pair)] = known
		}
		for h, node := range g.node {
			known[s.parents[h].location] = g.Potentials[node][k]
		}
	}
}
