package relax

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// connectivityCuts asks for one link, or two if biconnected, across every cut with a backbone node on
// each side. The cuts are the minimum ones between the most open hub and each other.
type connectivityCuts struct {
	collector
}

func (s *connectivityCuts) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	root := slices.MaxFunc(s.active, func(h, g int) int { return cmp.Compare(s.open[h], s.open[g]) })
	links := newFlowGraph(s.hubs)
	for _, i := range s.support {
		links.add(s.edges[i].a, s.edges[i].b, s.built[i])
	}
	done := make([]bool, s.hubs)
	for _, h := range s.active {
		c := intactCut(make([]side, s.hubs))
		need := float64(s.minLinks(c))
		if h == root || done[h] || s.interrupted() || links.cutBelow(h, root, need-tolerance, c.sides) == 0 {
			continue
		}
		s.spread(c.sides, model.None)
		for _, e := range s.edges {
			if s.crosses(c, &e) {
				e.addBuilt(&s.sum, 1)
			}
		}
		s.liftByWitness(c, s.presenceOf(c, inside), need)
		s.liftByWitness(c, s.presenceOf(c, outside), need)
		if s.offer(s.sum.AtLeast(need, s.state)) {
			for g, where := range c.sides {
				done[g] = done[g] || where == inside
			}
		}
		s.Effort += len(s.Cost) / 200
	}
	return s.found
}
