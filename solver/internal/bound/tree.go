// Package bound proves lower bounds by branch and cut. It branches on the backbone's nodes, then, in
// a smaller program for each set of nodes, on its links, and last on single shortest paths.
package bound

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"sync"

	"github.com/netplanner/netplanner/solver/internal/bound/enumerate"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
	"github.com/netplanner/netplanner/solver/internal/bound/routes"
	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/lp/tableau"
	"github.com/netplanner/netplanner/solver/internal/search"
)

// Options steer a Tree.
type Options struct {
	// MemoryLimit is the number of bytes that the open nodes may take.
	MemoryLimit int
	// Part of Parts is this tree's share of the search; see division.
	Part, Parts int
	// Suggest receives starting points for the primal search, from any goroutine.
	Suggest func(search.Hint)
	// NewEngine defaults to the tableau in front of the LP engine.
	NewEngine func() lp.Resolver
}

// node is a set of designs that is still open.
type node struct {
	// bound holds for all its designs that beat the cutoff.
	bound     float64
	id, depth int

	// relaxation is nil until a node that has only its backbone is first taken up.
	relaxation *relax.Relaxation
	backbone   []int
	state      *program.State
	routing    *routing
	// base is the state in which the relaxation's first node branched. A node that was stripped of its
	// cuts starts again from the rows of that.
	base     *program.State
	stripped bool

	origin   *origin
	progress progress
}

// routing is what a node with fixed links knows of its paths.
type routing struct {
	edges     []int
	decisions *routes.Decisions
	// realized says that weights and changeCost are worked out. weights is nil if none were found.
	realized   bool
	weights    []int
	changeCost float64
	// While branch is set, the node has no state and its routings are enumerated.
	enumeration *enumeration
	branch      *enumerate.Branch
}

// Tree is the shared state of a branch and cut. It is safe for concurrent use.
type Tree struct {
	in        *instance.Instance
	incumbent *incumbent.Incumbent
	options   Options
	// pathsExact says that branching on paths can end every node with fixed links.
	pathsExact bool
	// step is set with the root's relaxation, before a second node exists.
	step        objectiveStep
	pseudocosts pseudocosts

	mu      sync.Mutex
	open    nodeHeap
	taken   map[*node]float64
	workers int
	created int
	// bytes is at least what the open nodes take: their size when last counted, plus all pushed since.
	bytes int
	// abandoned is the least bound of the nodes that were given up unsolved.
	abandoned float64
	division  division
}

// New returns a tree that holds the whole problem and posts to the incumbent.
func New(in *instance.Instance, best *incumbent.Incumbent, options Options) *Tree {
	if options.NewEngine == nil {
		options.NewEngine = newEngine
	}
	in = in.Relaxed()
	t := &Tree{
		in: in, pathsExact: routes.Exact(in), incumbent: best, options: options, taken: map[*node]float64{},
		abandoned: math.Inf(1),
	}
	t.division.begin(options.Parts)
	t.push(&node{})
	return t
}

func newEngine() lp.Resolver { return tableau.New(lp.New()) }

// rootRelaxation builds the program of the whole problem, and takes the objective's step from it and
// from the weight changes, which nodes add to it.
func (t *Tree) rootRelaxation() *relax.Relaxation {
	root := relax.Root(t.in)
	var changeCosts []float64
	for _, e := range t.in.Edges {
		if e.WeightChangeCost != 0 {
			changeCosts = append(changeCosts, e.WeightChangeCost)
		}
	}
	step := root.ObjectiveStep(changeCosts...)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.step = objectiveStep(step)
	return root
}

// cutoff is the bound at which a node cannot hold a better design than the best.
func (t *Tree) cutoff() float64 {
	_, best := t.incumbent.Best()
	if t.division.pending.Load() {
		best = t.division.best
	}
	return t.step.cutoff(best)
}

// take returns the open node with the least bound, or nil.
func (t *Tree) take(w *Worker) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.open) == 0 || t.division.pending.Load() && w.number > 0 {
		return nil
	}
	n := heap.Pop(&t.open).(*node) //nolint:forcetypeassert // the heap holds nothing else
	t.taken[n] = n.bound
	return n
}

// canWait reports whether a taken node's bound has risen so far above another's that the search may
// end before it needs more work.
func (t *Tree) canWait(n *node) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.open) == 0 {
		return false
	}
	least := t.open[0].bound
	return n.bound > least+leadToWait*(t.cutoff()-least)
}

// replace swaps a taken node for what is left of it.
func (t *Tree) replace(n *node, left []*node, abandoned bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.taken, n)
	if abandoned {
		t.abandoned = min(t.abandoned, n.bound)
	}
	for _, child := range left {
		t.push(child)
	}
	// Nodes above an abandoned one cannot raise the bound.
	if len(t.open) > 0 && t.open[0].bound >= min(t.cutoff(), t.abandoned+math.Abs(t.abandoned)*abandonedMargin) {
		t.open, t.bytes = nil, 0
	}
	if t.division.pending.Load() {
		t.divideIfReady()
	} else if t.bytes > t.options.MemoryLimit {
		t.fitMemory()
	}
	t.incumbent.RaiseBound(min(t.partBound(), t.division.others))
}

func (t *Tree) push(n *node) {
	if n.id == 0 {
		t.created++
		n.id = t.created
	}
	t.bytes += nodeBytes
	if n.state != nil {
		t.bytes += n.state.Bytes(nil)
	}
	heap.Push(&t.open, n)
}

func (t *Tree) partBound() float64 {
	least := t.abandoned
	if len(t.open) > 0 {
		least = min(least, t.open[0].bound)
	}
	for _, bound := range t.taken {
		least = min(least, bound)
	}
	if least >= t.cutoff() {
		_, best := t.incumbent.Best()
		return best
	}
	return t.step.roundUp(least)
}

// PartBound returns a bound on this tree's part of the search, or the best cost if that is less.
func (t *Tree) PartBound() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.partBound()
}

// Finished reports whether no node is left.
func (t *Tree) Finished() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.open) == 0 && len(t.taken) == 0
}

// compareNodes puts the least bound first, and among equals the newest, which dives.
func compareNodes(a, b *node) int { return cmp.Or(cmp.Compare(a.bound, b.bound), b.id-a.id) }

type nodeHeap []*node

func (h nodeHeap) Len() int           { return len(h) }
func (h nodeHeap) Less(i, j int) bool { return compareNodes(h[i], h[j]) < 0 }
func (h nodeHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *nodeHeap) Push(n any)        { *h = append(*h, n.(*node)) } //nolint:forcetypeassert // see take

func (h *nodeHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = slices.Delete(*h, len(*h)-1, len(*h))
	return last
}
