package verify

import "github.com/netplanner/netplanner/solver/model"

// tree is the intact routing to one destination, laid out for rerouting. Each node's first next hop
// is its parent. Nodes are numbered in preorder, so that a subtree is a range of positions, and the
// destination has position 0.
type tree struct {
	// position is by node, and None for one with no path.
	position []int32
	// vertices is by position, with one more entry that ends the last ranges of out and in.
	vertices []vertex
	// out and in hold the arcs of the links outside the tree, by tail and by head.
	out, in []sideArc
	// tied is set if any of those arcs lies on a shortest path.
	tied bool
	// flow is what passes through each node.
	flow table
	// ranked holds the nodes, nearest first, with one more entry that ends the last range of hops.
	ranked []rankedNode
	hops   []hop
}

type rankedNode struct{ position, firstHop int32 }

// hop is an arc on a shortest path, with the rank of its head.
type hop struct{ arc, rank int32 }

type vertex struct {
	distance int
	// slackFromParent is that of the arc from the parent to this vertex.
	slackFromParent        int
	node, rank             int32
	parent, parentArc, end int32
	firstOut, firstIn      int32
}

// sideArc has as its slack how much longer the way over it is than the shortest.
type sideArc struct {
	tail, head, link int32
	slack            int
}

func newTree(b *backbone, matrices int) *tree {
	return &tree{position: make([]int32, len(b.arcs)), flow: newTable(len(b.arcs), matrices)}
}

// build lays out the paths to one target, along which the tree's flow has been carried.
func (t *tree) build(p *paths) {
	t.number(p)
	t.rank(p)
	t.out, t.in, t.tied = t.out[:0], t.in[:0], false
	last := len(t.vertices) - 1
	for at := range t.vertices[:last] {
		v := &t.vertices[at]
		v.firstOut, v.firstIn = int32(len(t.out)), int32(len(t.in))
		for _, a := range p.arcs[v.node] {
			other := t.position[a.to]
			if int32(a.id) == v.parentArc || int32(a.id^1) == t.vertices[other].parentArc {
				continue
			}
			rise := p.distance[a.to] - v.distance
			t.out = append(t.out, sideArc{int32(at), other, int32(a.link()), a.weight + rise})
			t.in = append(t.in, sideArc{other, int32(at), int32(a.link()), a.back - rise})
			t.tied = t.tied || a.weight+rise == 0
		}
	}
	t.vertices[last] = vertex{firstOut: int32(len(t.out)), firstIn: int32(len(t.in))}
}

// number gives each subtree its range, and each vertex all but its arcs outside the tree.
func (t *tree) number(p *paths) {
	// Until a node is placed, its position is the size of its subtree.
	for u := range t.position {
		t.position[u] = model.None
	}
	for _, u := range p.order {
		t.position[u] = 1
	}
	for i := len(p.order) - 1; i > 0; i-- {
		u := p.order[i]
		t.position[p.first[u].to] += t.position[u]
	}
	t.vertices = append(t.vertices[:0], make([]vertex, len(p.order)+1)...)
	// A vertex's end starts just after it, and grows with each child that is placed.
	t.position[p.order[0]] = 0
	t.vertices[0] = vertex{node: int32(p.order[0]), parentArc: model.None, end: 1}
	for _, u := range p.order[1:] {
		hop := p.first[u]
		parent := t.position[hop.to]
		at := t.vertices[parent].end
		t.vertices[parent].end += t.position[u]
		t.position[u] = at
		t.vertices[at] = vertex{
			distance: p.distance[u], slackFromParent: hop.weight + hop.back, node: int32(u),
			parent: parent, parentArc: int32(hop.id), end: at + 1,
		}
	}
}

func (t *tree) rank(p *paths) {
	t.ranked, t.hops = t.ranked[:0], t.hops[:0]
	for rank, u := range p.order {
		t.vertices[t.position[u]].rank = int32(rank)
		t.ranked = append(t.ranked, rankedNode{t.position[u], int32(len(t.hops))})
		for _, a := range p.candidates(u) {
			if p.leadsIn(u, a) {
				t.hops = append(t.hops, hop{int32(a.id), t.vertices[t.position[a.to]].rank})
			}
		}
	}
	t.ranked = append(t.ranked, rankedNode{firstHop: int32(len(t.hops))})
}

func (t *tree) hopsOfRank(rank int32) []hop {
	return t.hops[t.ranked[rank].firstHop:t.ranked[rank+1].firstHop]
}

func (t *tree) nodeOfRank(rank int32) int { return int(t.vertices[t.ranked[rank].position].node) }

// leaving and entering return the side arcs of a range of positions.
func (t *tree) leaving(from, end int32) []sideArc {
	return t.out[t.vertices[from].firstOut:t.vertices[end].firstOut]
}

func (t *tree) entering(from, end int32) []sideArc {
	return t.in[t.vertices[from].firstIn:t.vertices[end].firstIn]
}
