package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// repair finds how much the distances of a tree grow when links fail, and which nodes may have other
// next hops then. Only the subtrees below a failed link can grow. Dijkstra's algorithm runs on them
// with the slacks as lengths and settles whole branches at once, as in the ball-and-string model of
// Narváez, Siu and Tzeng. All is indexed by position.
type repair struct {
	*tree
	links []tailedArc
	down  []bool
	// growth is unreachable until a vertex below a failed link is settled. open counts such vertices.
	growth []int
	open   int32
	// severed marks the vertices whose link to the parent is down. roots lists them, and then only
	// those that lie below no other.
	severed []bool
	roots   []int32
	// suspects lists, and suspected marks, each vertex whose next hops may have changed.
	suspects  []int32
	suspected []bool
	queue     queue
	settled   [][2]int32
}

func newRepair(b *backbone) repair {
	n := len(b.arcs)
	return repair{links: b.links, down: make([]bool, len(b.links)), growth: make([]int, n), severed: make([]bool, n), suspected: make([]bool, n)}
}

func (r *repair) suspect(at int32) {
	if !r.suspected[at] {
		r.suspected[at] = true
		r.suspects = append(r.suspects, at)
	}
}

// findBreaks suspects the vertices that lose a next hop with the links.
func (r *repair) findBreaks(cut []int) {
	for _, i := range cut {
		l := &r.links[i]
		tail, head, id := r.position[l.from], r.position[l.to], l.id
		if tail == model.None {
			continue
		}
		switch r.vertices[tail].distance - r.vertices[head].distance {
		case l.weight:
		case -l.back:
			tail, id = head, id^1
		default:
			continue
		}
		r.suspect(tail)
		if r.vertices[tail].parentArc == int32(id) {
			r.severed[tail] = true
			r.roots = append(r.roots, tail)
		}
	}
}

// run needs the breaks found and the links marked as down. failed is a node or None.
func (r *repair) run(failed int) {
	r.detach()
	if failed != model.None && r.position[failed] > 0 {
		// It is suspected already, and waiting for it would keep the search from ending early.
		r.open--
	}
	r.reattach()
	for _, root := range r.roots {
		end := r.vertices[root].end
		for at := root; r.open > 0 && at < end; at++ {
			if r.growth[at] == unreachable {
				r.suspect(at)
			}
		}
		if !r.tied {
			continue
		}
		for _, a := range r.entering(root, end) {
			if a.slack == 0 && r.growth[a.tail] != r.growth[a.head] {
				r.suspect(a.tail)
			}
		}
	}
}

// detach opens the subtrees below the failed links, and queues their ways to the rest of the tree.
func (r *repair) detach() {
	slices.Sort(r.roots)
	r.open = 0
	outermost := r.roots[:0]
	for _, root := range r.roots {
		if r.growth[root] == unreachable {
			continue
		}
		outermost = append(outermost, root)
		subtree := r.growth[root:r.vertices[root].end]
		for i := range subtree {
			subtree[i] = unreachable
		}
		r.open += int32(len(subtree))
	}
	r.roots = outermost
	for _, root := range r.roots {
		for _, a := range r.leaving(root, r.vertices[root].end) {
			if r.growth[a.head] == 0 && !r.down[a.link] {
				r.queue.add(int(a.tail), a.slack)
			}
		}
	}
}

func (r *repair) reattach() {
	last := 0
	for len(r.queue) > 0 && (r.open > 0 || r.queue[0].key == last) {
		next := r.queue.take()
		at := int32(next.node)
		if r.growth[at] < next.key {
			continue
		}
		// The vertex takes this way, or ties with it.
		r.suspect(at)
		if r.growth[at] == unreachable {
			r.settle(at, next.key)
			last = next.key
		}
	}
	r.queue = r.queue[:0]
}

// settle gives a vertex, and the open branch that hangs on it, one growth, and queues the ways into them.
func (r *repair) settle(top int32, growth int) {
	v := &r.vertices[top]
	r.settled = r.settled[:0]
	for at := top; at < v.end; at = r.vertices[at].end {
		from := at
		for at < v.end && r.growth[at] == unreachable && (at == top || !r.severed[at]) {
			r.growth[at] = growth
			at++
		}
		if at > from {
			r.open -= at - from
			r.settled = append(r.settled, [2]int32{from, at})
		}
		if at == v.end {
			break
		}
	}
	for _, span := range r.settled {
		for _, a := range r.entering(span[0], span[1]) {
			if r.growth[a.tail] == unreachable && !r.down[a.link] {
				r.queue.add(int(a.tail), growth+a.slack)
			}
		}
	}
	if !r.severed[top] && r.growth[v.parent] == unreachable {
		r.queue.add(int(v.parent), growth+v.slackFromParent)
	}
}

// now is a vertex's distance after the failure. It is unreachable or more if there is no path.
func (r *repair) now(at int32) int { return r.vertices[at].distance + r.growth[at] }

func (r *repair) undo() {
	for _, root := range r.roots {
		clear(r.growth[root:r.vertices[root].end])
	}
	for _, at := range r.suspects {
		r.suspected[at], r.severed[at] = false, false
	}
	r.roots, r.suspects = r.roots[:0], r.suspects[:0]
}
