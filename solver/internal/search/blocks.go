package search

import "github.com/netplanner/netplanner/solver/internal/routing"

// blocks finds a graph's components and its biconnected blocks, by Hopcroft and Tarjan's
// depth-first search. It reuses its memory, because most moves call it.
type blocks struct {
	components, count int
	// component names each hub's component, and block the block of the link by which it was reached.
	component, block []int
	// top is the hub from which a block was entered.
	top          []int
	order, stack []int
	visited      int
	down         []bool
}

func newBlocks(c *catalog) blocks {
	hubs := len(c.Hubs)
	return blocks{
		component: make([]int, hubs), block: make([]int, hubs), top: make([]int, hubs), order: make([]int, hubs),
		down: make([]bool, len(c.edges)),
	}
}

// find analyses the graph on the given hubs without the failed edges.
func (b *blocks) find(g *routing.Graph, hubs, failed []int) {
	b.components, b.count, b.visited = 0, 0, 0
	for _, h := range hubs {
		b.order[h], b.block[h] = 0, none
	}
	for _, e := range failed {
		b.down[e] = true
	}
	for _, h := range hubs {
		if b.order[h] == 0 {
			b.stack = b.stack[:0]
			b.visit(g, h)
			b.components++
		}
	}
	for _, e := range failed {
		b.down[e] = false
	}
}

// visit returns the earliest hub that a link from h's subtree reaches.
func (b *blocks) visit(g *routing.Graph, h int) int {
	b.visited++
	b.order[h], b.component[h] = b.visited, b.components
	b.stack = append(b.stack, h)
	earliest := b.visited
	for _, a := range g.Out[h] {
		if b.down[a.Link()] {
			continue
		}
		if seen := b.order[a.To]; seen != 0 {
			earliest = min(earliest, seen)
			continue
		}
		depth := len(b.stack)
		reached := b.visit(g, int(a.To))
		if earliest = min(earliest, reached); reached >= b.order[h] {
			for _, member := range b.stack[depth:] {
				b.block[member] = b.count
			}
			b.stack, b.top[b.count] = b.stack[:depth], h
			b.count++
		}
	}
	return earliest
}

// together reports whether two hubs share a block.
func (b *blocks) together(x, y int) bool {
	inX, inY := b.block[x], b.block[y]
	return inX != none && (inX == inY || b.top[inX] == y) || inY != none && b.top[inY] == x
}
