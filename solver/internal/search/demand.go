package search

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// trafficCatalog arranges the matrices and exits.
type trafficCatalog struct {
	// matrices are sorted by their totals. The first and largest is always in the active set.
	matrices []*instance.Matrix
	// exitHubs lists the hubs of each exit.
	exitHubs [][]int
	// exitsOf lists the exits with which a location has traffic in any matrix, where ties between exits are faults.
	exitsOf [][]int
	// exitShare is the part of the largest matrix that goes to or comes from an exit.
	exitShare float64
}

func (c *catalog) addTraffic() {
	for m := range c.Matrices {
		c.matrices = append(c.matrices, &c.Matrices[m])
	}
	slices.SortStableFunc(c.matrices, func(a, b *instance.Matrix) int { return cmp.Compare(b.Total, a.Total) })
	c.exitHubs, c.exitsOf = make([][]int, len(c.Exits)), make([][]int, len(c.Sites))
	for x, exit := range c.Exits {
		for _, u := range exit.Locations {
			if h := c.hubAt[u]; h != none {
				c.exitHubs[x] = append(c.exitHubs[x], h)
			}
		}
	}
	for _, m := range c.matrices {
		for _, d := range m.Exits {
			if c.Routing == model.UniquePaths && d.Out+d.In > 0 && !slices.Contains(c.exitsOf[d.Location], d.Exit) {
				c.exitsOf[d.Location] = append(c.exitsOf[d.Location], d.Exit)
			}
		}
	}
	for _, d := range c.matrices[0].Exits {
		c.exitShare += (d.Out + d.In) / max(c.matrices[0].Total, 1)
	}
}

// traffic is the load on a location's own link.
func (c *catalog) traffic(u int) float64 { return c.Sites[u].Peak }

// demand is one matrix between hubs, with all that lies below them. It has one more group than there
// are hubs, for the locations that reach none.
type demand struct {
	routing.Traffic
	matrix *instance.Matrix
	// exits holds the traffic of hub h with exit x at x·Size + h.
	exits []exitTraffic
	// out and in sum one location's listed traffic by hub.
	out, in []float64
}

type exitTraffic struct {
	out, in float64
	// users counts the locations of exitsOf, since rounding errors keep a rate from returning to 0.
	users float64
}

func newDemand(c *catalog) *demand {
	size := len(c.Hubs) + 1
	return &demand{
		Traffic: routing.NewTraffic(size), matrix: c.matrices[0], exits: make([]exitTraffic, len(c.Exits)*size),
		out: make([]float64, size), in: make([]float64, size),
	}
}

func (d *demand) clear() {
	d.Clear()
	clear(d.exits)
}

func (d *demand) undo() {
	d.RollBack(0)
	d.Commit()
}

// fill sums a matrix by the hubs at which the locations are.
func (n *network) fill(d *demand, m *instance.Matrix) {
	d.clear()
	d.matrix = m
	sites := n.sites.items
	for u := range sites {
		h := int(sites[u].hub)
		d.Send[h] += m.Send[u]
		d.Receive[h] += m.Receive[u]
		for _, x := range n.exitsOf[u] {
			d.exits[x*d.Size+h].users++
		}
	}
	for _, pair := range m.Pairs {
		d.Listed[int(sites[pair.From].hub)*d.Size+int(sites[pair.To].hub)] += pair.Rate
	}
	for _, own := range m.Exits {
		at := &d.exits[own.Exit*d.Size+int(sites[own.Location].hub)]
		at.out += own.Out
		at.in += own.In
	}
	n.spend(2*len(sites) + len(m.Pairs) + len(m.Exits) + len(d.Listed)/16)
}

// moveTraffic counts the traffic of each moved location at its present hub.
func (n *network) moveTraffic() {
	for at := 0; at < len(n.sites.changed); at++ { //nolint:intrange // An aggregator adds its children to the list.
		u := n.sites.changed[at]
		from, to := int(n.sites.items[u].hub), n.hubAbove(u)
		if from == to {
			continue
		}
		n.sites.items[u].hub = int32(to)
		for _, d := range n.demands {
			d.Changed.Put(from, true)
			d.Changed.Put(to, true)
			n.transfer(d, u, from, to)
		}
		if n.level(u) == model.Aggregation {
			n.eachChild(u, func(child int, _ role) { n.sites.edit(child) })
		}
	}
}

func (n *network) hubAbove(u int) int {
	for n.level(u) != model.Backbone {
		if u = n.parent(u, primary); u == none {
			return n.nowhere()
		}
	}
	return n.hubAt[u]
}

// transfer moves a location's traffic from one hub to another.
func (n *network) transfer(d *demand, u, from, to int) {
	sites, peers := n.sites.items, d.matrix.Sites[u].Peers
	d.Shift(&d.Send[from], &d.Send[to], d.matrix.Send[u])
	d.Shift(&d.Receive[from], &d.Receive[to], d.matrix.Receive[u])
	n.transferExits(d, u, from, to)
	n.spend(12 + len(peers))
	if len(peers) < d.Size {
		for _, peer := range peers {
			d.ShiftListed(from, to, int(sites[peer.Location].hub), peer.Out, peer.In)
		}
		return
	}
	clear(d.out)
	clear(d.in)
	for _, peer := range peers {
		h := sites[peer.Location].hub
		d.out[h] += peer.Out
		d.in[h] += peer.In
	}
	for h := range d.Size {
		d.ShiftListed(from, to, h, d.out[h], d.in[h])
	}
}

func (n *network) transferExits(d *demand, u, from, to int) {
	if len(d.exits) == 0 {
		return
	}
	for _, own := range d.matrix.Sites[u].ExitDemands {
		was, is := &d.exits[own.Exit*d.Size+from], &d.exits[own.Exit*d.Size+to]
		d.Shift(&was.out, &is.out, own.Out)
		d.Shift(&was.in, &is.in, own.In)
	}
	for _, x := range n.exitsOf[u] {
		d.Shift(&d.exits[x*d.Size+from].users, &d.exits[x*d.Size+to].users, 1)
	}
}
