package routing

// sides collects the nodes that reach a link's far end over it, at the given length, at least as
// well as in any other way. Only paths between the two sides can use the link.
func (r *AllPairs) sides(e int, length int64) {
	fromA, fromB := r.row(r.Ends[e][0]), r.row(r.Ends[e][1])
	r.nearA, r.nearB = r.nearA[:0], r.nearB[:0]
	for _, s := range r.nodes.Members {
		if toA, toB := fromA[s].length, fromB[s].length; toA+length <= toB {
			r.nearA = append(r.nearA, s)
		} else if toB+length <= toA {
			r.nearB = append(r.nearB, s)
		}
	}
	r.Work += len(r.nodes.Members) + len(r.nearA)*len(r.nearB)
}

func (r *AllPairs) shorten(e int, length int64) {
	r.sides(e, length)
	a, b := r.Ends[e][0], r.Ends[e][1]
	fromA, fromB := r.row(a), r.row(b)
	first := len(r.pairLog)
	for _, s := range r.nearA {
		row, toB := r.row(s), fromA[s].length+length
		for _, t := range r.nearB {
			if toB+fromB[t].length < row[t].length {
				r.release(s, t)
			}
		}
	}
	for i := first; i < len(r.pairLog); i++ {
		s, t := int(r.pairLog[i].s), int(r.pairLog[i].t)
		total := fromA[s].length + length + fromB[t].length
		there, back := route{total, 0, fromB[t].arc, fromB[t].before}, route{total, 0, fromA[s].arc, fromA[s].before}
		if t == b {
			there.arc, there.before = int32(2*e), int32(a)
		}
		if s == a {
			back.arc, back.before = int32(2*e+1), int32(b)
		}
		r.routes[s*r.size+t], r.routes[t*r.size+s] = there, back
	}
}

func (r *AllPairs) lengthen(e int, old int64) {
	r.sides(e, old)
	near, far := r.row(r.Ends[e][0]), r.row(r.Ends[e][1])
	sources, targets := r.nearA, r.nearB
	if len(sources) > len(targets) {
		near, far, sources, targets = far, near, targets, sources
	}
	for _, s := range sources {
		row, across := r.row(s), near[s].length+old
		r.moved = r.moved[:0]
		for _, t := range targets {
			if across+far[t].length == row[t].length {
				r.release(s, t)
				r.moved = append(r.moved, t)
			}
		}
		r.reroute(s)
	}
}

// reroute finds new paths from s to the moved nodes, starting from the paths that stay.
func (r *AllPairs) reroute(s int) {
	row := r.row(s)
	for _, t := range r.moved {
		row[t].length, r.routes[t*r.size+s].length = noPath, noPath
	}
	queue := r.queue[:0]
	for _, t := range r.moved {
		for _, a := range r.Out[t] {
			if through := row[a.To].length + a.length; through < row[t].length {
				row[t] = route{through, 0, a.ID ^ 1, a.To}
			}
		}
		if row[t].length < noPath {
			queue, r.queued[t] = append(queue, t), true
		}
	}
	for next := 0; next < len(queue); next++ {
		t := queue[next]
		r.queued[t] = false
		for _, a := range r.Out[t] {
			if through := row[t].length + a.length; through < row[a.To].length {
				row[a.To] = route{through, 0, a.ID, int32(t)}
				if !r.queued[a.To] {
					queue, r.queued[a.To] = append(queue, int(a.To)), true
				}
			}
		}
	}
	r.queue = queue
	r.Work += 4 * (len(r.moved) + len(queue))
	for _, t := range r.moved {
		if row[t].length < noPath {
			r.mirror(s, t)
		}
	}
}

// mirror makes the route from t to s the reverse of that from s to t.
func (r *AllPairs) mirror(s, t int) *route {
	back, there := &r.routes[t*r.size+s], &r.routes[s*r.size+t]
	switch {
	case back.length < noPath || there.length == noPath:
	case int(there.before) == s:
		*back = route{there.length, 0, there.arc ^ 1, int32(t)}
	default:
		rest := r.mirror(s, int(there.before))
		*back = route{there.length, 0, rest.arc, rest.before}
	}
	return back
}
