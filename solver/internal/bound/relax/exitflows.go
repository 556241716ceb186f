package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// exitFlows finds the metric inequalities of package flow for the traffic of one exit in its busier
// direction, in the intact network or after a failure.
//
// With all hubs of the exit as one source, that traffic is a single flow. Opposite flows on a link
// cancel, so it can be taken to use each link in one direction only. This gives the strength of the
// bidirected relaxation of Steiner trees. A failed hub has the potential 0 and no potential is
// negative, so traffic that is dropped counts for nothing and traffic that moves can be left out.
type exitFlows struct {
	flowProblem
	round  int
	trials map[exitFlowOrigin]exitFlowTrial
}

// exitFlowOrigin marks a row of exitFlows. down holds the locations of the failed hub or link.
type exitFlowOrigin struct {
	exit, risk int
	down       [2]int
}

// exitFlowTrial is the round in which a state was last tried, and how often in a row it gave nothing.
type exitFlowTrial struct{ round, misses int }

type exitFlowCase struct {
	origin  exitFlowOrigin
	failure failure
	urgency float64
}

func (s *exitFlows) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	if n := len(s.active); len(s.exits) == 0 || n < 3 || n*n*n > mostPotentials {
		return nil
	}
	if s.trials == nil {
		s.trials = map[exitFlowOrigin]exitFlowTrial{}
	}
	s.round++
	s.useMatrix(s.binding[s.round%len(s.binding)])
	cases := s.cases()
	for _, c := range cases[:min(len(cases), exitFlowsPerRound)] {
		trial := exitFlowTrial{round: s.round}
		if !s.interrupted() && !s.try(c) {
			trial.misses = min(s.trials[c.origin].misses+1, mostExitFlowMisses)
		}
		s.trials[c.origin] = trial
	}
	return s.found
}

func (s *exitFlows) try(c exitFlowCase) bool {
	stream, surplus := exitStream{exit: c.origin.exit, in: 1}, 0.0
	for _, h := range s.active {
		surplus += s.exitIn[stream.exit][h] - s.exitOut[stream.exit][h]
	}
	if surplus < 0 {
		// Links have the same capacity both ways, so a flow to the exit is as good as its reverse.
		stream.in, stream.out = 0, 1
	}
	s.failure = c.failure
	s.findRegions()
	s.regions.origin = c.origin
	s.regions.Directed, s.regions.OneSource = true, true
	s.addStream(stream)
	return s.separate(s.lp.ReducedWithout(func(row *program.Row) bool { return row.Origin == c.origin }))
}

// cases lists the exits and states, those first that have waited longest for how often they give a row.
func (s *exitFlows) cases() []exitFlowCase {
	var cases []exitFlowCase
	for _, f := range s.failures(len(s.active) / 2) {
		origin := exitFlowOrigin{risk: f.risk, down: [2]int{model.None, model.None}}
		if f.hubDown() {
			origin.down[0] = s.parents[f.hub].location
		} else if f.edge != model.None {
			origin.down = [2]int{s.edges[f.edge].A, s.edges[f.edge].B}
		}
		for exit, hubs := range s.exits {
			if slices.ContainsFunc(hubs, func(h int) bool { return h != f.hub }) {
				origin.exit = exit
				trial := s.trials[origin]
				cases = append(cases, exitFlowCase{origin, f, math.Ldexp(float64(s.round-trial.round), -trial.misses)})
			}
		}
	}
	slices.SortStableFunc(cases, func(a, b exitFlowCase) int { return cmp.Compare(b.urgency, a.urgency) })
	return cases
}
