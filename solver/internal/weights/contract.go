package weights

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// simplexSteps are made between two looks at the clock.
const simplexSteps = 300

// contract merges nodes along the least used links until few groups are left. The links that bind
// are mostly between groups, so the small network has nearly the same best split flows.
func (b *balancer) contract(most int) (group []int, groups int) {
	var links []int
	for link := range b.links() {
		if b.up[2*link] {
			links = append(links, link)
		}
	}
	use := func(link int) float64 { return max(b.utilization(2*link), b.utilization(2*link+1)) }
	slices.SortStableFunc(links, func(x, y int) int { return cmp.Compare(use(x), use(y)) })
	parts, left := routing.NewComponents(b.nodes()), b.nodes()
	for _, link := range links {
		if left > most && parts.Join(int(b.graph.Head[2*link]), int(b.graph.Head[2*link+1])) {
			left--
		}
	}
	group = make([]int, b.nodes())
	for u := range group {
		if parts.Find(u) == u {
			group[u] = groups
			groups++
		}
	}
	for u := range group {
		group[u] = group[parts.Find(u)]
	}
	return group, groups
}

// contracted is the linear program of split flows between groups of nodes: least utilisation, such
// that each destination's flow is conserved and each bundle of arcs between two groups holds its load.
type contracted struct {
	*flowProblem
	lp.Model
	group  []int
	groups int
	// bundleOf is by arc, and model.None within a group.
	bundleOf []int
	ends     [][2]int
	room     []float64
	// reaches marks the groups that are in service.
	reaches []bool
	// scale is the unit of traffic, and peak that of the utilisation.
	scale, peak float64
}

// contracted returns the program for at most so many groups, or nil if they have no links.
func (b *balancer) contracted(most int) *contracted {
	c := &contracted{flowProblem: b.flowProblem, peak: b.peak}
	c.group, c.groups = b.contract(most)
	c.addBundles()
	if len(c.ends) == 0 {
		return nil
	}
	c.scale = slices.Max(c.room) * b.peak
	c.addFlows()
	return c
}

// solve returns the multipliers as arc lengths, and the engine's word for the optimum, which proves
// nothing. The lengths are nil if the engine fails or spend says no.
func (c *contracted) solve(spend func(work int64) bool) (lengths []float64, optimum float64) {
	engine := lp.New()
	defer engine.Close()
	engine.Load(&c.Model)
	for range 1 + 20*len(c.Rows)/simplexSteps {
		solution := engine.Solve(lp.Limits{Iterations: simplexSteps})
		if solution.Status == lp.Optimal {
			spend(int64(solution.Iterations+simplexSteps/10) * int64(len(c.Cost)+len(c.Rows)))
			return c.lengths(solution.Duals[c.groups*c.groups:]), solution.Objective * c.peak
		}
		if solution.Status != lp.Stopped || !spend(simplexSteps*int64(len(c.Cost)+len(c.Rows))) {
			break
		}
	}
	return nil, 0
}

func (c *contracted) addBundles() {
	index := map[[2]int]int{}
	c.bundleOf = slices.Repeat([]int{model.None}, c.arcs())
	c.reaches = make([]bool, c.groups)
	for arc := range int32(c.arcs()) {
		ends := [2]int{c.group[c.graph.Tail(arc)], c.group[c.graph.Head[arc]]}
		if !c.up[arc] || ends[0] == ends[1] {
			continue
		}
		if _, ok := index[ends]; !ok {
			index[ends] = len(c.ends)
			c.ends, c.room = append(c.ends, ends), append(c.room, 0)
		}
		c.bundleOf[arc] = index[ends]
		c.room[index[ends]] += c.capacity[arc]
		c.reaches[ends[0]] = true
	}
}

// addFlows writes a row for each destination and group, and then one for each bundle.
func (c *contracted) addFlows() {
	c.Rows = make([]lp.Row, c.groups*c.groups+len(c.ends))
	for t := range c.nodes() {
		for u, amount := range c.demand.Pairs[t*c.nodes():][:c.nodes()] {
			if row := c.conservation(c.group[u], c.group[t]); row != nil {
				row.Lower += float64(amount) / c.scale
				row.Upper = row.Lower
			}
		}
	}
	utilization := c.AddColumn(1, 0, math.Inf(1), false)
	for bundle, ends := range c.ends {
		load := &c.Rows[c.groups*c.groups+bundle]
		load.Lower = math.Inf(-1)
		load.Add(utilization, -c.room[bundle]*c.peak/c.scale)
		for t := range c.groups {
			out := c.conservation(ends[0], t)
			if out == nil {
				continue
			}
			flow := c.AddColumn(0, 0, math.Inf(1), false)
			load.Add(flow, 1)
			out.Add(flow, 1)
			if in := c.conservation(ends[1], t); in != nil {
				in.Add(flow, -1)
			}
		}
	}
	for exit := range c.exits {
		c.addExit(exit)
	}
}

// conservation returns the row "out less in is the demand", or nil where there is no demand to meet.
func (c *contracted) conservation(from, to int) *lp.Row {
	if from == to || !c.reaches[from] || !c.reaches[to] {
		return nil
	}
	return &c.Rows[to*c.groups+from]
}

// addExit lets each node share its traffic with an exit among the groups that hold a gateway.
func (c *contracted) addExit(exit int) {
	var gateways []int
	for _, g := range c.exits[exit] {
		if c.reaches[c.group[g]] && !slices.Contains(gateways, c.group[g]) && c.inOperation(g) {
			gateways = append(gateways, c.group[g])
		}
	}
	for u, flow := range c.demand.Exits[exit*c.nodes():][:c.nodes()] {
		home := c.group[u]
		if flow.Out+flow.In == 0 || len(gateways) == 0 || !c.reaches[home] || slices.Contains(gateways, home) {
			continue
		}
		shares := lp.Row{Lower: 1, Upper: 1}
		for _, g := range gateways {
			share := c.AddColumn(0, 0, 1, false)
			shares.Add(share, 1)
			c.conservation(home, g).Add(share, -float64(flow.Out)/c.scale)
			c.conservation(g, home).Add(share, -float64(flow.In)/c.scale)
		}
		c.Rows = append(c.Rows, shares)
	}
}

func (c *contracted) lengths(duals []float64) []float64 {
	lengths := make([]float64, c.arcs())
	for arc, bundle := range c.bundleOf {
		if bundle != model.None {
			lengths[arc] = math.Abs(duals[bundle])
		}
	}
	return lengths
}

// inOperation reports whether a node has a link in service.
func (f *flowProblem) inOperation(u int32) bool {
	for _, out := range f.graph.Out[u] {
		if f.up[out.Arc] {
			return true
		}
	}
	return false
}
