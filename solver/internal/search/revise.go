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
	w.revision = newRevision(c, previous, r.Budget)
	closest, closestScore := HintOf(start), worstScore
	for round := 0; w.work < r.Steps*workPerStep && round < roundsPerSite*len(in.Sites); round++ {
		from := []Hint{HintOf(previous), closest, closest, HintOf(start)}[round%4]
		if !w.run(w.approach(from)) {
			return
		}
		if w.valid() && w.score().beats(closestScore) {
			d := w.design()
			closest, closestScore = HintOf(d), w.score()
			found(d)
		}
	}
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
