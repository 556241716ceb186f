package weights

import (
	"cmp"
	"slices"
)

// sweptArcs is how many of the longest arcs each start a sweep for cuts.
const sweptArcs = 8

// cut is a set of nodes, with the traffic that must enter it and the capacity that leads in.
type cut struct {
	inside        []bool
	traffic, room float64
}

func (c *cut) utilization() float64 {
	if c == nil {
		return 0
	}
	return c.traffic / c.room
}

// narrowestCut tries the sets of nodes that lie within some distance of the heads of the arcs that
// count most. If the lengths are those of a cut, it finds that cut. It may return nil.
func (f *flowProblem) narrowestCut(lengths []float64) (best *cut) {
	arcs := make([]int, f.arcs())
	for arc := range arcs {
		arcs[arc] = arc
	}
	slices.SortStableFunc(arcs, func(a, b int) int { return cmp.Compare(lengths[b]*f.capacity[b], lengths[a]*f.capacity[a]) })
	whole := f.whole(lengths)
	for _, arc := range arcs[:min(len(arcs), sweptArcs)] {
		f.toward.Grow(whole, f.graph.Head[arc])
		if c := f.sweep(f.toward.Order); c.utilization() > best.utilization() {
			best = c
		}
	}
	return best
}

// sweep returns the narrowest cut around the first few of the nodes in service.
func (f *flowProblem) sweep(order []int32) (best *cut) {
	inside := make([]bool, f.nodes())
	var pairs int64
	for i, u := range order[:len(order)-1] {
		inside[u] = true
		for _, v := range order[:i] {
			pairs -= f.demand.Pairs[int(v)*f.nodes()+int(u)]
		}
		for _, v := range order[i+1:] {
			pairs += f.demand.Pairs[int(u)*f.nodes()+int(v)]
		}
		c := cut{traffic: float64(pairs)}
		f.eachExitFlowInto(inside, order, func(amount int64) { c.traffic += float64(amount) })
		for _, arc := range f.arcsInto(inside) {
			c.room += f.capacity[arc]
		}
		if c.utilization() > best.utilization() {
			c.inside = slices.Clone(inside)
			best = &c
		}
	}
	return best
}

// eachExitFlowInto visits the nodes' traffic with exits that must enter a set, since all gateways in
// service are on the other side.
func (f *flowProblem) eachExitFlowInto(inside []bool, nodes []int32, visit func(amount int64)) {
	for exit, gateways := range f.exits {
		within := slices.ContainsFunc(gateways, func(g int32) bool { return f.inOperation(g) && inside[g] })
		beyond := slices.ContainsFunc(gateways, func(g int32) bool { return f.inOperation(g) && !inside[g] })
		for _, u := range nodes {
			flow := f.demand.Exits[exit*f.nodes()+int(u)]
			if inside[u] && beyond && !within {
				visit(flow.In)
			}
			if !inside[u] && within && !beyond {
				visit(flow.Out)
			}
		}
	}
}

func (f *flowProblem) arcsInto(inside []bool) []int32 {
	var arcs []int32
	for arc, head := range f.graph.Head {
		if f.up[arc] && inside[head] && !inside[f.graph.Tail(int32(arc))] {
			arcs = append(arcs, int32(arc))
		}
	}
	return arcs
}

// lengthsOf returns the lengths whose metric inequality is that of a cut.
func (f *flowProblem) lengthsOf(c *cut) []float64 {
	lengths := make([]float64, f.arcs())
	for _, arc := range f.arcsInto(c.inside) {
		lengths[arc] = 1
	}
	return lengths
}
