package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// groupLoads bounds what leaves and enters each aggregator's group. For any set K of clients,
//
//	Σ over u in K, v outside K of traffic(u, v)·(member(u) − member(v)) ≤ uplink capacity,
//
// since a pair counts only if u is a member and v is not. It is exact when K is the group.
type groupLoads struct {
	collector
	member []float64
}

func (s *groupLoads) Separate(p *Point) []*program.Row {
	s.begin(p, p.ruleViolation())
	for i := s.hubs; i < len(s.parents); i++ {
		if s.open[i] < tolerance {
			continue
		}
		aggregator := &s.parents[i]
		uplinks := s.uplinksOf(aggregator)
		joining := slices.Concat(aggregator.children, uplinks)
		s.member = resized(s.member, len(s.clients))
		member := s.member
		for _, k := range joining {
			member[s.choices[k].client] += s.taken[k] / s.open[i]
		}
		send, receive := 0.0, 0.0
		for u, share := range member {
			if share > 0.5 {
				send, receive = send+s.clients[u].send, receive+s.clients[u].receive
			}
		}
		for _, outward := range []bool{true, false} {
			for _, k := range joining {
				s.addChoice(&s.sum, k, s.groupTraffic(s.choices[k].client, member, send, receive, outward))
			}
			for _, k := range uplinks {
				s.addChoice(&s.sum, k, -s.in.Usable(s.choices[k].option.Capacity))
			}
			s.offer(s.sum.AtMost(0, s.state))
		}
	}
	return s.found
}

// groupTraffic is a member's traffic with the outside, or minus an outsider's with the members.
func (s *groupLoads) groupTraffic(u int, member []float64, send, receive float64, outward bool) float64 {
	c, inside := &s.clients[u], member[u] > 0.5
	if inside {
		send, receive = 1-send, 1-receive
	}
	out, in := s.gravity*c.send*receive, s.gravity*c.receive*send
	for _, peer := range c.peers {
		if member[peer.Location] > 0.5 != inside {
			out, in = out+peer.Out, in+peer.In
		}
	}
	if inside != outward {
		out = in
	}
	if inside {
		return out
	}
	return -out
}
