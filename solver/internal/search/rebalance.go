package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/internal/weights"
	"github.com/netplanner/netplanner/solver/model"
)

// rebalance hands a large backbone that is overloaded to the search for weights alone, which is far
// quicker at that. It does so while there is no design: once if links are installed, and before each
// anneal, for ever longer, if no others can be built.
func (s *Searcher) rebalance() {
	w := s.w
	overloaded := slices.ContainsFunc(w.backbone.Links.Members, func(e int) bool { return w.links.items[e].price.faults > 0 })
	due := !w.rewirable || s.installed != nil && s.rebalances == 0
	if !due || !overloaded || !math.IsInf(s.known, 1) || w.hubs < largeBackbone || w.defects(&w.totals) > 0 {
		return
	}
	steps := rebalanceSteps << min(s.rebalances, maxRebalanceDoublings)
	s.rebalances++
	w.spend(steps * workPerStep)
	balanced := w.balanced(steps)
	if balanced == nil {
		return
	}
	for _, l := range balanced.Links {
		w.buildLike(w.EdgeBetween(l.A, l.B), l)
	}
	w.force()
	w.conclude()
	s.offer()
}

// balanced returns the network with its largest circuits and the weights that fill them least, or nil.
func (w *walker) balanced(steps int) *model.Design {
	start := w.design()
	roomiest := start.Clone()
	for i := range roomiest.Links {
		l := &roomiest.Links[i]
		given := &w.edges[w.EdgeBetween(l.A, l.B)]
		l.Circuits = given.Options[len(given.Options)-1].Circuits
		// Changes of weight are counted from these.
		if given.InstalledWeight != 0 {
			l.Weight, l.ReverseWeight = given.InstalledWeight, given.InstalledReverseWeight
		}
	}
	evaluation, err := verify.Run(w.ctx, w.Problem, roomiest, verify.Options{})
	if err != nil {
		return nil
	}
	network := weights.NewNetwork(w.Problem, roomiest, evaluation, nil)
	options := weights.Options{Seed: w.random.Int64(), Threads: 1, WorkLimit: steps, MemoryLimit: rebalanceMemory, Start: start}
	search, err := weights.NewSearch(w.ctx, network, options)
	if err != nil {
		return nil
	}
	search.Run(w.ctx)
	if best := search.Best(); best != nil {
		return network.Design(best)
	}
	return nil
}
