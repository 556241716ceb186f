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
	distance, hops int32
	// next is the arc of the last next hop.
	next int32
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

	// cells and nextHop are indexed by destination, and then by node and by arc.
	cells   []cell
	nextHop []bool
	exitRouting
	undo undoLog

	// The rest is scratch space for one destination.
	base, arcBase int
	row           []cell
	hopRow        []bool
	queue         nodeQueue
	queued        []bool
	lostHops      []int32
	raised        []int32
	// review lists the nodes whose next hops may have changed, and inReview marks them.
	review   []int32
	inReview []bool
}

// IncrementalBytes estimates the memory of an Incremental.
func IncrementalBytes(g *Adjacency) int64 {
	const cellBytes = 32
	nodes := int64(len(g.Out))
	return nodes * (nodes*cellBytes + int64(len(g.Head)))
}

// NewIncremental prepares for a backbone and the nodes of each exit. Call Reset first.
func NewIncremental(g *Adjacency, exits [][]int32) *Incremental {
	nodes, arcs := len(g.Out), len(g.Head)
	return &Incremental{
		Adjacency: g, Weights: make([]int32, arcs), Loads: make([]int64, arcs),
		cells: make([]cell, nodes*nodes), nextHop: make([]bool, nodes*arcs),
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
			r.row[u] = cell{through: demand.Pairs[r.base+u], distance: Down}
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
func (r *Incremental) SetWeight(arc, weight int32) {
	old := r.Weights[arc]
	if weight == old {
		return
	}
	r.undo.weights = append(r.undo.weights, savedWeight{arc, old})
	r.Weights[arc] = weight
	nodes, arcs := len(r.Out), len(r.Head)
	tail, head := r.Tail(arc), r.Head[arc]
	r.Work += int64(nodes) / 2
	for t := range nodes {
		if weight > old {
			if !r.nextHop[t*arcs+int(arc)] {
				continue
			}
			r.focus(int32(t))
			r.raise(tail, weight-old)
		} else {
			distance := weight + r.cells[t*nodes+int(head)].distance
			if distance > r.cells[t*nodes+int(tail)].distance || distance >= Down {
				continue
			}
			r.focus(int32(t))
			r.shorten(tail, distance)
			r.spreadDistances()
		}
		r.finishDestination(int32(t))
	}
	r.reviewExits()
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
func (r *Incremental) Distance(from, to int32) int32 { return r.at(from, to).distance }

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
	r.hopRow = r.nextHop[r.arcBase : r.arcBase+arcs]
}

// finishDestination chooses the next hops of the nodes under review, and moves their traffic.
func (r *Incremental) finishDestination(t int32) {
	for _, u := range r.review {
		r.inReview[u] = false
		r.chooseHops(u)
	}
	if r.isExit[t] {
		r.exitReview = append(r.exitReview, r.review...)
	}
	r.review = r.review[:0]
	r.spreadTraffic()
}
