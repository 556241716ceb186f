package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// disjointUplinks keeps the failure of one hub or shared risk from taking both ways of a client that has
// two uplinks:
//
//	lost(primary) + lost(backup) ≤ 1.
//
// An uplink is lost if the failure takes its link or its hub. It is also lost if it leads to an
// aggregator whose only uplink is, which is at least taken(uplink) + lost(aggregator's uplink) − 1.
type disjointUplinks struct{ collector }

func (s *disjointUplinks) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	for _, u := range s.dualHomed {
		if s.interrupted() {
			break
		}
		for risk := range s.in.SharedRisks {
			s.separate(u, riskFailure(risk))
		}
		// Two uplinks straight to one hub are ruled out by the model's own rows.
		if len(s.parents) > s.hubs {
			for _, h := range s.active {
				s.separate(u, hubFailure(h))
			}
		}
	}
	return s.found
}

// way is an uplink that a client may take, with the point's value of it.
type way struct {
	*choice
	taken float64
	add   func(value float64)
}

func (s *disjointUplinks) separate(u int, f failure) {
	c := &s.clients[u]
	var primaries, backups []way
	for i := c.first; i < c.end; i++ {
		if ch := &s.choices[i]; s.needsBackup(ch) {
			primaries = append(primaries, way{ch, s.taken[i], func(value float64) { s.addChoice(&s.sum, i, value) }})
		}
	}
	for i := c.firstBackup; i < c.endBackup; i++ {
		b := &s.backups[i]
		backups = append(backups, way{b, s.x[b.column], func(value float64) { s.sum.Add(b.column, value) }})
	}
	s.Effort += 1 + (len(primaries)+len(backups))/10
	primaryLost, primaryVia := s.lost(primaries, f)
	backupLost, backupVia := s.lost(backups, f)
	if primaryLost+backupLost > 1+s.minViolation {
		s.addLost(primaries, f, primaryVia)
		s.addLost(backups, f, backupVia)
		s.offer(s.sum.AtMost(1, s.state))
	}
}

func (s *disjointUplinks) takesUplink(f failure, ch *choice) bool {
	return ch.parent == f.hub || f.risk != model.None && s.in.AtRisk(f.risk, ch.client, s.parents[ch.parent].location)
}

// strandingUplinks returns the choices by which a failure cuts a parent off.
func (s *disjointUplinks) strandingUplinks(parent int, f failure) []int {
	return slices.DeleteFunc(s.uplinksOf(&s.parents[parent]), func(i int) bool {
		return s.needsBackup(&s.choices[i]) || !s.takesUplink(f, &s.choices[i])
	})
}

// lost returns how far the point loses one of the ways, and the aggregator that adds most, or model.None.
func (s *disjointUplinks) lost(ways []way, f failure) (share float64, via int) {
	via, most := model.None, 0.0
	for _, w := range ways {
		if w.taken <= tolerance {
			continue
		}
		if s.takesUplink(f, w.choice) {
			share += w.taken
			continue
		}
		both := -1.0
		for _, other := range ways {
			if other.parent == w.parent {
				both += other.taken
			}
		}
		for _, i := range s.strandingUplinks(w.parent, f) {
			both += s.taken[i]
		}
		if both > most {
			via, most = w.parent, both
		}
	}
	return share + most, via
}

func (s *disjointUplinks) addLost(ways []way, f failure, via int) {
	for _, w := range ways {
		if s.takesUplink(f, w.choice) || w.parent == via {
			w.add(1)
		}
	}
	if via != model.None {
		s.sum.AddConstant(-1)
		for _, i := range s.strandingUplinks(via, f) {
			s.addChoice(&s.sum, i, 1)
		}
	}
}
