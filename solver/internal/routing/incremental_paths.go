package routing

// raise updates the distances after one of a node's next hops has grown longer by delta.
func (r *Incremental) raise(tail, delta int32) {
	r.addReview(tail)
	if r.row[tail].hops > 1 {
		return
	}
	// The nodes all of whose shortest paths use that arc move away by delta, unless they find another.
	r.shifted = append(r.shifted, tail)
	for i := 0; i < len(r.shifted); i++ { // the list grows
		v := r.shifted[i]
		r.setDistance(v, min(r.distance[v]+delta, Down))
		for _, n := range r.Out[v] {
			if r.hopRow[n.Arc^1] && r.losesLastHop(n.Node) {
				r.shifted = append(r.shifted, n.Node)
			}
		}
	}
	for _, u := range r.review {
		r.lostHops[u] = 0
	}
	for _, u := range r.shifted {
		r.Work += int64(2 + len(r.Out[u]))
		other := int32(Down)
		for _, n := range r.Out[u] {
			if !r.hopRow[n.Arc] {
				other = min(other, r.Weights[n.Arc]+r.distance[n.Node])
			}
		}
		if other <= r.distance[u] {
			r.shorten(u, other)
		}
	}
	r.spreadDistances()
}

// losesLastHop counts one of a node's next hops as longer. A node with several may keep only some.
func (r *Incremental) losesLastHop(u int32) bool {
	if r.row[u].hops == 1 {
		return true
	}
	r.addReview(u)
	r.lostHops[u]++
	return r.lostHops[u] == r.row[u].hops
}

// lower updates the distances after a node has found a path that is shorter by gain, or as short.
func (r *Incremental) lower(tail, gain int32) {
	r.addReview(tail)
	if gain == 0 {
		return
	}
	// The nodes with a shortest path through it gain as much, and others may then follow them.
	r.shifted = append(r.shifted, tail)
	r.setDistance(tail, r.distance[tail]-gain)
	for i := 0; i < len(r.shifted); i++ { // the list grows
		for _, n := range r.Out[r.shifted[i]] {
			if !r.hopRow[n.Arc^1] || r.inReview[n.Node] {
				continue
			}
			if r.row[n.Node].hops > 1 {
				r.addReview(n.Node)
			}
			r.shifted = append(r.shifted, n.Node)
			r.setDistance(n.Node, r.distance[n.Node]-gain)
		}
	}
	for _, v := range r.shifted {
		r.Work += int64(2 + len(r.Out[v]))
		for _, n := range r.Out[v] {
			if d := r.distance[v] + r.Weights[n.Arc^1]; d <= r.distance[n.Node] && d < Down && !r.hopRow[n.Arc^1] {
				r.shorten(n.Node, d)
			}
		}
	}
	r.spreadDistances()
}

// shorten offers a node a path that is no longer than its present ones.
func (r *Incremental) shorten(u, distance int32) {
	r.addReview(u)
	if distance < r.distance[u] {
		r.setDistance(u, distance)
		r.queue.push(u, distance)
	}
}

// spreadDistances is Dijkstra's algorithm from the queued nodes outwards.
func (r *Incremental) spreadDistances() {
	for len(r.queue) > 0 {
		v, reached := r.queue.pop()
		if reached != r.distance[v] {
			continue
		}
		r.Work += int64(4 + len(r.Out[v]))
		for _, n := range r.Out[v] {
			if d := reached + r.Weights[n.Arc^1]; d <= r.distance[n.Node] && d < Down {
				r.shorten(n.Node, d)
			}
		}
	}
}

func (r *Incremental) addReview(u int32) {
	if !r.inReview[u] {
		r.inReview[u] = true
		r.review = append(r.review, u)
	}
}

// chooseHops makes a node's next hops agree with the distances. If they change, it takes its
// traffic off the old ones and is queued to send it again.
func (r *Incremental) chooseHops(u int32) {
	old, distance := r.row[u], r.distance[u]
	if distance == Down {
		distance = -1 // no arc matches
	}
	r.Work += int64(2 + len(r.Out[u]))
	var hops, next int32
	changed := false
	for _, n := range r.Out[u] {
		shortest := r.Weights[n.Arc]+r.distance[n.Node] == distance
		if shortest {
			hops++
			next = n.Arc
		}
		if shortest == r.hopRow[n.Arc] {
			continue
		}
		// A new hop starts with the old share, so that spreadTraffic need only add the difference.
		changed = true
		r.hopRow[n.Arc] = shortest
		r.undo.hops = append(r.undo.hops, r.arcBase+int(n.Arc))
		if shortest {
			r.send(n.Arc, old.share)
		} else {
			r.send(n.Arc, -old.share)
		}
	}
	if !changed {
		return
	}
	c := r.change(u)
	c.hops, c.next = hops, next
	r.Ties += int(max(hops, 1) - max(old.hops, 1))
	if hops != old.hops {
		r.enqueue(u)
	}
	r.undo.reroute(r.base / len(r.row))
}

// spreadTraffic passes on the changed traffic of the queued nodes, farthest first.
func (r *Incremental) spreadTraffic() {
	for len(r.queue) > 0 {
		u, _ := r.queue.pop()
		r.queued[u] = false
		r.Work += 4
		c := &r.row[u]
		share := c.through
		if c.hops > 1 {
			share /= int64(c.hops)
		}
		delta := share - c.share
		if delta == 0 {
			continue
		}
		r.change(u).share = share
		if c.hops == 1 {
			r.send(c.next, delta)
			continue
		}
		for _, n := range r.Out[u] {
			if r.hopRow[n.Arc] {
				r.send(n.Arc, delta)
			}
		}
	}
}

func (r *Incremental) send(arc int32, amount int64) {
	if amount != 0 {
		r.undo.saveLoad(arc, r.Loads[arc])
		r.Loads[arc] += amount
		r.hand(r.Head[arc], amount)
	}
}

func (r *Incremental) hand(u int32, amount int64) {
	r.change(u).through += amount
	r.enqueue(u)
}

func (r *Incremental) enqueue(u int32) {
	if !r.queued[u] && r.row[u].hops > 0 {
		r.queued[u] = true
		r.queue.push(u, Down-r.distance[u])
	}
}
