// Package replan chooses what to publish when a design is already in service, so that a planner
// is not shown a different network after each measurement.
package replan

import (
	"context"
	"math"

	"github.com/netplanner/netplanner/solver/internal/installed"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/ospf"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/model"
)

// effort is the work spent on hardware and then on weights, in steps of some tens of milliseconds.
type effort struct{ hardwareSteps, weightSteps int }

var (
	replanEffort = effort{30, 15}
	// With no money to spare, few changes can be taken back, and a descent finds nearly all of them.
	tieEffort = effort{2, 1}
)

// rounding is the share by which equal costs may differ.
const rounding = 1e-12

// Choose returns previous while it is valid and best, which must be valid, does not save
// minSavingsPercent of its cost. Otherwise it looks among the valid designs that cost at most that
// much more than best for the fewest changes of hardware, and then of weights. Its work is bounded
// and repeatable; if the context ends it returns the closest design so far.
func Choose(ctx context.Context, in *instance.Instance, verify func(*model.Design) *model.Evaluation,
	previous, best *model.Design, minSavingsPercent float64, seed int64,
) *model.Design {
	return chooseWith(ctx, in, verify, previous, best, minSavingsPercent, seed, replanEffort)
}

// KeepInstalled returns the design with the fewest changes to the installed network that it finds among
// those that cost no more than best, which must be valid. That is the installed network itself if it qualifies.
func KeepInstalled(ctx context.Context, in *instance.Instance, verify func(*model.Design) *model.Evaluation,
	best *model.Design, seed int64,
) *model.Design {
	d, _ := installed.Design(in.Problem)
	return chooseWith(ctx, in, verify, d, best, 0, seed, tieEffort)
}

func chooseWith(ctx context.Context, in *instance.Instance, verify func(*model.Design) *model.Evaluation,
	previous, best *model.Design, minSavingsPercent float64, seed int64, e effort,
) *model.Design {
	if previous == nil || len(previous.Sites) != len(best.Sites) {
		return best
	}
	share, least := minSavingsPercent/100, verify(best).Cost.Total
	if was := verify(previous); was.Valid() && was.Cost.Total-least <= math.Abs(was.Cost.Total)*max(share-rounding, rounding) {
		return previous
	}
	c := &chooser{
		in: in, verify: verify, previous: previous, budget: least + math.Abs(least)*max(share, rounding),
		closest: best, distance: distanceBetween(previous, best, least),
	}
	c.resemble(ctx, best)
	if c.distance.hardware+c.distance.weights > 0 {
		c.revise(ctx, search.Revision{Steps: e.hardwareSteps, Seed: seed})
	}
	if c.distance.weights > 0 {
		c.revise(ctx, search.Revision{Steps: e.weightSteps, Seed: seed, ExactWeights: true})
	}
	return c.closest
}

// chooser keeps the valid design within the budget that is closest to the previous one.
type chooser struct {
	in       *instance.Instance
	verify   func(*model.Design) *model.Evaluation
	previous *model.Design
	budget   float64
	closest  *model.Design
	distance distance
}

// revise runs one search. The weights of what it finds are brought closer without a change of
// routing. New hardware gets that at once, since the context may end at any time.
func (c *chooser) revise(ctx context.Context, r search.Revision) {
	if ctx.Err() != nil {
		return
	}
	r.Previous, r.Start, r.Budget = c.previous, c.closest, c.budget
	var waiting *model.Design
	search.Revise(ctx, c.in, r, func(d *model.Design) {
		hardware := c.distance.hardware
		if !c.consider(d) {
			return
		}
		waiting = d
		if c.distance.hardware < hardware {
			c.resemble(ctx, d)
			waiting = nil
		}
	})
	if waiting != nil {
		c.resemble(ctx, waiting)
	}
}

// resemble considers a design with as many of the previous weights as its routing allows.
func (c *chooser) resemble(ctx context.Context, d *model.Design) {
	before, inService := linksOf(c.previous), make([][2]int, len(d.Links))
	for i, l := range d.Links {
		was := weightsFrom(l.A, before[endsOf(l)])
		if min(was[0], was[1]) >= 1 && max(was[0], was[1]) <= model.MaxWeight {
			inService[i] = was
		}
	}
	if closer := ospf.Resemble(ctx, c.in, d, inService); closer != d {
		c.consider(closer)
	}
}

// consider reports whether a design is valid and within the budget, and keeps it unless it is
// further away than the closest.
func (c *chooser) consider(d *model.Design) bool {
	evaluation := c.verify(d)
	if !evaluation.Valid() || evaluation.Cost.Total > c.budget {
		return false
	}
	if away := distanceBetween(c.previous, d, evaluation.Cost.Total); away.compare(c.distance) <= 0 {
		c.closest, c.distance = d, away
	}
	return true
}
