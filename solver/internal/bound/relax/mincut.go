package relax

// flowGraph finds small cuts in the links of a point. gonum's maximum flow gives the value alone and
// cannot stop at a limit.
type flowGraph struct {
	// Arcs 2i and 2i+1 are the two directions of one link.
	leaving        [][]int
	head, via      []int
	capacity, room []float64
}

func newFlowGraph(nodes int) *flowGraph {
	return &flowGraph{leaving: make([][]int, nodes), via: make([]int, nodes)}
}

// add joins two nodes with a capacity in each direction.
func (g *flowGraph) add(a, b int, capacity float64) {
	g.leaving[a] = append(g.leaving[a], len(g.head))
	g.leaving[b] = append(g.leaving[b], len(g.head)+1)
	g.head = append(g.head, b, a)
	g.capacity = append(g.capacity, capacity, capacity)
}

// cutBelow returns by how much the least cut between two nodes is below the limit. If that is above 0,
// it marks the side of the first as inside.
func (g *flowGraph) cutBelow(from, to int, limit float64, sides []side) float64 {
	g.room = append(g.room[:0], g.capacity...)
	queue := make([]int, 0, len(sides))
	for limit > 0 {
		clear(sides)
		sides[from], queue = inside, append(queue[:0], from)
		for next := 0; next < len(queue) && sides[to] != inside; next++ {
			for _, arc := range g.leaving[queue[next]] {
				if h := g.head[arc]; sides[h] != inside && g.room[arc] > 1e-9 {
					sides[h], g.via[h], queue = inside, arc, append(queue, h)
				}
			}
		}
		if sides[to] != inside {
			return limit
		}
		amount := limit
		for h := to; h != from; h = g.head[g.via[h]^1] {
			amount = min(amount, g.room[g.via[h]])
		}
		for h := to; h != from; h = g.head[g.via[h]^1] {
			g.room[g.via[h]] -= amount
			g.room[g.via[h]^1] += amount
		}
		limit -= amount
	}
	return 0
}
