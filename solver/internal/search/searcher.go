// Package search finds designs by simulated annealing over levels, parents, backbone links and
// OSPF weights. Routers and circuits follow from the loads, and overloads pay a rising penalty.
// Many short anneals, each on a region of one of the best designs so far, alternate with ever
// longer ones on the whole network.
//
// Each rule of the model has one home: attachments in tree.go, aggregators' loads in groups.go,
// failure states in failures.go, backups in failover.go, paths and exits in the routers of router.go,
// delay limits in delays.go, and capacities, router limits and weight changes in price.go.
package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/installed"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// Searcher looks for ever cheaper designs. Only Suggest may be called from several goroutines.
type Searcher struct {
	in   *instance.Instance
	best *incumbent.Incumbent
	seed int64
	w    *walker
	// running is the anneal in progress, or nil.
	running *annealing
	elite   elite
	plan    planner
	// known is the incumbent's cost when this searcher last looked at it or improved it.
	known float64
	// checkpoint is the work done when the running anneal began or last offered a design.
	checkpoint int
	// installed describes the installed network, or is nil.
	installed *Hint
	// rebalances counts the searches for weights alone.
	rebalances int

	mu    sync.Mutex
	hints []Hint
}

// New returns a searcher that offers its designs to the incumbent. Equal seeds give equal searches.
func New(in *instance.Instance, best *incumbent.Incumbent, seed int64) *Searcher {
	s := &Searcher{in: in, best: best, seed: seed, known: math.Inf(1)}
	if d, _ := installed.Design(in.Problem); d != nil {
		h := HintOf(d)
		s.installed, s.hints = &h, []Hint{h}
	}
	return s
}

func newWalker(c *catalog, seed int64) *walker {
	return &walker{network: newNetwork(c), random: rand.New(rand.NewPCG(uint64(seed), 0)), scales: scales{1, 1, 1, 1, 1}}
}

// Suggest queues a copy of a starting point. When the queue is full the oldest is dropped.
func (s *Searcher) Suggest(h Hint) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.hints) == maxHints {
		s.hints = slices.Delete(s.hints, 0, 1)
	}
	s.hints = append(s.hints, h.clone())
}

func (s *Searcher) nextHint() (h Hint, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.hints) == 0 {
		return Hint{}, false
	}
	h, s.hints = s.hints[len(s.hints)-1], s.hints[:len(s.hints)-1]
	return h, true
}

// Step does a fixed amount of work, or less if the context ends.
func (s *Searcher) Step(ctx context.Context) { s.work(ctx, workPerStep) }

func (s *Searcher) work(ctx context.Context, amount int) {
	if !searchable(s.in) || ctx.Err() != nil {
		return
	}
	if s.w == nil {
		s.w = newWalker(newCatalog(s.in), s.seed)
		s.plan.shares = workShares
		if s.w.estimator != nil {
			s.plan.shares = estimatedShares
		}
	}
	s.w.ctx = ctx
	for end := s.w.work + amount; s.w.work < end && ctx.Err() == nil; {
		switch {
		case s.running == nil:
			s.checkpoint = s.w.work
			next := s.prepare()
			s.rebalance()
			s.running = s.w.begin(next)
		case s.checkpointDue():
			s.w.visitBest(func() {
				s.w.conclude()
				s.offer()
			})
			s.checkpoint = s.w.work
		case s.w.advanceFor(s.running, workPerLook):
			s.finish()
		}
	}
	if ctx.Err() != nil {
		// An evaluation may have been cut short.
		s.running = nil
	}
}

// searchable reports whether every location can take some level, and one the Backbone level.
func searchable(in *instance.Instance) bool {
	return len(in.Hubs) > 0 && !slices.ContainsFunc(in.Sites, func(s instance.Site) bool { return s.Levels == 0 })
}

// checkpointDue reports whether an anneal with slow moves has a design that should not wait for its end.
func (s *Searcher) checkpointDue() bool {
	w, wait := s.w, workPerCheckpoint
	if math.IsInf(s.known, 1) {
		wait = workPerFirstCheckpoint
	}
	if !w.strict {
		wait *= lenientCheckpoints
	}
	slow := w.strict || w.hubs >= largeBackbone && (!w.rewirable || math.IsInf(s.known, 1))
	return slow && w.work-s.checkpoint > wait && s.improves(w.best.score)
}

func (s *Searcher) improves(found score) bool {
	_, best := s.best.Best()
	return found.valid() && found.beats(score{cost: min(best, math.MaxFloat64)})
}

// offer passes the network to the incumbent if it is better. It reports false if the verifier disagrees.
func (s *Searcher) offer() bool {
	w := s.w
	if w.ctx.Err() != nil || !s.improves(w.score()) {
		return true
	}
	w.spend(200 * len(w.Sites))
	evaluation := s.best.Offer(w.design())
	if evaluation.Valid() {
		s.known = min(s.known, evaluation.Cost.Total)
	}
	return evaluation.Valid()
}

// finish offers an anneal's result to the incumbent and to the elite.
func (s *Searcher) finish() {
	closed := s.running.closing
	s.running = nil
	s.plan.spent(s.w.work)
	if closed && s.offer() && s.w.ctx.Err() == nil {
		s.elite.admit(s.w.network)
	}
}

// news returns the incumbent design if someone else has improved it.
func (s *Searcher) news() *model.Design {
	d, cost := s.best.Best()
	if cost >= s.known {
		return nil
	}
	s.known = cost
	return d
}
