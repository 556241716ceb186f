package lagrangian

import "github.com/netplanner/netplanner/solver/internal/routing"

// paths holds the cheapest ways from each node.
type paths []*routing.Tree

// shortestPaths lets only backbone nodes lie inside a path, as an aggregation node has a single uplink.
// Most prices are 0, and among the many paths that then tie it keeps a direct one.
func (r *relaxation) shortestPaths(prices []float64) paths {
	ends := make([][2]int, len(r.Trunks))
	for i, l := range r.Trunks {
		ends[i] = [2]int{l.From, l.To}
	}
	graph := routing.NewGraph(len(r.Nodes), ends)
	p := make(paths, len(r.Nodes))
	for from := range p {
		p[from] = routing.NewTree(graph)
		p[from].Transit = len(r.in.Hubs)
		p[from].Grow(from, prices, nil)
	}
	return p
}

// load adds the traffic between nodes, indexed by from·nodes + to, to the arcs of their paths.
func (p paths) load(between, use []float64) {
	for from, tree := range p {
		tree.Carry(between[from*len(p):(from+1)*len(p)], use)
	}
}
