package routing

// exitRouting sends each node's traffic with an exit, in both directions, to the nodes of that exit
// that are nearest from it, in equal shares.
type exitRouting struct {
	exits  [][]int32
	isExit []bool
	// exitFlows follows Demand.Exits.
	exitFlows []ExitFlow
	// nearest has, from firstFlag[exit] on, a flag for each node and each of the exit's nodes.
	nearest   []bool
	firstFlag []int
	// exitReview lists the nodes whose distance to a node of some exit may have changed.
	exitReview []int32
}

func newExitRouting(nodes int, exits [][]int32) exitRouting {
	x := exitRouting{exits: exits, isExit: make([]bool, nodes), exitFlows: make([]ExitFlow, len(exits)*nodes)}
	flags := 0
	for _, gateways := range exits {
		x.firstFlag = append(x.firstFlag, flags)
		flags += nodes * len(gateways)
		for _, g := range gateways {
			x.isExit[g] = true
		}
	}
	x.nearest = make([]bool, flags)
	return x
}

// NearestExits has a flag for each node of an exit, set where it is nearest from u.
func (r *Incremental) NearestExits(exit int, u int32) []bool {
	count := len(r.exits[exit])
	return r.nearest[r.firstFlag[exit]+int(u)*count:][:count]
}

// ExitFlow returns a node's traffic with an exit.
func (r *Incremental) ExitFlow(exit int, u int32) ExitFlow {
	return r.exitFlows[exit*len(r.Out)+int(u)]
}

// AddExitDemand changes a node's traffic with an exit.
func (r *Incremental) AddExitDemand(exit int, u int32, change ExitFlow) {
	index := exit*len(r.Out) + int(u)
	r.carryExit(exit, u, -1)
	r.undo.exits = append(r.undo.exits, savedExit{index, r.exitFlows[index]})
	r.exitFlows[index].Out += change.Out
	r.exitFlows[index].In += change.In
	r.carryExit(exit, u, 1)
}

func (r *Incremental) resetExits(flows []ExitFlow) {
	copy(r.exitFlows, flows)
	clear(r.nearest)
	r.exitReview = r.exitReview[:0]
	for u := range int32(len(r.Out)) {
		r.exitReview = append(r.exitReview, u)
	}
	r.reviewExits()
}

func (r *Incremental) reviewExits() {
	for _, u := range r.exitReview {
		for exit := range r.exits {
			r.chooseExits(exit, u)
		}
	}
	r.exitReview = r.exitReview[:0]
}

func (r *Incremental) chooseExits(exit int, u int32) {
	gateways, flags := r.exits[exit], r.NearestExits(exit, u)
	r.Work += int64(2 * len(gateways))
	least := int32(Down - 1)
	for _, g := range gateways {
		least = min(least, r.Distance(u, g))
	}
	changed := false
	for i, g := range gateways {
		if flags[i] == (r.Distance(u, g) == least) {
			continue
		}
		if !changed {
			changed = true
			r.carryExit(exit, u, -1)
		}
		flags[i] = !flags[i]
		r.undo.nearest = append(r.undo.nearest, r.firstFlag[exit]+int(u)*len(gateways)+i)
	}
	if changed {
		r.carryExit(exit, u, 1)
	}
}

// carryExit puts a node's traffic with an exit on the network, or with the sign -1 takes it off.
func (r *Incremental) carryExit(exit int, u int32, sign int64) {
	flow, flags := r.ExitFlow(exit, u), r.NearestExits(exit, u)
	var count int64
	for _, nearest := range flags {
		if nearest {
			count++
		}
	}
	if count == 0 || flow == (ExitFlow{}) {
		return
	}
	r.Ties += int(sign * (count - 1))
	for i, g := range r.exits[exit] {
		if flags[i] {
			r.AddDemand(u, g, sign*(flow.Out/count))
			r.AddDemand(g, u, sign*(flow.In/count))
		}
	}
}
