package weights

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// totalUnits is the traffic of the largest matrix, in units. Rates are rounded down to units.
const totalUnits = 1 << 56

func (n *Network) addDemands() {
	most := 0.0
	for _, t := range n.problem.Matrices() {
		most = max(most, total(t))
	}
	n.unit = max(most, 1) / totalUnits
	nodes := n.nodes()
	send, receive := n.gravityByNode(n.nodeOf)
	for _, t := range n.problem.Matrices() {
		d := routing.Demand{Pairs: make([]int64, nodes*nodes), Exits: make([]routing.ExitFlow, len(n.exits)*nodes)}
		for to := range nodes {
			for from := range nodes {
				d.Pairs[to*nodes+from] = n.units(send[from] * receive[to])
			}
		}
		for _, pair := range t.Pairs {
			d.Pairs[int(n.nodeOf[pair.To])*nodes+int(n.nodeOf[pair.From])] += n.units(pair.Rate)
		}
		for u := range nodes {
			d.Pairs[u*nodes+u] = 0
		}
		for _, x := range t.Exits {
			flow := &d.Exits[x.Exit*nodes+int(n.nodeOf[x.Location])]
			flow.Out += n.units(x.Out)
			flow.In += n.units(x.In)
		}
		n.demands = append(n.demands, d)
	}
}

// total is no less than the sum of a matrix.
func total(t *model.Traffic) float64 {
	var send, receive, listed float64
	for u := range t.Send {
		send += t.Send[u]
		receive += t.Receive[u]
	}
	for _, pair := range t.Pairs {
		listed += pair.Rate
	}
	for _, x := range t.Exits {
		listed += x.Out + x.In
	}
	return send*receive + listed
}

func (n *Network) units(rate float64) int64 { return int64(rate / n.unit) }

// gravityByNode sums the gravity factors of the locations that each node serves.
func (n *Network) gravityByNode(nodeOf []int32) (send, receive []float64) {
	send, receive = make([]float64, n.nodes()), make([]float64, n.nodes())
	for u, node := range nodeOf {
		if node != model.None {
			send[node] += n.problem.Traffic.Send[u]
			receive[node] += n.problem.Traffic.Receive[u]
		}
	}
	return send, receive
}

// demandShift is how one matrix changes between the nodes when locations move or are cut off.
type demandShift struct {
	pairs []pairShift
	exits []exitShift
}

type pairShift struct {
	from, to int32
	amount   int64
}

type exitShift struct {
	exit int
	node int32
	routing.ExitFlow
}

// shifter works out demand shifts in time proportional to the traffic of the moved locations.
type shifter struct {
	*Network
	send, receive []float64
	// pairsAt and exitsAt index the entries of each matrix by the locations at their ends.
	pairsAt, exitsAt [][][]int32
	// sums follows Demand.Pairs, and touched lists its entries that may not be 0.
	sums    []int64
	touched []int
}

func newShifter(n *Network) *shifter {
	s := &shifter{Network: n, sums: make([]int64, n.nodes()*n.nodes())}
	s.send, s.receive = n.gravityByNode(n.nodeOf)
	for _, t := range n.problem.Matrices() {
		pairs, exits := make([][]int32, len(n.nodeOf)), make([][]int32, len(n.nodeOf))
		for i, pair := range t.Pairs {
			pairs[pair.From] = append(pairs[pair.From], int32(i))
			pairs[pair.To] = append(pairs[pair.To], int32(i))
		}
		for i, x := range t.Exits {
			exits[x.Location] = append(exits[x.Location], int32(i))
		}
		s.pairsAt, s.exitsAt = append(s.pairsAt, pairs), append(s.exitsAt, exits)
	}
	return s
}

// shifts returns a shift for each matrix. now gives each location's node, or model.None.
func (s *shifter) shifts(now []int32) []demandShift {
	var moved []int
	affected := make([]bool, s.nodes())
	for u, node := range now {
		if node == s.nodeOf[u] {
			continue
		}
		moved = append(moved, u)
		affected[s.nodeOf[u]] = true
		if node != model.None {
			affected[node] = true
		}
	}
	send, receive := s.gravityByNode(now)
	var shifts []demandShift
	for k, t := range s.problem.Matrices() {
		s.shiftGravity(affected, send, receive)
		var shift demandShift
		for _, u := range moved {
			s.shiftPairs(t.Pairs, s.pairsAt[k][u], u, now)
			for _, i := range s.exitsAt[k][u] {
				shift.exits = s.appendExitShifts(shift.exits, t.Exits[i], now[u])
			}
		}
		shift.pairs = s.collect()
		shifts = append(shifts, shift)
	}
	return shifts
}

func (s *shifter) shiftGravity(affected []bool, send, receive []float64) {
	shift := func(from, to int) {
		s.add(int32(from), int32(to), s.units(send[from]*receive[to])-s.units(s.send[from]*s.receive[to]))
	}
	for g := range affected {
		for h := 0; affected[g] && h < len(affected); h++ {
			shift(g, h)
			if !affected[h] {
				shift(h, g)
			}
		}
	}
}

func (s *shifter) shiftPairs(pairs []model.Demand, at []int32, u int, now []int32) {
	for _, i := range at {
		pair := pairs[i]
		// A pair both of whose ends move is taken at its source.
		if pair.From != u && now[pair.From] != s.nodeOf[pair.From] {
			continue
		}
		s.add(s.nodeOf[pair.From], s.nodeOf[pair.To], -s.units(pair.Rate))
		s.add(now[pair.From], now[pair.To], s.units(pair.Rate))
	}
}

func (s *shifter) appendExitShifts(shifts []exitShift, x model.ExitDemand, now int32) []exitShift {
	out, in := s.units(x.Out), s.units(x.In)
	shifts = append(shifts, exitShift{x.Exit, s.nodeOf[x.Location], routing.ExitFlow{Out: -out, In: -in}})
	if now == model.None {
		return shifts
	}
	return append(shifts, exitShift{x.Exit, now, routing.ExitFlow{Out: out, In: in}})
}

func (s *shifter) add(from, to int32, amount int64) {
	if from == to || from == model.None || to == model.None || amount == 0 {
		return
	}
	index := int(to)*s.nodes() + int(from)
	if s.sums[index] == 0 {
		s.touched = append(s.touched, index)
	}
	s.sums[index] += amount
}

func (s *shifter) collect() []pairShift {
	var shifts []pairShift
	for _, index := range s.touched {
		if amount := s.sums[index]; amount != 0 {
			shifts = append(shifts, pairShift{int32(index % s.nodes()), int32(index / s.nodes()), amount})
			s.sums[index] = 0
		}
	}
	s.touched = s.touched[:0]
	return shifts
}

// demandIn returns the traffic between the nodes in a scenario. It must not be written.
func (n *Network) demandIn(s scenario) *routing.Demand {
	intact, shifts := &n.demands[s.matrix], n.failures[s.failure].shifts
	if shifts == nil {
		return intact
	}
	d := &routing.Demand{Pairs: slices.Clone(intact.Pairs), Exits: slices.Clone(intact.Exits)}
	for _, shift := range shifts[s.matrix].pairs {
		d.Pairs[int(shift.to)*n.nodes()+int(shift.from)] += shift.amount
	}
	for _, shift := range shifts[s.matrix].exits {
		flow := &d.Exits[shift.exit*n.nodes()+int(shift.node)]
		flow.Out += shift.Out
		flow.In += shift.In
	}
	return d
}
