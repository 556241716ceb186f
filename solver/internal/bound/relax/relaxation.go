// Package relax states the design problem as a linear program over levels, routers, attachments and
// link options, with no routing variables, and finds the inequalities that tighten it.
//
// A hub is a backbone candidate, a client a location as something to attach, and a parent a hub or an
// aggregation candidate.
package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// Relaxation covers the designs whose backbone lies within a set of hubs. It is read-only once built.
type Relaxation struct {
	program.Program
	// Decided means that all its hubs are in the backbone. Only then is a whole point a design.
	Decided bool
	// IntegerColumns is the number of leading columns that are 0 or 1 in every design.
	IntegerColumns int

	in *instance.Instance
	// parents are the hubs, then the aggregators.
	parents []parent
	hubs    int
	edges   []edge
	clients []client
	choices []choice
	// freeAggregators counts the parents that are tied to no hub.
	freeAggregators int
	// backups are the ways to build a second uplink, and dualHomed the clients that have some.
	backups   []choice
	dualHomed []int
	// exits holds the hubs of each exit.
	exits [][]int
	loads exitLoads
	// risks are the shared risks to withstand, and backboneRisks those that leave every uplink in use.
	risks, backboneRisks []int
	pools                []pool
	// firstShadow is the first of the trailing columns that belong to pooled sites.
	firstShadow int
	// gravity times a client's send and another's receive is the traffic between them.
	gravity float64
	// capacities are those of a single circuit in the backbone, descending.
	capacities []float64
	// lazy are rows of the model that join the program only once they are violated.
	lazy  []*program.Row
	start *program.State
}

// parent is a location in the role of a hub or of an aggregator.
type parent struct {
	location int
	level    model.Level
	// hub is where its children's traffic enters the backbone: itself, the hub to which an aggregator is
	// tied, or model.None for an aggregator that is free to choose.
	hub int
	// sure hubs are in every design of the relaxation.
	sure bool
	// open is the column of taking the role; routers has one column for each router choice.
	open    int
	routers []int
	// children index choices, standbys backups, and edges edges.
	children, standbys, edges []int
	// reach holds the clients that can be in an aggregator's group, with their summed shares.
	reach                   []int
	reachSend, reachReceive float64
}

// edge is a possible backbone link between two hubs, with consecutive columns for its options.
type edge struct {
	*instance.Edge
	index, a, b, first int
}

// client is the location of the same number, as something to attach.
type client struct {
	pooled bool
	// send and receive are shares of all clients' gravity factors.
	send, receive float64
	// first and end delimit its choices. If implied, the first has no column and is taken when no
	// other is, which saves a row for each client.
	first, end int
	implied    bool
	// firstBackup and endBackup delimit its backups.
	firstBackup, endBackup int
}

func (c *client) mass() float64 { return (c.send + c.receive) / 2 }

// choice attaches a client, at a level, to a parent. A hub is its own parent and has no option.
type choice struct {
	client, column, parent int
	level                  model.Level
	option                 *instance.Option
	delayMs                float64
}

// Root returns the relaxation of the whole problem.
func Root(in *instance.Instance) *Relaxation {
	decided := !slices.ContainsFunc(in.Hubs, func(u int) bool { return !in.Sites[u].OnlyBackbone() })
	return build(in, in.Hubs, decided)
}

// ForBackbone returns the relaxation of the designs with exactly these backbone locations.
func ForBackbone(in *instance.Instance, locations []int) *Relaxation {
	return build(in, locations, true)
}

// Start returns the state from which solving begins.
func (r *Relaxation) Start() *program.State { return r.start.Clone() }

// Bytes estimates the relaxation's memory.
func (r *Relaxation) Bytes() int {
	return 100*len(r.clients) + 64*(len(r.choices)+len(r.backups)) + 160*len(r.lazy)
}

// assembly is a relaxation under construction.
type assembly struct {
	*Relaxation
	// hubAt maps a location to its hub or model.None, and aggregatorsAt to its other parents.
	hubAt         []int
	aggregatorsAt [][]int
	rows          []*program.Row
	sum           program.Builder
}

func build(in *instance.Instance, hubs []int, decided bool) *Relaxation {
	a := &assembly{Relaxation: &Relaxation{in: in, Decided: decided, hubs: len(hubs)}}
	a.Offset, a.Cancelled = in.BaseCost, in.BaseCost
	a.addParents(hubs)
	a.addEdges()
	a.addExits()
	a.addClients(a.lightSites())
	a.addBackups()
	a.IntegerColumns = len(a.Cost)
	a.addExitLoads()
	a.addPools()
	a.findRisks()
	a.addRows()
	a.chooseUnit()
	a.start = a.startingState()
	return a.Relaxation
}

func (a *assembly) column(cost float64) int {
	a.Cost = append(a.Cost, cost)
	return len(a.Cost) - 1
}

func (a *assembly) addEdges() {
	for i := range a.in.Edges {
		e := edge{Edge: &a.in.Edges[i], index: len(a.edges), first: len(a.Cost)}
		e.a, e.b = a.hubAt[e.A], a.hubAt[e.B]
		if e.a == model.None || e.b == model.None {
			continue
		}
		for _, o := range e.Options {
			a.column(o.Cost)
			if circuit := a.in.LinkTypes[o.Type].Capacity; !slices.Contains(a.capacities, circuit) {
				a.capacities = append(a.capacities, circuit)
			}
		}
		for _, end := range []int{e.a, e.b} {
			a.parents[end].edges = append(a.parents[end].edges, len(a.edges))
		}
		a.edges = append(a.edges, e)
	}
	slices.Sort(a.capacities)
	slices.Reverse(a.capacities)
}

func (a *assembly) addExits() {
	a.exits = make([][]int, len(a.in.Exits))
	for i, exit := range a.in.Exits {
		for _, u := range exit.Locations {
			if h := a.hubAt[u]; h != model.None {
				a.exits[i] = append(a.exits[i], h)
			}
		}
	}
}

// chooseUnit scales costs so that the engine's tolerances are small beside a whole design.
func (a *assembly) chooseUnit() {
	logs, count := 0.0, 0.0
	for _, cost := range a.Cost {
		if cost != 0 {
			logs += math.Log2(math.Abs(cost))
			count++
		}
	}
	a.Unit = math.Exp2(math.Round(logs/max(count, 1)) - 5)
}

// startingState activates the cheapest columns; prices bring in the others.
func (a *assembly) startingState() *program.State {
	s := program.NewState(len(a.Cost))
	s.Add(a.rows...)
	for _, p := range a.parents {
		if p.sure {
			s.Fix(p.open, true)
		}
		s.Activate(p.open)
		for _, router := range p.routers {
			s.Activate(router)
		}
		edges := slices.Clone(p.edges)
		slices.SortStableFunc(edges, func(e, f int) int { return a.edges[e].compare(a.edges[f]) })
		for _, e := range edges[:min(startEdges, len(edges))] {
			for i := range min(len(a.edges[e].Options), startOptions) {
				s.Activate(a.edges[e].first + i)
			}
		}
	}
	for _, c := range a.clients {
		for i := c.first; i < min(c.end, c.first+startChoices) && !c.implied && !c.pooled; i++ {
			s.Activate(a.choices[i].column)
		}
		for i := c.firstBackup; i < min(c.endBackup, c.firstBackup+startChoices); i++ {
			s.Activate(a.backups[i].column)
		}
	}
	return s
}
