package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// uplinksOf returns the choices by which an aggregator reaches the backbone; a hub has none.
func (r *Relaxation) uplinksOf(p *parent) []int {
	var uplinks []int
	c := r.clients[p.location]
	for i := c.first; i < c.end && p.level == model.Aggregation; i++ {
		if ch := &r.choices[i]; ch.level == model.Aggregation && (p.hub == model.None || p.hub == ch.parent) {
			uplinks = append(uplinks, i)
		}
	}
	return uplinks
}

func (a *assembly) findReach(p *parent) {
	p.reach = []int{p.location}
	for _, child := range p.children {
		p.reach = append(p.reach, a.choices[child].client)
	}
	slices.Sort(p.reach)
	p.reach = slices.Compact(p.reach)
	for _, member := range p.reach {
		p.reachSend += a.clients[member].send
		p.reachReceive += a.clients[member].receive
	}
}

// ownBackups returns the backups by which an aggregator reaches the backbone; a hub has none.
func (r *Relaxation) ownBackups(p *parent) []int {
	var backups []int
	c := r.clients[p.location]
	for i := c.firstBackup; i < c.endBackup && p.level == model.Aggregation; i++ {
		if r.backups[i].level == model.Aggregation {
			backups = append(backups, i)
		}
	}
	return backups
}

// beyondReach is the traffic of a client that leaves any group of the aggregator, in its worst matrix.
func (a *assembly) beyondReach(p *parent, u int) float64 {
	c, most := &a.clients[u], 0.0
	for m := range a.in.Matrices {
		own := &a.in.Matrices[m].Sites[u]
		out := a.gravity*c.send*(1-p.reachReceive) + own.ExitOut
		in := a.gravity*c.receive*(1-p.reachSend) + own.ExitIn
		for _, peer := range own.Peers {
			if _, within := slices.BinarySearch(p.reach, peer.Location); !within {
				out, in = out+peer.Out, in+peer.In
			}
		}
		most = max(most, out, in)
	}
	return most - 1e-12*a.gravity
}

// aggregatorUplink opens an aggregator exactly when it has an uplink, and bounds its group.
func (a *assembly) aggregatorUplink(p *parent) {
	uplinks := a.uplinksOf(p)
	for _, i := range uplinks {
		a.addChoice(&a.sum, i, 1)
	}
	a.sum.Add(p.open, -1)
	a.rows = append(a.rows, a.sum.Equal(0))
	if a.gravity == 0 {
		return
	}
	for _, child := range p.children {
		a.addChoice(&a.sum, child, a.clients[a.choices[child].client].mass())
	}
	for _, i := range uplinks {
		a.addChoice(&a.sum, i, -a.roomUnder(p, i))
	}
	a.lazy = append(a.lazy, a.sum.AtMost(0, nil))
}

// roomUnder is the most mass that an aggregator's children can have, given its uplink.
//
// A group with the mean share m of the gravity factors sends or receives at least gravity·m(1−m).
// So an uplink carries a share up to the lower root, unless the upper root is within reach.
func (r *Relaxation) roomUnder(p *parent, uplink int) float64 {
	share := (p.reachSend + p.reachReceive) / 2
	if load := r.in.Usable(r.choices[uplink].option.Capacity) / r.gravity; load < 0.24 {
		if root := 2 * load / (1 + math.Sqrt(1-4*load)); share < 1-root-1e-9 {
			share = min(root, share)
		}
	}
	return share*(1+1e-12) - r.clients[p.location].mass()
}
