package routing

// Down is the weight of an arc that has failed, and the distance of a node that has no path.
const Down = 1 << 29

// Neighbor is an arc and the node at its head. The arc back is Arc^1.
type Neighbor struct{ Arc, Node int32 }

// Adjacency is a backbone whose link i has the arcs 2i and 2i+1.
type Adjacency struct {
	Out  [][]Neighbor
	Head []int32
}

// NewAdjacency lists the arcs of links, which are given by their ends.
func NewAdjacency(nodes int, links [][2]int) *Adjacency {
	g := &Adjacency{Out: make([][]Neighbor, nodes)}
	for _, ends := range links {
		for side, tail := range ends {
			head := int32(ends[1-side])
			g.Out[tail] = append(g.Out[tail], Neighbor{Arc: int32(len(g.Head)), Node: head})
			g.Head = append(g.Head, head)
		}
	}
	return g
}

// Tail returns the node at which an arc starts.
func (g *Adjacency) Tail(arc int32) int32 { return g.Head[arc^1] }

// PathTree holds one shortest path from each node to the nearest of some destinations.
type PathTree struct {
	graph *Adjacency
	// Distance and Next, the first arc of the path, are by node.
	Distance, Next []int32
	// Order lists the nodes that have a path, nearest first.
	Order []int32
	queue nodeQueue
}

// NewPathTree returns a tree to Grow.
func NewPathTree(g *Adjacency) *PathTree {
	return &PathTree{graph: g, Distance: make([]int32, len(g.Out)), Next: make([]int32, len(g.Out))}
}

// Grow is Dijkstra's algorithm, for whole lengths from 0 to Down.
func (t *PathTree) Grow(lengths []int32, destinations ...int32) {
	for u := range t.Distance {
		t.Distance[u] = Down
	}
	for _, v := range destinations {
		t.Distance[v] = 0
		t.queue.push(v, 0)
	}
	t.Order = t.Order[:0]
	for len(t.queue) > 0 {
		v, reached := t.queue.pop()
		if reached != t.Distance[v] {
			continue
		}
		t.Order = append(t.Order, v)
		for _, n := range t.graph.Out[v] {
			if d := reached + lengths[n.Arc^1]; d < t.Distance[n.Node] {
				t.Distance[n.Node] = d
				t.Next[n.Node] = n.Arc ^ 1
				t.queue.push(n.Node, d)
			}
		}
	}
}

// nodeQueue is a binary heap of nodes, least key first.
type nodeQueue []uint64

func (q *nodeQueue) push(node, key int32) {
	item := uint64(key)<<32 | uint64(node)
	heap := append(*q, item)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2] > item; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = item
	*q = heap
}

func (q *nodeQueue) pop() (node, key int32) {
	heap := *q
	top, last := heap[0], heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	*q = heap
	i := 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= last {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	if len(heap) > 0 {
		heap[i] = last
	}
	return int32(uint32(top)), int32(top >> 32)
}
