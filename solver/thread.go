package solver

import (
	"context"
	"time"

	"github.com/netplanner/netplanner/solver/internal/bound"
	"github.com/netplanner/netplanner/solver/internal/search"
)

// thread alternates between the proof and the primal search.
type thread struct {
	*run
	prover   *bound.Worker
	searcher *search.Searcher
	// leads says that it spends a share on the primal search. The others do so only when idle.
	leads              bool
	searching, proving time.Duration
}

func (t *thread) loop(ctx context.Context) {
	defer t.prover.Close()
	for t.more(ctx) {
		if !t.searchDue() {
			began := time.Now()
			worked := t.prover.Step(ctx)
			t.proving += t.spentSince(began)
			if worked {
				continue
			}
			t.proofEnded.Store(t.tree.Finished())
		}
		began := time.Now()
		t.searcher.Step(ctx)
		t.searching += t.spentSince(began)
	}
}

// spentSince measures a step. Under a work limit all count the same, so that the clock plays no part.
func (t *thread) spentSince(began time.Time) time.Duration {
	if t.options.WorkLimit > 0 {
		return 1
	}
	return time.Since(began)
}

// searchDue gives the primal search half of all threads' time while it keeps improving, and an eighth
// once it has long stopped.
func (t *thread) searchDue() bool {
	if !t.leads {
		return false
	}
	recency := float64(t.improvedAt.Load()+1) / float64(t.steps.Load()+1)
	if best, _ := t.incumbent.Best(); best == nil {
		recency = 1
	}
	share := (1 + 3*min(1, 1.5*recency)) / 8 * float64(t.options.Threads)
	return float64(t.searching) <= share*float64(t.searching+t.proving)
}
