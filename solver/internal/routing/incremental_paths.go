package routing

// raise updates the distances after one of a node's next hops has grown longer by delta.
func (r *Incremental) raise(tail, delta int32) {
	r.addReview(tail)
	if r.row[tail].hops > 1 {
		return
	}
	// The nodes all of whose shortest paths use that arc move away by delta, or less.
	r.raised = append(r.raised[:0], tail)
	for i := 0; i < len(r.raised); i++ { //nolint:intrange // the list grows
		v := r.raised[i]
		r.change(v).distance = min(r.row[v].distance+delta, Down)
		r.Work += int64(len(r.Out[v]))
		for _, n := range r.Out[v] {
			if !r.hopRow[n.Arc^1] {
				continue
			}
			r.addReview(n.Node)
			r.lostHops[n.Node]++
			if r.lostHops[n.Node] == r.row[n.Node].hops {
				r.raised = append(r.raised, n.Node)
			}
		}
	}
	for _, u := range r.review {
		r.lostHops[u] = 0
	}
	for _, u := range r.raised {
		shortest := r.row[u].distance
		for _, n := range r.Out[u] {
			shortest = min(shortest, r.Weights[n.Arc]+r.row[n.Node].distance)
		}
		r.shorten(u, shortest)
	}
	r.spreadDistances()
}

// shorten offers a node a path that is no longer than its present ones.
func (r *Incremental) shorten(u, distance int32) {
	r.addReview(u)
	if distance < r.row[u].distance {
		r.change(u).distance = distance
		r.queue.push(u, distance)
	}
}

// spreadDistances is Dijkstra's algorithm from the queued nodes outwards.
func (r *Incremental) spreadDistances() {
	for len(r.queue) > 0 {
		v, reached := r.queue.pop()
		if reached != r.row[v].distance {
			continue
		}
		r.Work += int64(4 + len(r.Out[v]))
		for _, n := range r.Out[v] {
			if d := reached + r.Weights[n.Arc^1]; d <= r.row[n.Node].distance && d < Down {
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
	old := r.row[u]
	if old.distance == Down {
		old.distance = -1 // no arc matches
	}
	r.Work += int64(2 + len(r.Out[u]))
	var hops, next int32
	changed := false
	for _, n := range r.Out[u] {
		shortest := r.Weights[n.Arc]+r.row[n.Node].distance == old.distance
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
		r.queue.push(u, Down-r.row[u].distance)
	}
}
