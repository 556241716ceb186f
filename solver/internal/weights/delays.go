package weights

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// delayLimit is a limit on two ends, with what it leaves for the backbone.
type delayLimit struct {
	model.DelayLimit
	// from and to are nodes, but for an end that is an exit.
	from, to int32
	// belowMs is spent on uplinks.
	belowMs float64
}

// excess is the share by which a delay across the backbone breaks the limit, or 0.
func (l *delayLimit) excess(backboneMs float64) float64 {
	total := backboneMs + l.belowMs
	if total <= l.MaxMs*(1+model.Slack/2) {
		return 0
	}
	return 1 - l.MaxMs/total
}

// delayLimits holds a problem's limits as they fall on the backbone.
type delayLimits struct {
	arcMs []float64
	// byDestination holds the listed limits between two nodes, withExits those with an exit, and
	// local those within one node, which no weight affects.
	byDestination    [][]delayLimit
	withExits, local []delayLimit
	// overallMs limits every pair, unless it is 0. farthest is, by node, the location with the
	// greatest depthMs, which is the delay up to its node.
	overallMs float64
	farthest  []int
	depthMs   []float64
}

func (n *Network) addDelayLimits(e *model.Evaluation) {
	p := n.problem
	if p.MaxDelayMs == 0 && len(p.DelayLimits) == 0 {
		return
	}
	d := &delayLimits{byDestination: make([][]delayLimit, n.nodes()), overallMs: p.MaxDelayMs, depthMs: make([]float64, len(n.nodeOf))}
	n.delays = d
	for _, use := range e.Links {
		d.arcMs = append(d.arcMs, use.DelayMs, use.DelayMs)
	}
	below := n.topDown()
	for _, u := range below {
		d.depthMs[u] = d.depthMs[n.design.Sites[u].Parent] + e.Uplinks[u].DelayMs
	}
	farthest := make([]int, len(n.nodeOf))
	for u := range farthest {
		farthest[u] = u
	}
	for _, u := range slices.Backward(below) {
		parent := n.design.Sites[u].Parent
		if d.overallMs > 0 {
			n.addDelayLimit(between(farthest[parent], farthest[u], d.overallMs))
		}
		if d.depthMs[farthest[u]] > d.depthMs[farthest[parent]] {
			farthest[parent] = farthest[u]
		}
	}
	for _, u := range n.locations {
		d.farthest = append(d.farthest, farthest[u])
	}
	for _, limit := range p.DelayLimits {
		n.addDelayLimit(limit)
	}
}

func between(u, v int, ms float64) model.DelayLimit {
	return model.DelayLimit{From: model.Endpoint{Index: u}, To: model.Endpoint{Index: v}, MaxMs: ms}
}

func (n *Network) addDelayLimit(limit model.DelayLimit) {
	d, l := n.delays, delayLimit{DelayLimit: limit, from: model.None, to: model.None}
	if !limit.From.IsExit {
		l.from = n.nodeOf[limit.From.Index]
		l.belowMs += d.depthMs[limit.From.Index]
	}
	if !limit.To.IsExit {
		l.to = n.nodeOf[limit.To.Index]
		l.belowMs += d.depthMs[limit.To.Index]
	}
	switch {
	case limit.From.IsExit || limit.To.IsExit:
		d.withExits = append(d.withExits, l)
	case l.from != l.to:
		d.byDestination[l.to] = append(d.byDestination[l.to], l)
	default:
		l.belowMs -= 2 * d.depthMs[n.turningPoint(limit.From.Index, limit.To.Index)]
		d.local = append(d.local, l)
	}
}

// turningPoint is the lowest common parent of two locations below one node.
func (n *Network) turningPoint(u, v int) int {
	for sites := n.design.Sites; u != v; {
		if sites[u].Level > sites[v].Level {
			u, v = v, u
		}
		u = sites[u].Parent
	}
	return u
}

// towards calls visit for each limit on the way from another node to this one.
func (d *delayLimits) towards(to int32, visit func(*delayLimit)) {
	for i := range d.byDestination[to] {
		visit(&d.byDestination[to][i])
	}
	if d.overallMs == 0 {
		return
	}
	v := d.farthest[to]
	l := &delayLimit{DelayLimit: between(v, v, d.overallMs), to: to}
	for from, u := range d.farthest {
		if u != v {
			l.From.Index, l.from, l.belowMs = u, int32(from), d.depthMs[u]+d.depthMs[v]
			visit(l)
		}
	}
}

// exit returns the exit of a limit that has one, and the node at its other end.
func (l *delayLimit) exit() (exit int, node int32) {
	if l.From.IsExit {
		return l.From.Index, l.to
	}
	return l.To.Index, l.from
}

// through returns the nodes at the ends of a limit with an exit, if it uses the given gateway.
func (l *delayLimit) through(gateway int32) (from, to int32) {
	if l.From.IsExit {
		return gateway, l.to
	}
	return l.from, gateway
}

// delayCheck follows the slowest paths of the intact network.
type delayCheck struct {
	*Network
	routes *routing.Incremental
	// slowest is by destination and node, and broken by destination.
	slowest [][]float64
	broken  []float64
}

func newDelayCheck(n *Network, routes *routing.Incremental) *delayCheck {
	c := &delayCheck{Network: n, routes: routes, broken: make([]float64, n.nodes())}
	for range n.nodes() {
		c.slowest = append(c.slowest, make([]float64, n.nodes()))
	}
	return c
}

// violation counts a broken limit as a small part, and its excess as the rest, so that a search
// sees a slope.
func violation(excess float64) float64 {
	if excess == 0 {
		return 0
	}
	return 0.1 + excess
}

// update measures the paths to some destinations anew, and returns the violation of all limits.
func (c *delayCheck) update(destinations []int32) (total float64) {
	for _, t := range destinations {
		row := c.slowest[t]
		for u := range row {
			row[u] = -1
		}
		for u := range row {
			c.measure(int32(u), t)
		}
		c.broken[t] = 0
		c.delays.towards(t, func(l *delayLimit) { c.broken[t] += violation(l.excess(row[l.from])) })
		c.routes.Work += int64(c.arcs() + c.nodes())
	}
	for _, broken := range c.broken {
		total += broken
	}
	c.eachSlowExit(func(_ *delayLimit, _ int32, excess float64) { total += violation(excess) })
	return total
}

func (c *delayCheck) updateAll() float64 {
	all := make([]int32, c.nodes())
	for t := range all {
		all[t] = int32(t)
	}
	return c.update(all)
}

// fastEnough reports whether the intact network's routes keep every delay limit.
func (n *Network) fastEnough(routes *routing.Incremental) bool {
	return n.delays == nil || newDelayCheck(n, routes).updateAll() == 0
}

func (c *delayCheck) measure(u, t int32) float64 {
	row := c.slowest[t]
	if row[u] >= 0 {
		return row[u]
	}
	row[u] = 0
	for _, out := range c.graph.Out[u] {
		if c.routes.IsNextHop(out.Arc, t) {
			row[u] = max(row[u], c.delays.arcMs[out.Arc]+c.measure(out.Node, t))
		}
	}
	return row[u]
}

func (c *delayCheck) eachSlowExit(visit func(l *delayLimit, gateway int32, excess float64)) {
	for i := range c.delays.withExits {
		l := &c.delays.withExits[i]
		exit, node := l.exit()
		for k, nearest := range c.routes.NearestExits(exit, node) {
			from, to := l.through(c.exits[exit][k])
			if excess := l.excess(c.slowest[to][from]); nearest && excess > 0 {
				visit(l, c.exits[exit][k], excess)
			}
		}
	}
}

// lengthScale is the sum of whole arc lengths made from fractions. No path then reaches routing.Down.
const lengthScale = routing.Down / 2

// wholeLengths rounds lengths down to multiples of the returned step.
func wholeLengths(lengths []float64) (whole []int32, step float64) {
	for _, l := range lengths {
		step += l / lengthScale
	}
	whole = make([]int32, len(lengths))
	if !(step > 0) || math.IsInf(step, 1) {
		return whole, 0
	}
	for arc, l := range lengths {
		whole[arc] = int32(l / step)
	}
	return whole, step
}
