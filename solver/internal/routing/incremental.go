package routing

// Demand is traffic in whole units, so that loads depend on the weights alone and never drift.
type Demand struct {
	// Pairs is indexed by destination·nodes + source.
	Pairs []int64
	// Exits is indexed by exit·nodes + node.
	Exits []ExitFlow
}

// ExitFlow is what a node sends to an exit and receives from it.
type ExitFlow struct{ Out, In int64 }

// cell is what a node knows of one destination.
type cell struct {
	// through is the traffic that starts at the node or reaches it; share leaves on each next hop.
	through, share int64
	// next is the arc of the last of its next hops.
	hops, next int32
}

// Incremental keeps the shortest paths and loads of one matrix up to date while weights change.
// Each node splits a destination's traffic equally among its next hops. A change costs time only
// for the nodes whose distance, next hops or traffic it alters (Ramalingam and Reps, 1996, with the
// reduced heaps of Buriol, Resende and Thorup, 2008). Changes stay open until Commit or Rollback.
type Incremental struct {
	*Adjacency
	// Weights and Loads are indexed by arc, and must not be written.
	Weights []int32
	Loads   []int64
	// Ties counts the choices among equally short paths, and among equally near exits with traffic.
	Ties int
	// Work counts elementary steps: a measure of time that repeats exactly.
	Work int64

	// These are indexed by destination, and then by node or, for nextHop, by arc.
	distances []int32
	cells     []cell
	nextHop   []bool
	exitRouting
	undo undoLog

	// The rest is scratch space for one destination.
	base, arcBase int
	row           []cell
	distance      []int32
	hopRow        []bool
	queue         nodeQueue
	queued        []bool
	lostHops      []int32
	// shifted lists the nodes whose distance moves with the changed weight.
	shifted []int32
	// review lists the nodes whose next hops may have changed, and inReview marks them.
	review   []int32
	inReview []bool
}

// IncrementalBytes estimates the memory of an Incremental.
func IncrementalBytes(g *Adjacency) int64 {
	const cellBytes = 28
	nodes := int64(len(g.Out))
	return nodes * (nodes*cellBytes + int64(len(g.Head)))
}

// NewIncremental prepares for a backbone and the nodes of each exit. Call Reset first.
func NewIncremental(g *Adjacency, exits [][]int32) *Incremental {
	nodes, arcs := len(g.Out), len(g.Head)
	return &Incremental{
		Adjacency: g, Weights: make([]int32, arcs), Loads: make([]int64, arcs),
		distances: make([]int32, nodes*nodes), cells: make([]cell, nodes*nodes), nextHop: make([]bool, nodes*arcs),
		exitRouting: newExitRouting(nodes, exits), undo: newUndoLog(nodes, arcs),
		queued: make([]bool, nodes), lostHops: make([]int32, nodes), inReview: make([]bool, nodes),
	}
}

// Reset routes a matrix from scratch. Traffic without a path is lost.
func (r *Incremental) Reset(weights []int32, demand *Demand) {
	copy(r.Weights, weights)
	clear(r.Loads)
	clear(r.nextHop)
	r.Ties = 0
	for t := range int32(len(r.Out)) {
		r.focus(t)
		for u := range r.row {
			r.row[u], r.distance[u] = cell{through: demand.Pairs[r.base+u]}, Down
		}
		r.shorten(t, 0)
		r.spreadDistances()
		r.finishDestination(t)
		r.Commit()
	}
	r.resetExits(demand.Exits)
	r.Commit()
}

// SetWeight changes one arc's weight, which may be Down, and reroutes.
func (r *Incremental) SetWeight(arc, weight int32) { r.SetWeightWhile(arc, weight, nil) }

// SetWeightWhile is SetWeight in a few passes, each over a sample of the destinations. Between them
// it asks promising, if set. After a no it returns false, and the only call allowed is Rollback.
func (r *Incremental) SetWeightWhile(arc, weight int32, promising func() bool) bool {
	const passes = 4
	delta := weight - r.Weights[arc]
	if delta == 0 {
		return true
	}
	r.undo.weights = append(r.undo.weights, savedWeight{arc, r.Weights[arc]})
	r.Weights[arc] = weight
	r.Work += int64(len(r.Out)) / 2
	for pass := range passes {
		if pass > 0 && promising != nil && !promising() {
			r.exitReview = r.exitReview[:0]
			return false
		}
		for t := pass; t < len(r.Out); t += passes {
			r.reroute(int32(t), arc, delta)
		}
	}
	r.reviewExits()
	return true
}

// reroute brings one destination up to date after an arc's weight has changed by delta.
func (r *Incremental) reroute(t, arc, delta int32) {
	tail := r.Tail(arc)
	if delta > 0 {
		if !r.IsNextHop(arc, t) {
			return
		}
		r.focus(t)
		r.raise(tail, delta)
	} else {
		distance := r.Weights[arc] + r.Distance(r.Head[arc], t)
		if distance > r.Distance(tail, t) || distance >= Down {
			return
		}
		r.focus(t)
		r.lower(tail, r.distance[tail]-distance)
	}
	r.finishDestination(t)
}

// AddDemand changes the traffic between two nodes.
func (r *Incremental) AddDemand(from, to int32, amount int64) {
	if amount != 0 {
		r.focus(to)
		r.hand(from, amount)
		r.spreadTraffic()
	}
}

// Distance returns the length of a shortest path, or Down.
func (r *Incremental) Distance(from, to int32) int32 {
	return r.distances[int(to)*len(r.Out)+int(from)]
}

// Hops returns the number of next hops.
func (r *Incremental) Hops(from, to int32) int { return int(r.at(from, to).hops) }

// IsNextHop reports whether an arc lies on a shortest path to a destination.
func (r *Incremental) IsNextHop(arc, to int32) bool {
	return r.nextHop[int(to)*len(r.Head)+int(arc)]
}

// Flow returns the traffic for a destination on an arc.
func (r *Incremental) Flow(arc, to int32) int64 {
	if !r.IsNextHop(arc, to) {
		return 0
	}
	return r.at(r.Tail(arc), to).share
}

func (r *Incremental) at(from, to int32) *cell { return &r.cells[int(to)*len(r.Out)+int(from)] }

func (r *Incremental) focus(t int32) {
	nodes, arcs := len(r.Out), len(r.Head)
	r.base, r.arcBase = int(t)*nodes, int(t)*arcs
	r.row = r.cells[r.base : r.base+nodes]
	r.distance = r.distances[r.base : r.base+nodes]
	r.hopRow = r.nextHop[r.arcBase : r.arcBase+arcs]
}

// finishDestination chooses the next hops of the nodes under review, and moves their traffic.
func (r *Incremental) finishDestination(t int32) {
	for _, u := range r.review {
		r.inReview[u] = false
		r.chooseHops(u)
	}
	if r.isExit[t] {
		r.exitReview = append(append(r.exitReview, r.review...), r.shifted...)
	}
	r.review, r.shifted = r.review[:0], r.shifted[:0]
	r.spreadTraffic()
}
