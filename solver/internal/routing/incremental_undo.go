package routing

import "slices"

// LoadChange is an arc whose load may have changed, and its load at the last Commit.
type LoadChange struct {
	Arc int32
	Old int64
}

type savedWeight struct{ arc, weight int32 }

type savedDistance struct{ index, distance int32 }

type savedCell struct {
	index int
	cell
}

type savedExit struct {
	index int
	flow  ExitFlow
}

// undoLog holds what has been overwritten since the last Commit.
type undoLog struct {
	weights   []savedWeight
	distances []savedDistance
	cells     []savedCell
	exits     []savedExit
	// hops and nearest list the flags that were flipped.
	hops, nearest []int
	ties          int

	loads        []LoadChange
	loadSaved    []bool
	destinations []int32
	rerouted     []bool
}

func newUndoLog(nodes, arcs int) undoLog {
	return undoLog{loadSaved: make([]bool, arcs), rerouted: make([]bool, nodes)}
}

func (l *undoLog) saveLoad(arc int32, old int64) {
	if !l.loadSaved[arc] {
		l.loadSaved[arc] = true
		l.loads = append(l.loads, LoadChange{arc, old})
	}
}

func (l *undoLog) reroute(destination int) {
	if !l.rerouted[destination] {
		l.rerouted[destination] = true
		l.destinations = append(l.destinations, int32(destination))
	}
}

// change returns a node's cell for writing.
func (r *Incremental) change(u int32) *cell {
	c := &r.row[u]
	r.undo.cells = append(r.undo.cells, savedCell{r.base + int(u), *c})
	return c
}

func (r *Incremental) setDistance(u, distance int32) {
	r.undo.distances = append(r.undo.distances, savedDistance{int32(r.base) + u, r.distance[u]})
	r.distance[u] = distance
}

// ChangedLoads lists the arcs touched by the open changes. It is valid until they end.
func (r *Incremental) ChangedLoads() []LoadChange { return r.undo.loads }

// Rerouted lists the destinations to which the open changes alter a path.
func (r *Incremental) Rerouted() []int32 { return r.undo.destinations }

// Commit keeps the open changes.
func (r *Incremental) Commit() {
	l := &r.undo
	for _, c := range l.loads {
		l.loadSaved[c.Arc] = false
	}
	for _, t := range l.destinations {
		l.rerouted[t] = false
	}
	l.weights, l.cells, l.exits = l.weights[:0], l.cells[:0], l.exits[:0]
	l.distances, l.hops, l.nearest = l.distances[:0], l.hops[:0], l.nearest[:0]
	l.loads, l.destinations = l.loads[:0], l.destinations[:0]
	l.ties = r.Ties
}

// Rollback takes the open changes back.
func (r *Incremental) Rollback() {
	l := &r.undo
	for _, saved := range slices.Backward(l.weights) {
		r.Weights[saved.arc] = saved.weight
	}
	for _, saved := range slices.Backward(l.distances) {
		r.distances[saved.index] = saved.distance
	}
	for i := len(l.cells) - 1; i >= 0; i-- {
		r.cells[l.cells[i].index] = l.cells[i].cell
	}
	for _, saved := range slices.Backward(l.exits) {
		r.exitFlows[saved.index] = saved.flow
	}
	for _, i := range l.hops {
		r.nextHop[i] = !r.nextHop[i]
	}
	for _, i := range l.nearest {
		r.nearest[i] = !r.nearest[i]
	}
	for _, c := range l.loads {
		r.Loads[c.Arc] = c.Old
	}
	r.Ties = l.ties
	r.Commit()
}
