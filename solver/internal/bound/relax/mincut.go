package relax

// flowGraph finds small cuts in the links of a point. gonum's maximum flow gives the value alone and
// cannot stop at a limit.
type flowGraph struct {
	// Arcs 2i and 2i+1 are the two directions of one link.
	leaving        [][]int
	head, via      []int
	capacity, room []float64
}

func newFlowGraph(p *Point) *flowGraph {
	g := &flowGraph{leaving: make([][]int, p.hubs), via: make([]int, p.hubs)}
	for _, i := range p.support {
		e := p.edges[i]
		g.leaving[e.a], g.leaving[e.b] = append(g.leaving[e.a], len(g.head)), append(g.leaving[e.b], len(g.head)+1)
		g.head, g.capacity = append(g.head, e.b, e.a), append(g.capacity, p.built[i], p.built[i])
	}
	return g
}

// cutBelow reports whether some cut between two hubs is below the limit, and if so marks the side
// of the first as inside.
func (g *flowGraph) cutBelow(from, to int, limit float64, sides []side) bool {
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
			return true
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
	return false
}
