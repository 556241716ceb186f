package relax

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// cutSampler picks the cuts of a point that are worth a look.
type cutSampler struct {
	*Point
	random *rand.Rand
}

// candidateCuts calls visit, once each, with the divisions of the active hubs that are worth a look.
// visit must not keep the slice.
func (s *cutSampler) candidateCuts(p *Point, visit func(sides []side)) {
	s.Point = p
	sides := make([]side, s.hubs)
	if len(s.active) <= mostHubsToEnumerate {
		for mask := 1; mask < 1<<(len(s.active)-1); mask++ {
			for i, h := range s.active {
				sides[h] = side(mask >> i & 1)
			}
			visit(sides)
		}
		return
	}
	s.sample(sides, s.exitToAvoid, visit)
}

// exitSets is candidateCuts for sets that leave some exit outside.
func (s *cutSampler) exitSets(p *Point, visit func(sides []side)) {
	s.Point = p
	sides := make([]side, s.hubs)
	exit := s.random.IntN(len(s.exits))
	served := slices.DeleteFunc(slices.Clone(s.active), func(h int) bool { return slices.Contains(s.exits[exit], h) })
	if len(served) > mostHubsToEnumerate {
		s.sample(sides, func(int) int { return exit }, visit)
		return
	}
	for mask := 1; mask < 1<<len(served); mask++ {
		for i, h := range served {
			sides[h] = side(mask >> i & 1)
		}
		visit(sides)
	}
}

// sample grows sets from single hubs, and varies the cuts of the point's rows.
func (s *cutSampler) sample(sides []side, exitFor func(seed int) int, visit func([]side)) {
	seen := map[string]bool{}
	key := make([]byte, len(s.active))
	once := func(sides []side) {
		for i, h := range s.active {
			key[i] = byte(sides[h] ^ sides[s.active[0]])
		}
		if !seen[string(key)] && slices.Contains(key, 1) {
			seen[string(key)] = true
			visit(sides)
		}
	}
	// A large backbone has too many sets for one round, so each round starts from other hubs.
	limit := s.Effort + effortPerCutSource
	for _, i := range s.random.Perm(len(s.active)) {
		if s.Effort < limit && !s.interrupted() {
			s.grow(s.active[i], exitFor(s.active[i]), sides, once)
		}
	}
	limit = s.Effort + effortPerCutSource
	for row := range s.state.Rows {
		if c, ok := row.Origin.(*cut); ok && !c.hubDown() && s.Effort < limit && !s.interrupted() {
			s.vary(c, sides, once)
		}
	}
}

// exitToAvoid picks the exit whose traffic a set is grown for, or model.None to grow it for the pairs.
func (s *cutSampler) exitToAvoid(seed int) int {
	if len(s.exits) == 0 {
		return model.None
	}
	exit := s.random.IntN(len(s.exits))
	if slices.Contains(s.exits[exit], seed) || s.random.Float64() < shareGrownForPairs {
		return model.None
	}
	return exit
}

// grow adds to one hub, each time, a neighbour that leaves little capacity for the crossing traffic.
// It leaves out the hubs of the exit, if any.
func (s *cutSampler) grow(seed, exit int, sides []side, visit func([]side)) {
	clear(sides)
	// The changes are what moving a hub inside would add to the cut's capacity and traffic.
	capacityChange, trafficChange := make([]float64, s.hubs), make([]float64, s.hubs)
	adjacent := make([]bool, s.hubs)
	for _, i := range s.support {
		capacityChange[s.edges[i].a] += s.capacity[i]
		capacityChange[s.edges[i].b] += s.capacity[i]
	}
	for _, h := range s.active {
		for _, g := range s.active {
			trafficChange[h] += s.traffic[h][g] + s.traffic[g][h]
		}
	}
	var avoided []int
	if exit != model.None {
		avoided = s.exits[exit]
		if slices.Contains(avoided, seed) {
			return
		}
		for _, h := range s.active {
			trafficChange[h] += 2 * max(s.exitIn[exit][h], s.exitOut[exit][h])
		}
	}
	capacity, traffic := 0.0, 0.0
	for next := seed; next != model.None && !s.interrupted(); {
		sides[next] = inside
		capacity, traffic = capacity+capacityChange[next], traffic+trafficChange[next]
		for _, i := range s.parents[next].edges {
			if other := s.edges[i].a + s.edges[i].b - next; s.built[i] > tolerance {
				capacityChange[other] -= 2 * s.capacity[i]
				adjacent[other] = true
			}
		}
		visit(sides)
		added, tightest := next, math.Inf(1)
		next = model.None
		for _, h := range s.active {
			trafficChange[h] -= 2 * (s.traffic[h][added] + s.traffic[added][h])
			if sides[h] == inside || !adjacent[h] || slices.Contains(avoided, h) {
				continue
			}
			ratio := (capacity + capacityChange[h]) / max(traffic+trafficChange[h], 1)
			ratio *= 1 + growthNoise*s.random.Float64()
			if ratio < tightest {
				next, tightest = h, ratio
			}
		}
	}
}

// vary visits a cut that has proved useful, and a few that differ from it by one end of a crossing link.
func (s *cutSampler) vary(c *cut, sides []side, visit func([]side)) {
	copy(sides, c.sides)
	visit(sides)
	var ends []int
	for _, i := range s.support {
		if e := &s.edges[i]; s.crosses(c, e) {
			ends = append(ends, e.a, e.b)
		}
	}
	for range min(len(ends), variationsPerCut) {
		h := ends[s.random.IntN(len(ends))]
		sides[h] ^= inside
		visit(sides)
		sides[h] ^= inside
	}
}
