package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// attachment tells how each location reaches the backbone after a failure.
type attachment struct {
	*network
	// via is the parent in use and at the backbone node. Both are None for a location that is out of
	// service. changed lists the locations where either is not as in the intact network.
	via, at []int
	changed []int
}

func newAttachment(n *network) *attachment {
	t := &attachment{network: n, via: make([]int, len(n.node)), at: slices.Clone(n.node)}
	for u, site := range n.d.Sites {
		t.via[u] = site.Parent
	}
	return t
}

// fail enters the state in which a router, unless it is None, and some uplinks are down.
func (t *attachment) fail(router int, cut []uplink) {
	for _, u := range t.changed {
		t.via[u], t.at[u] = t.d.Sites[u].Parent, t.node[u]
	}
	t.changed = t.changed[:0]
	if router != model.None {
		t.set(router, model.None, model.None)
	}
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		reattach := func(u int) {
			if t.d.Sites[u].Level == level && u != router {
				t.reattach(u, cut)
			}
		}
		for _, parent := range t.changed {
			for _, child := range t.children[parent] {
				reattach(child)
			}
		}
		for _, up := range cut {
			reattach(up.location)
		}
	}
}

// reattach takes the primary while that leads to the backbone, and else the backup.
func (t *attachment) reattach(u int, cut []uplink) {
	works := func(parent int) bool { return t.at[parent] != model.None && !slices.Contains(cut, uplink{u, parent}) }
	switch site := t.d.Sites[u]; {
	case works(site.Parent):
		t.set(u, site.Parent, t.at[site.Parent])
	case site.HasBackup() && works(site.Backup.Parent):
		t.set(u, site.Backup.Parent, t.at[site.Backup.Parent])
	default:
		t.set(u, model.None, model.None)
	}
}

func (t *attachment) set(u, via, node int) {
	if t.via[u] != via || t.at[u] != node {
		t.via[u], t.at[u] = via, node
		t.changed = append(t.changed, u)
	}
}

func (t *attachment) inService(u int) bool { return t.at[u] != model.None }

func (t *attachment) onBackup(u int) bool { return t.inService(u) && t.via[u] != t.d.Sites[u].Parent }

// stranded lists the locations that two uplinks did not save.
func (t *attachment) stranded(router int) (lost []int) {
	for _, u := range t.changed {
		if !t.inService(u) && u != router && t.d.Sites[u].HasBackup() {
			lost = append(lost, u)
		}
	}
	return lost
}

// uplinkLoad is the peak on the uplink that a location uses after a failure.
type uplinkLoad struct {
	location int
	backup   bool
	peak
}

// movedLoads returns the loads of the uplinks that take moved traffic: the backups in use, and the
// uplinks of the aggregation routers that they lead to.
func (t *attachment) movedLoads() []uplinkLoad {
	var takers []int
	var lostSend, lostReceive float64
	for _, u := range t.changed {
		if !t.inService(u) {
			lostSend += t.p.Traffic.Send[u]
			lostReceive += t.p.Traffic.Receive[u]
		}
		if !t.onBackup(u) {
			continue
		}
		takers = append(takers, u)
		if t.d.Sites[t.via[u]].Level == model.Aggregation {
			takers = append(takers, t.via[u])
		}
	}
	slices.Sort(takers)
	var loads []uplinkLoad
	for _, u := range slices.Compact(takers) {
		loads = append(loads, uplinkLoad{u, t.onBackup(u), t.borderTraffic(u, lostSend, lostReceive)})
	}
	return loads
}

// borderTraffic is what passes between a location's present subtree and all else that is in service.
// Traffic for an exit counts even while the exit is down, since the uplink cannot tell.
func (t *attachment) borderTraffic(top int, lostSend, lostReceive float64) peak {
	listed := t.byLocation()
	inside := func(u int) bool { return u == top || t.via[u] == top }
	out, in := make([]float64, t.matrices), make([]float64, t.matrices)
	addOutside := func(sums []float64, terms []term) {
		for _, d := range terms {
			if other := int(d.other); t.inService(other) && !inside(other) {
				sums[d.matrix] += d.rate
			}
		}
	}
	var send, receive float64
	for _, u := range append([]int{top}, t.children[top]...) {
		if !inside(u) {
			continue
		}
		send += t.p.Traffic.Send[u]
		receive += t.p.Traffic.Receive[u]
		addOutside(out, listed.out[u])
		addOutside(in, listed.in[u])
		for _, d := range listed.exits[u] {
			out[d.matrix] += d.Out
			in[d.matrix] += d.In
		}
	}
	for k := range out {
		out[k] += send * max(0, listed.allReceive-lostReceive-receive)
		in[k] += receive * max(0, listed.allSend-lostSend-send)
	}
	return highest(out, in)
}

// moveExitTraffic sets the traffic in state to that of an exit under the present attachment.
func (t *attachment) moveExitTraffic(index int, state *exit) {
	intact := t.exits[index]
	copy(state.out.values, intact.out.values)
	copy(state.in.values, intact.in.values)
	copy(state.users, intact.users)
	for _, u := range t.changed {
		for _, d := range t.byLocation().exits[u] {
			if d.Exit != index || t.at[u] == t.node[u] {
				continue
			}
			state.book(t.node[u], d, -1)
			if t.inService(u) {
				state.book(t.at[u], d, 1)
			}
		}
	}
}
