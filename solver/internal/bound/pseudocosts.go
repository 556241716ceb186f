package bound

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/netplanner/netplanner/solver/internal/bound/relax"
)

// origin is the candidate that made a node.
type origin struct {
	candidate *relax.Candidate
	up        bool
	bound     float64
}

// distance is how far a candidate's sum moves in one of its children.
func distance(candidate *relax.Candidate, up bool) float64 {
	if up {
		return 1 - candidate.Fraction()
	}
	return candidate.Fraction()
}

type mean struct{ sum, count float64 }

// pseudocosts remembers how much each candidate has raised the bound, per unit of distance.
type pseudocosts struct {
	mu    sync.Mutex
	byKey map[uint64]*[2]mean
	// byKind is also per unit of size, and stands in for candidates not yet tried.
	byKind [relax.BranchKinds][2]mean
}

func direction(up bool) int {
	if up {
		return 1
	}
	return 0
}

func (h *pseudocosts) record(candidate *relax.Candidate, up bool, gain float64) {
	if math.IsInf(gain, 0) || math.IsNaN(gain) {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byKey == nil {
		h.byKey = map[uint64]*[2]mean{}
	}
	if h.byKey[candidate.Key] == nil {
		h.byKey[candidate.Key] = &[2]mean{}
	}
	rate := max(gain, 0) / max(distance(candidate, up), leastDistance)
	own, kind := &h.byKey[candidate.Key][direction(up)], &h.byKind[candidate.Kind][direction(up)]
	own.sum, own.count = own.sum+rate, own.count+1
	kind.sum, kind.count = kind.sum+rate, kind.count+candidate.Size
}

// learn records what the candidate that made a node has gained, once.
func (h *pseudocosts) learn(n *node, bound float64) {
	if o := n.origin; o != nil {
		h.record(o.candidate, o.up, bound-o.bound)
		n.origin = nil
	}
}

// expect returns a candidate's likely gains, down and up, and on how many trials they rest.
func (h *pseudocosts) expect(candidate *relax.Candidate) (gains [2]float64, trials float64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	trials = math.Inf(1)
	for i := range gains {
		rate, count := candidate.Size, 0.0
		if own := h.byKey[candidate.Key]; own != nil && own[i].count > 0 {
			rate, count = own[i].sum/own[i].count, own[i].count
		} else if kind := h.byKind[candidate.Kind][i]; kind.count > 0 {
			rate = candidate.Size * kind.sum / kind.count
		}
		gains[i], trials = rate*distance(candidate, i == 1), min(trials, count)
	}
	return gains, trials
}

type scored struct {
	*relax.Candidate
	score, trials float64
}

// branchOnBest branches on the candidate that promises most in both children. Promising ones that have seldom
// been tried are first tried by strong branching (Achterberg, Koch and Martin's reliability branching).
func (w *Worker) branchOnBest(ctx context.Context, n *node, candidates []relax.Candidate) []*node {
	gap := min(reachableGap*(w.tree.cutoff()-n.bound), max(math.Abs(n.bound), n.relaxation.Unit))
	score := func(gains [2]float64) float64 {
		return min(max(gains[0], leastGain*gap), gap) * min(max(gains[1], leastGain*gap), gap)
	}
	byScore := func(a, b scored) int { return cmp.Compare(b.score, a.score) }
	ranked := make([]scored, len(candidates))
	for i := range candidates {
		gains, trials := w.tree.pseudocosts.expect(&candidates[i])
		ranked[i] = scored{&candidates[i], score(gains), trials}
	}
	slices.SortStableFunc(ranked, byScore)
	reliable := reliableTrialsUndecided
	if n.relaxation.Decided {
		reliable = reliableTrials
	}
	ranked = ranked[:min(len(ranked), strongBranchCandidates)]
	for i := range ranked {
		if c := &ranked[i]; c.trials < reliable && len(ranked) > 1 && ctx.Err() == nil {
			c.score = score(w.strongBranch(ctx, n, c.Candidate, gap))
		}
	}
	best := *slices.MinFunc(ranked, byScore).Candidate
	children := make([]*node, 2)
	for i, up := range []bool{false, true} {
		children[i] = n.child(best.Child(n.state, up))
		children[i].origin = &origin{&best, up, n.bound}
	}
	best.Columns = nil
	return children
}

func (w *Worker) strongBranch(ctx context.Context, n *node, candidate *relax.Candidate, gap float64) (gains [2]float64) {
	for i, up := range []bool{false, true} {
		gains[i] = gap
		if state := candidate.Child(n.state, up); n.relaxation.Propagate(state) {
			gains[i] = min(w.lp.StrongBranch(ctx, state, strongBranchIterations)-w.lp.Bound, gap)
		}
		w.tree.pseudocosts.record(candidate, up, gains[i])
	}
	return gains
}
