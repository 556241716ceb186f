package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
)

// groupLoads bounds what leaves and enters each aggregator's group. For any set K of clients,
//
//	Σ over u in K, v outside K of traffic(u, v)·(member(u) − member(v))
//	  + Σ over u of exit traffic(u)·member(u) ≤ uplink capacity,
//
// since a pair counts only if u is a member and v is not. It is exact when K is the group. The same
// load must fit the aggregator's backup.
type groupLoads struct {
	collector
	// member is each client's share in the group. K holds those above a half; send and receive sum its gravity.
	member        []float64
	send, receive float64
}

func (s *groupLoads) Separate(p *Point) []*program.Row {
	s.begin(p, p.ruleViolation())
	for i := s.hubs; i < len(s.parents); i++ {
		if s.open[i] < tolerance || s.interrupted() {
			continue
		}
		aggregator := &s.parents[i]
		joining := slices.Concat(aggregator.children, s.uplinksOf(aggregator))
		s.findMembers(joining, s.open[i])
		for _, outward := range []bool{true, false} {
			matrix := s.busiestMatrix(joining, outward)
			s.addLoad(matrix, joining, outward)
			for _, k := range s.uplinksOf(aggregator) {
				s.addChoice(&s.sum, k, -s.in.Usable(s.choices[k].option.Capacity))
			}
			s.offer(s.sum.AtMost(0, s.state))
			if backups := s.ownBackups(aggregator); len(backups) > 0 {
				s.addLoad(matrix, joining, outward)
				for _, k := range backups {
					s.sum.Add(s.backups[k].column, -s.in.UsableAfterFailure(s.backups[k].option.Capacity))
				}
				s.offer(s.sum.AtMost(0, s.state))
			}
		}
	}
	return s.found
}

func (s *groupLoads) findMembers(joining []int, open float64) {
	s.member = resized(s.member, len(s.clients))
	for _, k := range joining {
		s.member[s.choices[k].client] += s.taken[k] / open
	}
	s.send, s.receive = 0, 0
	for u, share := range s.member {
		if share > 0.5 {
			s.send += s.clients[u].send
			s.receive += s.clients[u].receive
		}
	}
}

func (s *groupLoads) busiestMatrix(joining []int, outward bool) *instance.Matrix {
	busiest, most := 0, math.Inf(-1)
	for m := 0; m < len(s.in.Matrices) && len(s.in.Matrices) > 1; m++ {
		load := 0.0
		for _, k := range joining {
			if s.taken[k] > 0 {
				load += s.taken[k] * s.groupTraffic(&s.in.Matrices[m], s.choices[k].client, outward)
			}
		}
		if load > most {
			busiest, most = m, load
		}
		s.Effort += 1 + len(joining)/20
	}
	return &s.in.Matrices[busiest]
}

func (s *groupLoads) addLoad(matrix *instance.Matrix, joining []int, outward bool) {
	for _, k := range joining {
		s.addChoice(&s.sum, k, s.groupTraffic(matrix, s.choices[k].client, outward))
	}
}

// groupTraffic is a client's traffic with the exits, plus that with the outside if it is in K, or less
// that with K if it is not.
func (s *groupLoads) groupTraffic(matrix *instance.Matrix, u int, outward bool) float64 {
	c, own, inside := &s.clients[u], &matrix.Sites[u], s.member[u] > 0.5
	send, receive := s.send, s.receive
	if inside {
		send, receive = 1-send, 1-receive
	}
	out, in := s.gravity*c.send*receive, s.gravity*c.receive*send
	for _, peer := range own.Peers {
		if s.member[peer.Location] > 0.5 != inside {
			out, in = out+peer.Out, in+peer.In
		}
	}
	switch {
	case inside && outward:
		return own.ExitOut + out
	case inside:
		return own.ExitIn + in
	case outward:
		return own.ExitOut - in
	default:
		return own.ExitIn - out
	}
}
