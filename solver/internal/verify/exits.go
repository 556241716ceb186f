package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// exit is the traffic between one exit and each backbone node, in some state of the network.
type exit struct {
	// gateways are the nodes of the exit's locations, and nearest those that each node uses.
	gateways []int
	nearest  [][]int
	out, in  table
	// users counts the demands with any traffic below each node. Unlike a rate, it falls to exactly 0.
	users []int
}

func (n *network) newExit(index int) *exit {
	nodes := len(n.locations)
	e := &exit{nearest: make([][]int, nodes), out: newTable(nodes, n.matrices), in: newTable(nodes, n.matrices), users: make([]int, nodes)}
	for _, u := range n.p.Exits[index].Locations {
		// A location outside the backbone is a fault already, and no gateway.
		if n.d.Sites[u].Level == model.Backbone {
			e.gateways = append(e.gateways, n.node[u])
		}
	}
	return e
}

func (n *network) gatherExits() {
	for i := range n.p.Exits {
		n.exits = append(n.exits, n.newExit(i))
	}
	for k, t := range n.p.Matrices() {
		for _, d := range t.Exits {
			n.exits[d.Exit].book(n.node[d.Location], exitTerm{d, k}, 1)
		}
	}
	search, nothing := newPaths(n.backbone), make([]bool, len(n.links))
	for _, e := range n.exits {
		e.findNearest(search, nothing)
		for node := range n.locations {
			e.spread(node, 1, n.demand.add)
		}
	}
}

// book adds a demand to a node, or with the sign -1 takes it away.
func (e *exit) book(node int, d exitTerm, sign int) {
	if d.Out > 0 || d.In > 0 {
		e.out.row(node)[d.matrix] += float64(sign) * d.Out
		e.in.row(node)[d.matrix] += float64(sign) * d.In
		e.users[node] += sign
	}
}

// findNearest uses that a node's nearest gateways are those of its next hops towards any gateway.
func (e *exit) findNearest(search *paths, down []bool) {
	clear(e.nearest)
	search.find(down, e.gateways...)
	for i, gateway := range e.gateways {
		e.nearest[gateway] = e.gateways[i : i+1]
	}
	for _, u := range search.order {
		for _, a := range search.candidates(u) {
			if search.leadsIn(u, a) && !down[a.link()] {
				e.nearest[u] = union(e.nearest[u], e.nearest[a.to])
			}
		}
	}
}

// union joins two sorted lists, and changes neither.
func union(a, b []int) []int {
	if len(a) == 0 || slices.Equal(a, b) {
		return b
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// spread shares a node's traffic, in both directions, equally among its nearest gateways.
func (e *exit) spread(node int, factor float64, add func(from, to, matrix int, rate float64)) {
	if e.users[node] == 0 {
		return
	}
	share := factor / float64(len(e.nearest[node]))
	for _, gateway := range e.nearest[node] {
		for k, out := range e.out.row(node) {
			add(node, gateway, k, share*out)
			add(gateway, node, k, share*e.in.row(node)[k])
		}
	}
}

// exitTie is a node that has traffic with an exit, and two gateways equally near.
type exitTie struct {
	exit, node int
	gateways   [2]int
}

func (e *exit) tieAt(index, node int) *exitTie {
	if e.users[node] == 0 || len(e.nearest[node]) < 2 {
		return nil
	}
	return &exitTie{index, node, [2]int(e.nearest[node])}
}

func (a *audit) describeExitTie(n *network, t *exitTie) string {
	return a.name(n.locations[t.gateways[0]]) + " and " + a.name(n.locations[t.gateways[1]]) + " of the exit " +
		words.Name(a.p.Exits[t.exit].Name) + " tie as the nearest from " + a.name(n.locations[t.node])
}

// checkExits records what passes each location of each exit in the intact network.
func (a *audit) checkExits(n *network) {
	for i, e := range n.exits {
		out, in := newTable(len(n.locations), n.matrices), newTable(len(n.locations), n.matrices)
		served := make([][]int, len(n.locations))
		for node, nearest := range e.nearest {
			if t := e.tieAt(i, node); t != nil && a.p.Routing == model.UniquePaths {
				a.fault(model.TiedPaths, "%s", a.describeExitTie(n, t))
			}
			for _, gateway := range nearest {
				addScaled(out.row(gateway), e.out.row(node), 1/float64(len(nearest)))
				addScaled(in.row(gateway), e.in.row(node), 1/float64(len(nearest)))
				served[gateway] = append(served[gateway], n.locations[node])
			}
		}
		for _, gateway := range e.gateways {
			a.result.Exits = append(a.result.Exits, model.ExitUse{
				Exit: i, Location: n.locations[gateway], Nodes: served[gateway],
				Out: slices.Max(out.row(gateway)), In: slices.Max(in.row(gateway)),
			})
		}
	}
}
