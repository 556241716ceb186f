package search

import (
	"context"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// Revision asks for the design with the fewest changes from a previous one, within a budget.
type Revision struct {
	// Previous has a site for each location and need not be valid.
	Previous *model.Design
	// Start is a valid design within the budget.
	Start  *model.Design
	Budget float64
	// ExactWeights makes the search keep the previous weights themselves. Otherwise it works with
	// multiples of them, between which there is more room for new routings.
	ExactWeights bool
	// Steps is the work to do, in units of Searcher.Step.
	Steps int
	Seed  int64
}

// Revise searches for such a design and passes each closer one to found, unverified.
func Revise(ctx context.Context, in *instance.Instance, r Revision, found func(*model.Design)) {
	c := newCatalog(in.Widened(r.Previous))
	previous, start := r.Previous, r.Start
	if r.ExactWeights || c.anchored || c.Routing == model.ECMP {
		c.anchor(max(c.weightRange/2*count(c.anchored), heaviest(previous)))
	} else {
		previous, start = magnified(previous), magnified(start)
	}
	w := newWalker(c, r.Seed)
	w.ctx = ctx
	// The caller has the last word on the budget, so rounding errors must not rule a design out here.
	w.revision = newRevision(c, previous, r.Budget+1e-11*(math.Abs(r.Budget)+in.BaseCost))
	closest, closestScore := HintOf(start), worstScore
	for round := 0; round == 0 || w.work < r.Steps*workPerStep && round <= roundsPerSite*len(in.Sites); round++ {
		var s schedule
		if round == 0 {
			s = w.descend(closest)
		} else {
			s = w.approach([]Hint{HintOf(start), HintOf(previous), closest, closest}[round%4])
		}
		if !w.run(s) {
			return
		}
		if w.valid() && w.score().beats(closestScore) {
			d := w.design()
			closest, closestScore = HintOf(d), w.score()
			found(d)
		}
	}
}

// descend takes back the changes that cost nothing, and prepares a short anneal with no noise.
func (w *walker) descend(from Hint) schedule {
	w.revision.perChange = 0
	w.construct(from)
	w.rescale()
	w.revision.perChange = tieBreakPrice * min(w.scales.siteCost, w.scales.linkCost)
	w.setPenaltyFactor(rigid)
	w.focusOnAll()
	w.caution, w.temperature = trustNone, 0
	w.audit()
	var differing []int
	for e := range w.edges {
		if w.open.Has(w.edges[e].a) && w.open.Has(w.edges[e].b) && w.weight(e)+w.revision.link(e).Weight != 0 {
			differing = append(differing, e)
		}
	}
	w.tryReverting(differing)
	w.tryReverting(slices.DeleteFunc(slices.Clone(differing), func(e int) bool { return w.weight(e) == 0 || w.revision.link(e).Weight == 0 }))
	for i := 0; i < len(differing) && w.ctx.Err() == nil; i++ {
		w.tryReverting(differing[i : i+1])
	}
	return schedule{
		moves: min(w.size(polishMovesPerHub), maxRevisionMoves), temperature: tieBreakPrice * tieBreakPrice, penaltyFactor: rigid,
		reach: backboneNodes, giveUp: math.Inf(1), keepStart: true,
	}
}

// tryReverting gives some edges their previous link, or none.
func (w *walker) tryReverting(edges []int) {
	limit := w.value()
	for _, e := range edges {
		if previous := w.revision.link(e); previous.Weight > 0 {
			w.buildLike(e, *previous)
		} else if w.weight(e) != 0 && previous.Circuits == anyCircuits {
			w.remove(e)
		}
	}
	w.decide(w.reweighted(), limit, math.Inf(1))
}

// approach prepares an anneal at a random price for a change.
func (w *walker) approach(from Hint) schedule {
	w.revision.perChange = w.scales.hubCost
	w.construct(from)
	w.rescale()
	w.revision.perChange = w.draw(span{leastChangePrice * min(w.scales.siteCost, w.scales.linkCost), mostChangePrice * w.scales.hubCost})
	w.setPenaltyFactor(rigid)
	if w.oneIn(2) {
		w.focusOnAll()
	} else {
		w.focusOnRegion(w.random.IntN(len(w.Hubs)))
	}
	return schedule{
		moves:       min(w.size(w.draw(reviseSettings.movesPerHub)), maxRevisionMoves),
		temperature: w.draw(reviseSettings.temperature), penaltyFactor: w.draw(reviseSettings.penaltyFactor),
		reach: max(backboneLinks, w.someReach()), giveUp: math.Inf(1), keepStart: true,
	}
}

// run does a whole anneal, and reports false if the context ended first.
func (w *walker) run(s schedule) bool {
	a := w.begin(s)
	for w.ctx.Err() == nil {
		if w.advanceFor(a, workPerLook) {
			return w.ctx.Err() == nil
		}
	}
	return false
}

func heaviest(d *model.Design) int {
	most := 1
	for _, l := range d.Links {
		most = max(most, l.Weight, l.ReverseWeight)
	}
	return most
}

// magnified returns a design with the same routing whose weights span the range of fresh ones.
func magnified(d *model.Design) *model.Design {
	d, factor := &model.Design{Sites: d.Sites, Links: slices.Clone(d.Links)}, max(1, uniqueWeightRange/heaviest(d))
	for i := range d.Links {
		d.Links[i].Weight *= factor
		d.Links[i].ReverseWeight *= factor
	}
	return d
}
