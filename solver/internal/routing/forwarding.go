package routing

import "slices"

const manyChanges = 200

// Forwarding keeps the shortest paths to some destinations while links and weights change, and can
// take changes back. It splits traffic at ties, as ECMP does; under unique paths the caller counts
// each DAG's Splits as faults.
type Forwarding struct {
	// Work counts the effort so far, in units of a few nanoseconds.
	Work int

	// Stopped, if set, is asked during a Reroute of very many changes. After a yes, only Reset mends the paths.
	Stopped func() bool

	updater dagUpdater
	// roots lists the nodes of each destination, any of which ends a path.
	roots [][]int
	// dags is nil for a destination that has had no path yet.
	dags []*DAG
	free []*DAG
	// changes from index applied on await Reroute.
	changes []weightChange
	applied int
	dagLog  []savedDAG
}

type savedDAG struct {
	destination int
	dag         *DAG
}

// ForwardingMark is a state to which a Forwarding can return.
type ForwardingMark struct{ changes, dags int }

// NewForwarding returns paths to each node, with every weight 0. The graph may change, as long as it
// holds each link that has a weight whenever Reroute is called.
func NewForwarding(g *Graph) *Forwarding {
	roots := make([][]int, len(g.Out))
	for v := range roots {
		roots[v] = []int{v}
	}
	return NewAnycast(g, roots)
}

// NewAnycast is like NewForwarding, but each destination is the nearest of some nodes.
func NewAnycast(g *Graph, roots [][]int) *Forwarding {
	return &Forwarding{
		updater: dagUpdater{graph: g, weights: make([]int32, 2*len(g.Ends)), touched: make([]bool, len(g.Out))},
		roots:   roots, dags: make([]*DAG, len(roots)),
	}
}

// Reset sets every weight to 0.
func (f *Forwarding) Reset() {
	f.Commit()
	clear(f.updater.weights)
	for t, d := range f.dags {
		if d != nil {
			f.free, f.dags[t] = append(f.free, d), nil
		}
	}
}

// Weight returns an arc's weight.
func (f *Forwarding) Weight(arc int) int { return int(f.updater.weights[arc]) }

// SetWeights changes a link, where 0 takes it out. Call it once at most for a link before Reroute.
func (f *Forwarding) SetWeights(e, forward, reverse int) {
	ends := f.updater.graph.Ends[e]
	f.setWeight(weightChange{arc: int32(2 * e), from: int32(ends[0]), to: int32(ends[1]), now: int32(forward)})
	f.setWeight(weightChange{arc: int32(2*e + 1), from: int32(ends[1]), to: int32(ends[0]), now: int32(reverse)})
}

func (f *Forwarding) setWeight(c weightChange) {
	c.old = f.updater.weights[c.arc]
	if c.old != c.now {
		f.updater.weights[c.arc] = c.now
		f.changes = append(f.changes, c)
	}
}

// Reroute brings the destinations up to date, and reports whether any was affected. They must include
// every destination that has or had a link.
func (f *Forwarding) Reroute(destinations []int) (affected bool) {
	changes := f.changes[f.applied:]
	f.applied = len(f.changes)
	if len(changes) == 0 {
		return false
	}
	for _, t := range destinations {
		if len(changes) > manyChanges && f.Stopped != nil && f.Stopped() {
			break
		}
		old := f.To(t)
		if !old.affectedBy(changes) {
			continue
		}
		f.dags[t], affected = f.blank(), true
		f.dagLog = append(f.dagLog, savedDAG{t, old})
		f.Work += f.updater.update(f.dags[t], old, changes)
	}
	f.Work += len(destinations) * len(changes)
	return affected
}

// To returns the paths to a destination. They hold until the next change.
func (f *Forwarding) To(destination int) *DAG {
	if d := f.dags[destination]; d != nil {
		return d
	}
	return f.isolated(destination)
}

func (f *Forwarding) isolated(destination int) *DAG {
	d, nodes := f.blank(), len(f.updater.touched)
	d.Distance, d.Hops, d.Splits = slices.Grow(d.Distance[:0], nodes)[:nodes], d.Hops[:0], 0
	for v := range d.Distance {
		d.Distance[v] = Unreachable
	}
	for _, root := range f.roots[destination] {
		d.Distance[root] = 0
	}
	f.dags[destination] = d
	return d
}

func (f *Forwarding) blank() *DAG {
	last := len(f.free) - 1
	if last < 0 {
		return &DAG{}
	}
	d := f.free[last]
	f.free = f.free[:last]
	return d
}

// Mark returns the present state, in which no change may await Reroute.
func (f *Forwarding) Mark() ForwardingMark { return ForwardingMark{len(f.changes), len(f.dagLog)} }

// RollBack returns to a mark. The zero mark is the last commit.
func (f *Forwarding) RollBack(m ForwardingMark) {
	for i := len(f.changes) - 1; i >= m.changes; i-- {
		f.updater.weights[f.changes[i].arc] = f.changes[i].old
	}
	for i := len(f.dagLog) - 1; i >= m.dags; i-- {
		saved := f.dagLog[i]
		f.free, f.dags[saved.destination] = append(f.free, f.dags[saved.destination]), saved.dag
	}
	f.changes, f.applied, f.dagLog = f.changes[:m.changes], m.changes, f.dagLog[:m.dags]
}

// Commit keeps all changes for good.
func (f *Forwarding) Commit() {
	for _, saved := range f.dagLog {
		f.free = append(f.free, saved.dag)
	}
	f.changes, f.applied, f.dagLog = f.changes[:0], 0, f.dagLog[:0]
}

// Nearest appends those of the candidates that are nearest from a node. Each must be a destination.
func (f *Forwarding) Nearest(nearest []int, from int, candidates []int) []int {
	first, least := len(nearest), int32(Unreachable-1)
	for _, t := range candidates {
		distance := f.To(t).Distance[from]
		if distance < least {
			nearest, least = nearest[:first], distance
		}
		if distance == least {
			nearest = append(nearest, t)
		}
	}
	return nearest
}
