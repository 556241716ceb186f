package testplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// routing searches all weights of one graph by deciding which paths are shortest. What is decided
// bounds the cost from below. If some weights that respect it also fit the equipment of that bound,
// the bound is met; if not, a decision that is in the way is made next, in every possible way.
type routing struct {
	*enumeration
	*graph
	*hierarchy
	all   []link
	flows []flow
	// rounds counts the matrices of all states, each of which loads the arcs on its own.
	rounds int
	// changes is what is paid for the installed weights that are left free, and freed their number.
	changes float64
	freed   int
	removed float64
	decided []choice
}

// flow is traffic between two nodes, or a node and an exit, as the capacity that it needs.
type flow struct {
	round, state, from, to int
	need                   float64
}

func (e *enumeration) chooseRouting(g *graph, links []link, below *hierarchy) {
	r := &routing{enumeration: e, graph: g, hierarchy: below, all: links, removed: e.removals(links)}
	if e.equip(links, slices.Concat(below.uplinkNeed, make([]float64, len(g.links))), e.budget()-r.removed) == nil {
		return
	}
	r.decided = make([]choice, r.exitDecision(len(g.states), 0, 0))
	r.addFlows(below.situations[0], 0, e.p.MaxUtilization)
	for _, s := range below.situations[1:] {
		if state := slices.Index(g.states, g.outage(s.router, s.cut, e.sites)); state > 0 || !s.harmless {
			r.addFlows(s, state, e.p.FailureUtilization)
		}
	}
	for i := 0; e.p.Survivability == model.Protected && i < len(g.links); i++ {
		r.addFlows(below.situations[0], slices.Index(g.states, outage{links: 1 << i}), e.p.FailureUtilization)
	}
	if r.cheapest() != nil {
		r.fixWeights(0, nil)
	}
}

func (r *routing) addFlows(s *situation, state int, share float64) {
	if r.tuning() {
		share = 1
	}
	for _, demand := range r.backboneDemands(s) {
		for from := range demand {
			for to, rate := range demand[from] {
				if rate > 0 {
					r.flows = append(r.flows, flow{r.rounds, state, from, to, rate / share})
				}
			}
		}
		r.rounds++
	}
}

// variable is the index of an arc's weight.
func (r *routing) variable(arc int) int {
	if r.p.Weights == model.PerDirection {
		return arc
	}
	return arc / 2
}

func (r *routing) variables() int { return r.variable(2 * len(r.links)) }

// hold fixes a link's weights to those that an entry from a location states.
func (r *routing) hold(rules []rule, i, from, forward, reverse int) []rule {
	there := 2 * i
	if from != r.links[i].a {
		there++
	}
	rules = fixed(rules, r.variables(), r.variable(there), forward)
	return fixed(rules, r.variables(), r.variable(there^1), cmp.Or(reverse, forward))
}

// fixWeights holds pinned weights, and tries both keeping and freeing each installed one.
func (r *routing) fixWeights(i int, rules []rule) {
	if i == len(r.links) {
		r.search(rules)
		return
	}
	entry, _ := listing(r.p, r.links[i].a, r.links[i].b)
	have, _ := inService(r.p, r.links[i].a, r.links[i].b)
	if entry.PinnedWeight != 0 {
		rules = r.hold(rules, i, entry.A, entry.PinnedWeight, entry.PinnedReverseWeight)
	}
	limit := r.p.MaxWeightChanges
	if have.Weight == 0 || limit == nil && r.tuning() {
		r.fixWeights(i+1, rules)
		return
	}
	r.fixWeights(i+1, r.hold(rules, i, have.A, have.Weight, have.ReverseWeight))
	if limit == nil || r.freed < *limit {
		before := r.changes
		r.changes, r.freed = before+have.WeightChangeCost, r.freed+1
		r.fixWeights(i+1, rules)
		r.changes, r.freed = before, r.freed-1
	}
}

// needs returns the capacity that each arc needs in each round, indexed by round*arcs + arc.
func (r *routing) needs(v view) []float64 {
	arcs := 2 * len(r.links)
	need := make([]float64, r.rounds*arcs)
	for _, f := range r.flows {
		r.follow(f.state, f.from, f.to, v, func(s *split, share float64) {
			for i, arc := range s.arcs {
				need[f.round*arcs+arc] += f.need * share * s.shares[i]
			}
		})
	}
	return need
}

func (r *routing) utilization(v view) (highest float64) {
	for at, need := range r.needs(v) {
		highest = max(highest, need/r.links[at/2%len(r.links)].bundles[0].capacity)
	}
	return highest
}

func (r *routing) improves(utilization float64) bool { return utilization < r.best.Value-1e-10 }

// cheapest equips the network for what is known, or returns nil if that beats no design so far.
func (r *routing) cheapest() *equipment {
	if slices.ContainsFunc(r.deadlines, func(d deadline) bool { return r.slowest(d, r.known) > d.ms }) {
		return nil
	}
	need := slices.Concat(r.uplinkNeed, make([]float64, len(r.links)))
	if r.tuning() {
		if !r.improves(r.utilization(r.known)) {
			return nil
		}
		return r.equip(r.all, need, math.Inf(1))
	}
	for at, capacity := range r.needs(r.known) {
		i := len(r.uplinks) + at/2%len(r.links)
		need[i] = max(need[i], capacity)
	}
	return r.equip(r.all, need, r.best.Value-r.changes-r.removed)
}

func (r *routing) search(rules []rule) {
	hardware := r.cheapest()
	if hardware == nil {
		return
	}
	values := wholeWeights(r.variables(), rules, r.spend)
	if values == nil {
		return
	}
	weights := make([]int, 2*len(r.links))
	for arc := range weights {
		weights[arc] = values[r.variable(arc)]
	}
	taken := r.under(weights)
	switch decision := r.obstacle(hardware, taken); {
	case decision != model.None:
		r.branch(decision, rules)
	case r.tuning():
		r.keep(r.all, hardware, weights, r.utilization(taken))
		r.search(rules)
	default:
		r.keep(r.all, hardware, weights, hardware.cost+r.changes+r.removed)
	}
}

func (r *routing) branch(decision int, rules []rule) {
	all := r.possible(decision)
	for _, chosen := range all.parts(r.mayTie(decision)) {
		narrowed, best := slices.Clip(rules), r.pathOf(decision, chosen.first())
		for _, member := range (all &^ (1 << chosen.first())).parts(false) {
			rival := r.pathOf(decision, member.first())
			if chosen&member == 0 {
				narrowed = append(narrowed, r.longer(rival, best, 1))
			} else {
				narrowed = append(narrowed, r.longer(rival, best, 0), r.longer(best, rival, 0))
			}
		}
		r.decided[decision] = chosen
		r.search(narrowed)
	}
	r.decided[decision] = 0
}

// mayTie allows a tie under ECMP, and between the locations of an exit that a node has no traffic with.
func (r *routing) mayTie(decision int) bool {
	return r.p.Routing == model.ECMP ||
		decision >= len(r.trips) && !slices.ContainsFunc(r.flows, func(f flow) bool { return r.exitOf(f.state, f.from, f.to) == decision })
}

// longer is the rule that one path exceeds another by a margin or more.
func (r *routing) longer(p, than *path, margin float64) rule {
	row := make(rule, r.variables()+1)
	for _, arc := range p.arcs {
		row[r.variable(arc)]++
	}
	for _, arc := range than.arcs {
		row[r.variable(arc)]--
	}
	row[r.variables()] = -margin
	return row
}

// obstacle returns an open decision of the largest flow on an overloaded link, or else of a pair that
// is too slow or tied, or else None.
func (r *routing) obstacle(hardware *equipment, taken view) int {
	if decision := r.overloading(hardware, taken); decision != model.None {
		return decision
	}
	for _, d := range r.deadlines {
		if r.slowest(d, taken) > d.ms {
			return r.undecided(0, d.from, d.to)
		}
	}
	if r.p.Routing == model.ECMP {
		return model.None
	}
	tied := func(decision int) bool {
		chosen, _ := taken(decision)
		return chosen.size() > 1
	}
	for t := range r.trips {
		if tied(t) {
			return r.prerequisite(t)
		}
	}
	for _, f := range r.flows {
		if decision := r.exitOf(f.state, f.from, f.to); decision != model.None && tied(decision) {
			return r.prerequisite(decision)
		}
	}
	return model.None
}

func (r *routing) overloading(hardware *equipment, taken view) int {
	need, found, largest := r.needs(taken), model.None, 0.0
	for _, f := range r.flows {
		overloads := func(arc int) bool {
			b, load := hardware.bundles[len(r.uplinks)+arc/2], need[f.round*2*len(r.links)+arc]
			if r.tuning() {
				return !r.improves(load / b.capacity)
			}
			return !carries(b, load)
		}
		r.follow(f.state, f.from, f.to, taken, func(s *split, _ float64) {
			if f.need <= largest || !slices.ContainsFunc(s.arcs, overloads) {
				return
			}
			if decision := r.undecided(f.state, f.from, f.to); decision != model.None {
				found, largest = decision, f.need
			}
		})
	}
	return found
}
