package verify

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// change is how the demand from a node to some destination differs in one outage of a batch.
type change struct {
	outage, from, matrix int32
	rate                 float64
}

// shifter works out how a failure changes the demands between backbone nodes: locations move to
// another node or drop out, and exit traffic takes another gateway.
type shifter struct {
	*attachment
	// changes is by destination, and in the order of the outages.
	changes [][]change
	outage  int

	// placed, send and receive follow the locations as they move one by one, so that a pair of moving
	// locations needs no case of its own.
	placed        []int
	send, receive []float64
	// out and in are what the locations on one move exchange with each node.
	out, in table
	// exitsNow and search hold the exits in the state at hand.
	exitsNow []*exit
	search   *paths
	touched  []bool
}

func newShifter(t *attachment) *shifter {
	nodes := len(t.locations)
	s := &shifter{
		attachment: t, changes: make([][]change, nodes), placed: slices.Clone(t.node),
		out: newTable(nodes, t.matrices), in: newTable(nodes, t.matrices), search: newPaths(t.backbone), touched: make([]bool, nodes),
	}
	for i := range t.exits {
		s.exitsNow = append(s.exitsNow, t.newExit(i))
	}
	return s
}

func (s *shifter) reset() {
	for to := range s.changes {
		s.changes[to] = s.changes[to][:0]
	}
}

func (s *shifter) add(from, to, matrix int, rate float64) {
	if from != to && from != model.None && to != model.None && rate != 0 {
		s.changes[to] = append(s.changes[to], change{int32(s.outage), int32(from), int32(matrix), rate})
	}
}

// shift records the changes of an outage, whose attachment and down links are set. It returns a new
// tie between the gateways of an exit, if there is one.
func (s *shifter) shift(index int, o *outage, down []bool) (found *exitTie) {
	s.outage = index
	s.shiftLocations(o.router)
	clear(s.touched)
	for _, u := range s.changed {
		s.touched[s.node[u]] = true
		if s.inService(u) {
			s.touched[s.at[u]] = true
		}
	}
	for i, now := range s.exitsNow {
		intact := s.exits[i]
		s.moveExitTraffic(i, now)
		if len(o.links) == 0 {
			copy(now.nearest, intact.nearest)
		} else {
			now.findNearest(s.search, down)
		}
		for node, touched := range s.touched {
			if touched || !slices.Equal(now.nearest[node], intact.nearest[node]) {
				intact.spread(node, -1, s.add)
				now.spread(node, 1, s.add)
				found = cmp.Or(found, now.tieAt(i, node))
			}
		}
	}
	return found
}

func (s *shifter) shiftLocations(router int) {
	var movers []int
	for _, u := range s.changed {
		// What goes down with a backbone node may stay there: it has no path.
		sinks := !s.inService(u) && s.locations[s.node[u]] == router
		if s.at[u] != s.node[u] && !sinks {
			movers = append(movers, u)
		}
	}
	if len(movers) == 0 {
		return
	}
	byMove := func(u, v int) int { return cmp.Or(s.node[u]-s.node[v], s.at[u]-s.at[v]) }
	slices.SortStableFunc(movers, byMove)
	s.send = append(s.send[:0], s.demand.send...)
	s.receive = append(s.receive[:0], s.demand.receive...)
	for i, u := range movers {
		s.move(u)
		if i == len(movers)-1 || byMove(u, movers[i+1]) != 0 {
			s.flush(s.node[u], s.at[u])
		}
	}
	for _, u := range movers {
		s.placed[u] = s.node[u]
	}
}

// move gathers a location's traffic by the node of its other end, and places it at its new node.
func (s *shifter) move(u int) {
	send, receive := s.p.Traffic.Send[u], s.p.Traffic.Receive[u]
	s.send[s.node[u]] -= send
	s.receive[s.node[u]] -= receive
	for node := range s.locations {
		out, in := s.out.row(node), s.in.row(node)
		for k := range out {
			out[k] += send * s.receive[node]
			in[k] += receive * s.send[node]
		}
	}
	s.gather(s.out, s.byLocation().out[u])
	s.gather(s.in, s.byLocation().in[u])
	s.placed[u] = s.at[u]
	if s.inService(u) {
		s.send[s.at[u]] += send
		s.receive[s.at[u]] += receive
	}
}

func (s *shifter) gather(sums table, terms []term) {
	for _, d := range terms {
		if node := s.placed[d.other]; node != model.None {
			sums.row(node)[d.matrix] += d.rate
		}
	}
}

// flush takes the gathered traffic from one node and gives it to another, which may be None.
func (s *shifter) flush(from, to int) {
	for node := range s.locations {
		for k, out := range s.out.row(node) {
			in := s.in.row(node)[k]
			s.add(from, node, k, -out)
			s.add(to, node, k, out)
			s.add(node, from, k, -in)
			s.add(node, to, k, in)
		}
	}
	clear(s.out.values)
	clear(s.in.values)
}
