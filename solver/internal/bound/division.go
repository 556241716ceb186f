package bound

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
)

// division splits a search among machines that do not talk to each other. Each grows the same top of
// the tree, on one goroutine and ignoring the primal search so that timing plays no part, and then
// keeps every Parts-th open node. The parts are disjoint and cover all that is open.
type division struct {
	pending atomic.Bool
	// best is the cost of the best design that the top of the tree itself has found.
	best float64
	// effort is what the top of the tree has taken below the root.
	effort int
	// others is the least bound of the nodes left to other parts.
	others      float64
	fingerprint string
}

func (d *division) begin(parts int) {
	d.best, d.others = math.Inf(1), math.Inf(1)
	d.pending.Store(parts > 1)
}

func (t *Tree) divideIfReady() {
	enough := leastNodesPerPart * t.options.Parts
	if t.division.effort < effortToDivide {
		enough = max(enough, nodesToDivide)
	}
	if len(t.open) > 0 && len(t.open) < enough {
		return
	}
	slices.SortFunc(t.open, compareNodes)
	digest := sha256.New()
	var own nodeHeap
	for i, n := range t.open {
		digest.Write(fmt.Appendln(nil, n.id, n.depth, math.Float64bits(n.bound)))
		// Dealing back and forth evens out the parts.
		seat := i % (2 * t.options.Parts)
		if min(seat, 2*t.options.Parts-1-seat) == t.options.Part {
			own = append(own, n)
		} else {
			t.division.others = min(t.division.others, n.bound)
		}
	}
	t.open, t.division.fingerprint = own, fmt.Sprintf("%x", digest.Sum(nil)[:8])
	t.division.pending.Store(false)
}

// Split identifies how the search was divided. It is empty until it has been.
func (t *Tree) Split() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.division.fingerprint
}
