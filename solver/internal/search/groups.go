package search

import "github.com/netplanner/netplanner/solver/model"

// A group is an aggregator and the locations whose traffic its uplink carries.

// regroup lets a location join an aggregator's group or, with sign -1, leave it.
func (n *network) regroup(u, aggregator int, sign float64) {
	group, own := n.nodes.edit(aggregator), &n.matrices[0].Sites[u]
	out, in := own.ExitOut, own.ExitIn
	for _, peer := range own.Peers {
		if int(n.sites.items[peer.Location].group) == aggregator {
			out, in = out-peer.In, in-peer.Out
		} else {
			out, in = out+peer.Out, in+peer.In
		}
	}
	n.spend(len(own.Peers))
	group.send += sign * n.Traffic.Send[u]
	group.receive += sign * n.Traffic.Receive[u]
	group.out += sign * out
	group.in += sign * in
	n.sites.edit(u).group = none
	if sign > 0 {
		n.sites.items[u].group = int32(aggregator)
	}
}

// groupNeed is the capacity that an aggregator's primary must have for the largest matrix.
func (n *network) groupNeed(g *node) float64 { return n.leadingLoad(g) / n.usable[primary] }

func (n *network) leadingLoad(g *node) float64 {
	return larger(g.send*(n.TotalReceive-g.receive)+g.out, g.receive*(n.TotalSend-g.send)+g.in)
}

// intactLoad is the most that an aggregator's primary carries in the active matrices.
func (n *network) intactLoad(u int) float64 {
	load := n.leadingLoad(&n.nodes.items[u])
	for _, d := range n.demands[1:] {
		load = max(load, n.groupLoad(d, u, nil))
	}
	return load
}

// groupLoad sums the busier direction of a group's traffic afresh. After a failure, which displace
// must have applied, the locations that are out of service count no more.
func (n *network) groupLoad(d *demand, aggregator int, f *failure) float64 {
	allSend, allReceive, lost := n.TotalSend, n.TotalReceive, [2]int32{none, none}
	if f != nil {
		lost = [2]int32{int32(n.nowhere()), int32(f.hub)}
		for _, h := range lost {
			if h != none {
				allSend, allReceive = allSend-d.Send[h], allReceive-d.Receive[h]
			}
		}
	}
	var send, receive, out, in float64
	sites := n.sites.items
	add := func(u int, _ role) {
		if int(sites[u].group) != aggregator {
			return
		}
		own := &d.matrix.Sites[u]
		send, receive = send+d.matrix.Send[u], receive+d.matrix.Receive[u]
		out, in = out+own.ExitOut, in+own.ExitIn
		for _, peer := range own.Peers {
			if s := &sites[peer.Location]; int(s.group) != aggregator && s.hub != lost[0] && s.hub != lost[1] {
				out, in = out+peer.Out, in+peer.In
			}
		}
		n.spend(4 + len(own.Peers))
	}
	add(aggregator, primary)
	n.eachChild(aggregator, add)
	return max(send*(allReceive-receive)+out, receive*(allSend-send)+in)
}

// divert raises what failures call for on an aggregator's uplink.
func (n *network) divert(u int, r role, need float64) {
	if need <= n.uplinks.items[uplinkAt(u, r)].diverted {
		return
	}
	up := n.uplinks.edit(uplinkAt(u, r))
	up.diverted = need
	n.outgrown = n.outgrown || need > up.capacity && up.price.faults == 0
	n.nodes.edit(u)
}

// forgetDiversions comes before the failures are evaluated again.
func (n *network) forgetDiversions() {
	for _, u := range n.Aggregators {
		for r := range n.rolesOf(u, model.Aggregation) {
			if n.uplinks.items[uplinkAt(u, r)].diverted != 0 {
				n.uplinks.edit(uplinkAt(u, r)).diverted = 0
				n.nodes.edit(u)
			}
		}
	}
	n.spend(len(n.Aggregators))
}
