package routing

type savedPair struct {
	s, t        int32
	there, back route
}

type savedLength struct {
	edge   int
	length int64
}

type savedLinkLoad struct {
	edge        int
	there, back float64
}

// AllPairsMark is a state to which an AllPairs can return.
type AllPairsMark struct{ pairs, links, loads int }

// Mark returns the present state. Call it before the first change after a commit.
func (r *AllPairs) Mark() AllPairsMark {
	m := AllPairsMark{len(r.pairLog), len(r.linkLog), len(r.loadLog)}
	for _, e := range r.Links.Members {
		r.loadLog = append(r.loadLog, savedLinkLoad{e, r.load[2*e], r.load[2*e+1]})
	}
	r.Work += 2 * len(r.Links.Members)
	return m
}

// RollBack returns to a mark. The zero mark is the last commit.
func (r *AllPairs) RollBack(m AllPairsMark) {
	for i := len(r.pairLog) - 1; i >= m.pairs; i-- {
		p := &r.pairLog[i]
		r.routes[int(p.s)*r.size+int(p.t)], r.routes[int(p.t)*r.size+int(p.s)] = p.there, p.back
	}
	for i := len(r.linkLog) - 1; i >= m.links; i-- {
		l := r.linkLog[i]
		r.length[l.edge] = l.length
		r.place(l.edge, l.length)
	}
	for _, l := range r.loadLog[m.loads:] {
		r.load[2*l.edge], r.load[2*l.edge+1] = l.there, l.back
	}
	r.forget(m)
}

// Commit keeps all changes for good.
func (r *AllPairs) Commit() { r.forget(AllPairsMark{}) }

func (r *AllPairs) forget(m AllPairsMark) {
	r.pairLog, r.linkLog, r.loadLog, r.carried = r.pairLog[:m.pairs], r.linkLog[:m.links], r.loadLog[:m.loads], m.pairs
}

// revise notes that a pair's route or traffic is about to change.
func (r *AllPairs) revise(s, t int) {
	r.pairLog = append(r.pairLog, savedPair{int32(s), int32(t), r.routes[s*r.size+t], r.routes[t*r.size+s]})
}

// release takes a pair's traffic off its path.
func (r *AllPairs) release(s, t int) {
	r.revise(s, t)
	r.book(s, t, 0, 0)
}

// book makes the path between two nodes carry the given traffic.
func (r *AllPairs) book(s, t int, there, back float64) {
	row, reverse := r.row(s), &r.routes[t*r.size+s]
	moreThere, moreBack := there-row[t].flow, back-reverse.flow
	r.Work += 6
	if moreThere == 0 && moreBack == 0 {
		return
	}
	row[t].flow, reverse.flow = there, back
	load, hops := r.load, 0
	for ; t != s; hops++ {
		step := &row[t]
		load[step.arc] += moreThere
		load[step.arc^1] += moreBack
		t = int(step.before)
	}
	r.Work += 2 * hops
}

// FollowTraffic revises the pairs whose traffic has changed.
func (r *AllPairs) FollowTraffic() {
	changed := &r.traffic.Changed
	for _, s := range changed.Members {
		if s == r.size || !r.nodes.Has(s) {
			continue
		}
		for _, t := range r.nodes.Members {
			if t > s || !changed.Has(t) {
				r.revise(s, t)
			}
		}
	}
}

// Carry books the traffic of the revised pairs. That of a pair with no path is dropped.
func (r *AllPairs) Carry() {
	for i := r.carried; i < len(r.pairLog); i++ {
		if s, t := int(r.pairLog[i].s), int(r.pairLog[i].t); r.routes[s*r.size+t].length < noPath {
			r.book(s, t, r.traffic.Between(s, t), r.traffic.Between(t, s))
		}
	}
	r.carried = len(r.pairLog)
}

// Busiest is the larger of a link's two loads.
func (r *AllPairs) Busiest(e int) float64 {
	if there, back := r.load[2*e], r.load[2*e+1]; there > back {
		return there
	}
	return r.load[2*e+1]
}
