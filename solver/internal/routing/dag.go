package routing

// Unreachable is the distance of a node with no path.
const Unreachable = 1 << 30

// DAG holds all shortest paths to one destination.
type DAG struct {
	Distance []int32
	// Hops lists the next hops of each node together, and after those of the nodes that they lead to.
	Hops []Hop
	// Splits counts the hops that share their node's traffic. Unique paths allow none.
	Splits int
}

// Hop is an arc on a shortest path, and the share of its node's traffic that takes it under ECMP.
type Hop struct {
	From, To, Arc int32
	Share         float64
}

// Carry adds each node's traffic for the destination to the loads of the arcs. It uses up the rates.
func (d *DAG) Carry(rates, loads []float64) {
	for i := len(d.Hops) - 1; i >= 0; i-- {
		h := &d.Hops[i]
		flow := rates[h.From] * h.Share
		loads[h.Arc] += flow
		rates[h.To] += flow
	}
}

// CarryBothWays is Carry that also sends each node's returns from the destination, along the same
// paths in the same shares. That is how they go if weights are symmetric and no paths tie.
func (d *DAG) CarryBothWays(rates, returns, loads []float64) {
	for i := len(d.Hops) - 1; i >= 0; i-- {
		h := &d.Hops[i]
		flow, back := rates[h.From]*h.Share, returns[h.From]*h.Share
		loads[h.Arc] += flow
		loads[h.Arc^1] += back
		rates[h.To] += flow
		returns[h.To] += back
	}
}

// Slowest fills in the delay of each reachable node's slowest path. The delays follow the links, and
// the destination's entry must be 0.
func (d *DAG) Slowest(delays, slowest []float64) {
	last := int32(None)
	for _, h := range d.Hops {
		if through := slowest[h.To] + delays[h.Arc>>1]; h.From != last || through > slowest[h.From] {
			slowest[h.From] = through
		}
		last = h.From
	}
}

// weightChange is an arc with its former and its present weight. A weight of 0 is no arc.
type weightChange struct{ arc, from, to, old, now int32 }

func (c *weightChange) wasShortest(distance []int32) bool {
	return c.old != 0 && distance[c.to]+c.old == distance[c.from]
}

func (c *weightChange) isShortest(distance []int32) bool {
	return c.now != 0 && distance[c.to]+c.now <= distance[c.from]
}

func (d *DAG) affectedBy(changes []weightChange) bool {
	for i := range changes {
		if c := &changes[i]; c.wasShortest(d.Distance) || c.isShortest(d.Distance) {
			return true
		}
	}
	return false
}

// dagUpdater runs Dijkstra's algorithm on only the nodes whose paths a change touches, after
// Ramalingam and Reps (1996).
type dagUpdater struct {
	graph   *Graph
	weights []int32
	touched []bool
	list    []int32
	queue   nodeQueue
	hops    []Hop
}

// update writes to next what old becomes after the changes, and returns the work done.
func (u *dagUpdater) update(next, old *DAG, changes []weightChange) (work int) {
	next.Distance = append(next.Distance[:0], old.Distance...)
	distance := next.Distance
	u.list, u.hops = u.list[:0], u.hops[:0]
	u.forgetPaths(old, distance, changes)
	for i := range changes {
		if c := &changes[i]; c.isShortest(distance) {
			u.reach(distance, c.from, distance[c.to]+c.now)
		}
	}
	splits := 0
	for len(u.queue) > 0 {
		if v, key := u.queue.pop(); distance[v] == key {
			splits += u.settle(distance, v)
		}
	}
	hops := next.Hops[:0]
	for i := range old.Hops {
		if h := &old.Hops[i]; !u.touched[h.From] {
			hops = append(hops, *h)
			if h.Share < 1 {
				splits++
			}
		}
	}
	hops = append(hops, u.hops...)
	next.Hops, next.Splits = hops, splits
	for _, v := range u.list {
		u.touched[v] = false
	}
	return 10 + len(changes) + len(distance)/16 + len(old.Hops) + 14*len(u.list)
}

// forgetPaths restarts the nodes that had a changed arc on a path, from their other neighbours.
func (u *dagUpdater) forgetPaths(old *DAG, distance []int32, changes []weightChange) {
	for i := range changes {
		if c := &changes[i]; c.wasShortest(distance) {
			u.touch(c.from)
		}
	}
	if len(u.list) == 0 {
		return
	}
	for i := range old.Hops {
		if h := &old.Hops[i]; u.touched[h.To] {
			u.touch(h.From)
		}
	}
	for _, v := range u.list {
		least := int32(Unreachable)
		for _, a := range u.graph.Out[v] {
			if w := u.weights[a.ID]; w != 0 && !u.touched[a.To] {
				least = min(least, distance[a.To]+w)
			}
		}
		distance[v] = least
		if least < Unreachable {
			u.queue.push(v, least)
		}
	}
}

func (u *dagUpdater) touch(v int32) {
	if !u.touched[v] {
		u.touched[v] = true
		u.list = append(u.list, v)
	}
}

// reach offers a node a path that is no longer than its own.
func (u *dagUpdater) reach(distance []int32, v, through int32) {
	if through < distance[v] || !u.touched[v] {
		distance[v] = through
		u.touch(v)
		u.queue.push(v, through)
	}
}

// settle lists the hops of a node whose distance is final, and returns how many of them are splits.
func (u *dagUpdater) settle(distance []int32, v int32) (splits int) {
	first, own := len(u.hops), distance[v]
	for _, a := range u.graph.Out[v] {
		other := distance[a.To]
		if w := u.weights[a.ID]; w != 0 && other+w == own {
			u.hops = append(u.hops, Hop{v, a.To, a.ID, 1})
		} else if w := u.weights[a.ID^1]; w != 0 && own+w <= other {
			u.reach(distance, a.To, own+w)
		}
	}
	hops := u.hops[first:]
	if len(hops) < 2 {
		return 0
	}
	for i := range hops {
		hops[i].Share = 1 / float64(len(hops))
	}
	return len(hops)
}
