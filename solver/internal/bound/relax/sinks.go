package relax

import "github.com/netplanner/netplanner/solver/model"

// findSinks works out where the point starts and ends each commodity.
func (s *flowProblem) findSinks() {
	g, n := &s.regions, len(s.active)
	g.Sinks = table(g.Sinks, n, len(g.Sizes))
	for _, i := range s.shares {
		s.addExitSinks(i)
	}
	if len(g.commodity) > 0 {
		s.addPairSinks()
	}
}

func (s *flowProblem) addExitSinks(choice int) {
	g, ch := &s.regions, &s.choices[choice]
	node := g.node[s.hubFor(choice)]
	if s.rehomes(ch, s.failure.hub) {
		if backup := s.standbyHub(ch.client); backup != model.None {
			node = g.node[backup]
		}
	}
	for i := range g.streams {
		x := &g.streams[i]
		if k := x.commodity[g.of[ch.client]]; k != model.None {
			g.Sinks[node][k] += float32(x.arriving(&s.matrix.Sites[ch.client])*s.taken[choice]) / g.Sizes[k]
		}
	}
}

// standbyHub returns the hub in service at which the point most likely has a client's backup, or model.None.
func (s *flowProblem) standbyHub(u int) int {
	hub, most := model.None, tolerance
	for _, b := range s.backupsOf(u) {
		if b.parent < s.hubs && b.parent != s.failure.hub && s.x[b.column] > most {
			hub, most = b.parent, s.x[b.column]
		}
	}
	return hub
}

func (s *flowProblem) addPairSinks() {
	g, n := &s.regions, len(s.active)
	add := func(from, to, node int, rate float64) {
		if k := g.commodity[from][to]; k != model.None {
			g.Sinks[node][k] += float32(rate*g.sense(from, to)) / g.Sizes[k]
		}
	}
	send, receive := table[float64](nil, n, n), table[float64](nil, n, n)
	for _, i := range s.shares {
		u, node := s.choices[i].client, g.node[s.hubFor(i)]
		send[g.of[u]][node] += s.clients[u].send * s.taken[i]
		receive[g.of[u]][node] += s.clients[u].receive * s.taken[i]
		for _, peer := range s.matrix.Sites[u].Peers {
			add(g.of[u], g.of[peer.Location], node, -peer.Out*s.taken[i])
			add(g.of[peer.Location], g.of[u], node, peer.In*s.taken[i])
		}
	}
	for own := range n {
		for node := range n {
			for other := 0; other < n && send[own][node]+receive[own][node] > 0; other++ {
				add(own, other, node, -s.gravity*send[own][node]*g.receive[other])
				add(other, own, node, s.gravity*receive[own][node]*g.send[other])
			}
		}
	}
}
