package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// island is what is attached to one piece of the backbone after a failure.
type island struct {
	locations     int
	send, receive float64
	// home is the piece of the intact backbone that it belongs to. Only a faulty design has several.
	home int
}

// assessor works out what failures lose.
type assessor struct {
	*attachment
	// below counts the locations at each node of the intact network.
	below []int
	// homeReceive sums the gravity factors of each intact piece.
	homeReceive []float64

	pieces  *partition
	islands []island
	// mainland is the island with the most locations in each intact piece.
	mainland []int
	cutOff   []bool
	exitNow  *exit
}

func newAssessor(t *attachment) *assessor {
	s := &assessor{attachment: t, below: make([]int, len(t.locations)), cutOff: make([]bool, len(t.node))}
	for _, node := range t.node {
		s.below[node]++
	}
	homes := len(t.pieces.first)
	s.homeReceive, _ = sumBy(t.pieces.piece, homes, t.demand.receive)
	s.mainland = make([]int, homes)
	if len(t.exits) > 0 {
		s.exitNow = t.newExit(0)
	}
	return s
}

func (s *assessor) home(u int) int { return s.network.pieces.piece[s.node[u]] }

// assess returns the impact of the present attachment, with the backbone in the given pieces.
func (s *assessor) assess(pieces *partition) (impact model.Impact) {
	s.pieces = pieces
	split := len(pieces.first) > len(s.mainland)
	if !split && !slices.ContainsFunc(s.changed, func(u int) bool { return !s.inService(u) }) {
		return impact
	}
	s.findIslands()
	impact.CutOff = s.findCutOff(split)
	mark(s.cutOff, impact.CutOff, true)
	lost := make([]float64, s.matrices)
	for _, u := range impact.CutOff {
		s.addLostPairs(lost, u)
	}
	for i := range s.exits {
		s.addLostExitTraffic(lost, i)
	}
	mark(s.cutOff, impact.CutOff, false)
	for k, total := range s.byLocation().total {
		if share := min(lost[k]/total, 1); share > impact.LostShare {
			impact.Lost, impact.LostShare = lost[k], share
		}
	}
	return impact
}

func (s *assessor) findIslands() {
	s.islands = s.islands[:0]
	for _, first := range s.pieces.first {
		s.islands = append(s.islands, island{home: s.network.pieces.piece[first]})
	}
	add := func(node, locations int, send, receive float64) {
		i := &s.islands[s.pieces.piece[node]]
		i.locations += locations
		i.send += send
		i.receive += receive
	}
	for node, locations := range s.below {
		add(node, locations, s.demand.send[node], s.demand.receive[node])
	}
	for _, u := range s.changed {
		add(s.node[u], -1, -s.p.Traffic.Send[u], -s.p.Traffic.Receive[u])
		if s.inService(u) {
			add(s.at[u], 1, s.p.Traffic.Send[u], s.p.Traffic.Receive[u])
		}
	}
	for home := range s.mainland {
		s.mainland[home] = model.None
	}
	for i, island := range s.islands {
		if largest := s.mainland[island.home]; largest == model.None || island.locations > s.islands[largest].locations {
			s.mainland[island.home] = i
		}
	}
}

// islandOf returns None for a location that is out of service.
func (s *assessor) islandOf(u int) int {
	if !s.inService(u) {
		return model.None
	}
	return s.pieces.piece[s.at[u]]
}

func (s *assessor) findCutOff(split bool) (list []int) {
	check := func(u int) {
		if s.islandOf(u) != s.mainland[s.home(u)] {
			list = append(list, u)
		}
	}
	if split {
		for u := range s.node {
			check(u)
		}
		return list
	}
	for _, u := range s.changed {
		check(u)
	}
	slices.Sort(list)
	return list
}

// addLostPairs adds what a location that is cut off can no longer send, and what it no longer
// receives from the mainland. So each lost pair counts once.
func (s *assessor) addLostPairs(lost []float64, u int) {
	island, home := s.islandOf(u), s.home(u)
	send, receive := s.p.Traffic.Send[u], s.p.Traffic.Receive[u]
	reached := receive
	if island != model.None {
		reached = s.islands[island].receive
	}
	gravity := send*max(0, s.homeReceive[home]-reached) + receive*max(0, s.islands[s.mainland[home]].send)
	for k := range lost {
		lost[k] += gravity
	}
	for _, d := range s.byLocation().out[u] {
		if v := int(d.other); s.home(v) == home && (island == model.None || s.islandOf(v) != island) {
			lost[d.matrix] += d.rate
		}
	}
	for _, d := range s.byLocation().in[u] {
		if v := int(d.other); s.home(v) == home && !s.cutOff[v] {
			lost[d.matrix] += d.rate
		}
	}
}

func (s *assessor) addLostExitTraffic(lost []float64, index int) {
	intact := s.exits[index]
	for _, u := range s.changed {
		for _, d := range s.byLocation().exits[u] {
			if d.Exit == index && !s.inService(u) && len(intact.nearest[s.node[u]]) > 0 {
				lost[d.matrix] += d.Out + d.In
			}
		}
	}
	served := make([]bool, len(s.islands))
	for _, gateway := range intact.gateways {
		served[s.pieces.piece[gateway]] = true
	}
	if !slices.Contains(served, false) {
		return
	}
	s.moveExitTraffic(index, s.exitNow)
	for node, users := range s.exitNow.users {
		if users > 0 && !served[s.pieces.piece[node]] && len(intact.nearest[node]) > 0 {
			addScaled(lost, s.exitNow.out.row(node), 1)
			addScaled(lost, s.exitNow.in.row(node), 1)
		}
	}
}
