package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

const none = model.None

// catalog arranges an instance's choices for the moves. A hub is an index into Instance.Hubs,
// whether or not that location is in the backbone at the moment.
type catalog struct {
	*instance.Instance
	// hubAt maps a location to its hub, or none.
	hubAt []int
	// fixedHubs counts the locations that must be in the backbone.
	fixedHubs int
	// choices lists, by role and by its own level, how a location may attach: required ones first, then by cost.
	choices [roles][2][][]choice
	// clients lists, by a location's level, the choices that name it as the parent.
	clients [3][][]client
	// roomiest holds, by level, the least cost and the loosest limits among a location's routers.
	roomiest [3][]instance.RouterChoice
	edges    []edge
	// ends holds the hubs of each edge.
	ends [][2]int
	// near lists each hub's edges, cheapest first.
	near [][]neighbour
	// rewirable is set if some edge is not required.
	rewirable bool
	// anchored is set if some weights are given, so that ties are likely and the scale is fixed.
	anchored bool
	// weightRange is the largest weight that a fresh link draws.
	weightRange int
	// naturalWeights follows the edges, or is nil.
	naturalWeights []float64
	// usable is the share of a capacity that the intact load may take, by role. Links count as primary.
	usable [roles]float64
	// ordinaryCost is the dearest price that is not prohibitive.
	ordinaryCost float64

	failureCatalog
	trafficCatalog
}

// edge is an instance's edge between two hubs.
type edge struct {
	*instance.Edge
	a, b int
	// least is the least cost, and rate the least cost of one bit per second.
	least, rate float64
	// rising is set if more capacity always costs more.
	rising bool
}

type neighbour struct{ hub, edge int }

func newCatalog(in *instance.Instance) *catalog {
	c := &catalog{
		Instance: in, hubAt: slices.Repeat([]int{none}, len(in.Sites)),
		usable: [roles]float64{primary: in.Scenarios[0].Usable, backup: in.UsableAfterFailure(1)},
	}
	for h, u := range in.Hubs {
		c.hubAt[u] = h
		c.fixedHubs += count(in.Sites[u].OnlyBackbone())
	}
	c.addRouters()
	c.addChoices()
	c.addEdges()
	c.addFailures()
	c.addTraffic()
	c.addTransit()
	c.addNaturalWeights()
	c.ordinaryCost = prohibitive * c.medianCost()
	return c
}

func (c *catalog) addRouters() {
	for _, level := range []model.Level{model.Aggregation, model.Backbone} {
		c.roomiest[level] = make([]instance.RouterChoice, len(c.Sites))
		for u := range c.Sites {
			c.roomiest[level][u] = roomiest(c.Sites[u].Routers[level])
		}
	}
}

func (c *catalog) addEdges() {
	c.edges, c.ends, c.near = make([]edge, len(c.Edges)), make([][2]int, len(c.Edges)), make([][]neighbour, len(c.Hubs))
	heaviest := 0
	for e := range c.Edges {
		given := &c.Edges[e]
		a, b := c.hubAt[given.A], c.hubAt[given.B]
		c.edges[e], c.ends[e] = edge{given, a, b, instance.LeastCost(given.Options), leastRate(given.Options), rising(given.Options)}, [2]int{a, b}
		c.near[a], c.near[b] = append(c.near[a], neighbour{b, e}), append(c.near[b], neighbour{a, e})
		c.rewirable = c.rewirable || !given.Required
		heaviest = max(heaviest, given.PinnedWeight, given.InstalledWeight, given.PinnedReverseWeight, given.InstalledReverseWeight)
	}
	for _, near := range c.near {
		slices.SortStableFunc(near, func(x, y neighbour) int { return c.compareEdges(x.edge, y.edge) })
	}
	c.weightRange = uniqueWeightRange
	if c.Routing == model.ECMP {
		c.weightRange = ecmpWeightRange
	}
	if heaviest > 0 {
		c.anchor(heaviest)
	}
}

func (c *catalog) anchor(heaviestWeight int) {
	c.anchored, c.weightRange = true, min(2*heaviestWeight+8, model.MaxWeight)
}

func (c *catalog) compareEdges(e, f int) int {
	return cmp.Or(cmp.Compare(c.edges[e].least, c.edges[f].least), cmp.Compare(c.edges[e].Km, c.edges[f].Km))
}

// medianCost is that of the cheapest ways to serve each location, as far as they cost anything.
func (c *catalog) medianCost() float64 {
	var costs []float64
	for u := range c.Sites {
		costs = append(costs, c.roomiest[model.Backbone][u].Cost)
		if choices := c.choices[primary][model.Access][u]; len(choices) > 0 {
			costs = append(costs, choices[0].cost)
		}
		if h := c.hubAt[u]; h != none && len(c.near[h]) > 0 {
			costs = append(costs, c.edges[c.near[h][0].edge].least)
		}
	}
	costs = slices.DeleteFunc(costs, func(cost float64) bool { return cost <= 0 })
	if len(costs) == 0 {
		return math.Inf(1)
	}
	slices.Sort(costs)
	return costs[(len(costs)-1)/2]
}

// between returns the edge between two hubs, or none.
func (c *catalog) between(a, b int) int {
	if a == none || b == none {
		return none
	}
	return c.EdgeBetween(c.Hubs[a], c.Hubs[b])
}

// nowhere stands for the hub of the locations that reach none.
func (c *catalog) nowhere() int { return len(c.Hubs) }

func roomiest(routers []instance.RouterChoice) instance.RouterChoice {
	most := instance.RouterChoice{Cost: math.Inf(1)}
	for _, r := range routers {
		most.Cost, most.Capacity = min(most.Cost, r.Cost), max(most.Capacity, r.Capacity)
		most.MaxChildren, most.MaxBackboneLinks = max(most.MaxChildren, r.MaxChildren), max(most.MaxBackboneLinks, r.MaxBackboneLinks)
	}
	return most
}

func rising(options []instance.Option) bool {
	return slices.IsSortedFunc(options, func(a, b instance.Option) int { return cmp.Compare(a.Cost, b.Cost) })
}

// larger is max without the care for NaN and signed zeros, which is slow.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
