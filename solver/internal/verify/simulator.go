package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// blockSize is how many neighbouring destinations an outage is routed for in a row. They change much
// the same loads, which then stay in the processor's cache.
const blockSize = 8

// findings are what the simulation of one outage shows.
type findings struct {
	// apart holds two nodes that the failure separates, if it does.
	apart    []int
	stranded []int
	tie      *tie
	exitTie  *exitTie
	moved    []uplinkLoad
	// utilization is the highest of a backbone link.
	utilization float64
	impact      model.Impact
}

// simulator is one goroutine's means to work through batches. It only reads the audit.
type simulator struct {
	*audit
	n          *network
	progress   *progress
	attachment *attachment
	shifter    *shifter
	assessor   *assessor
	router     *rerouter
	search     *paths
	trees      []*tree
	pieces     partition
	down       []bool
	// loads holds, for each routed outage of a batch, how its loads differ from the intact ones.
	loads []float64
}

func newSimulator(a *audit, n *network, progress *progress) *simulator {
	t := newAttachment(n)
	return &simulator{
		audit: a, n: n, progress: progress, attachment: t, shifter: newShifter(t), assessor: newAssessor(t),
		router: newRerouter(n.backbone, n.matrices), search: newPaths(n.backbone), down: make([]bool, len(n.links)),
	}
}

func (s *simulator) run(b *batch) {
	var routed []*outage
	s.shifter.reset()
	for i := range b.outages {
		if s.ctx.Err() != nil {
			return
		}
		o := &b.outages[i]
		s.enter(o, len(routed))
		if o.binding && s.reroutes() {
			routed = append(routed, o)
		}
	}
	size := len(routed) * len(s.n.load.values)
	s.loads = slices.Grow(s.loads[:0], size)[:size]
	clear(s.loads)
	for block := range slices.Chunk(s.n.pieces.order, blockSize) {
		if len(routed) > 0 && s.ctx.Err() == nil {
			s.route(block, routed)
		}
		s.progress.step(len(block))
	}
	b.peaks = make([]peak, len(s.n.links))
	for i, o := range routed {
		s.findPeaks(o, s.loadOf(i), b.peaks)
	}
}

func (s *simulator) loadOf(routed int) table {
	size := len(s.n.load.values)
	return table{s.loads[routed*size : (routed+1)*size], s.n.matrices}
}

// enter finds all about an outage that needs no routing, and how it changes the demands.
func (s *simulator) enter(o *outage, index int) {
	mark(s.down, o.links, true)
	defer mark(s.down, o.links, false)
	pieces := &s.n.pieces
	if len(o.links) > 0 {
		pieces = &s.pieces
		pieces.find(s.n.backbone, s.down)
		o.apart = s.separated(o.router)
	}
	if o.binding {
		s.attachment.fail(o.router, o.guarded)
		o.stranded = s.attachment.stranded(o.router)
		if s.reroutes() {
			o.moved = s.attachment.movedLoads()
			o.exitTie = s.shifter.shift(index, o, s.down)
		}
	}
	if s.options.Analyze {
		s.attachment.fail(o.router, o.uplinks)
		o.impact = s.assessor.assess(pieces)
	}
}

// separated returns two nodes in service that had a path between them and have none now, or nil.
func (s *simulator) separated(router int) []int {
	seen := map[int]int{}
	for _, node := range s.pieces.first {
		if s.n.locations[node] == router {
			continue
		}
		home := s.n.pieces.piece[node]
		if other, twice := seen[home]; twice {
			return []int{other, node}
		}
		seen[home] = node
	}
	return nil
}

func (s *simulator) route(destinations []int, routed []*outage) {
	unique := s.p.Survivability == model.Protected && s.p.Routing == model.UniquePaths
	// pending has, for each tree, the changes of the outages still to come.
	var pending [][]change
	for _, to := range destinations {
		changes := s.shifter.changes[to]
		if idle := s.n.demand.receive[to] == 0 && len(s.n.demand.listed[to]) == 0 && len(changes) == 0; idle && !unique {
			continue
		}
		if len(s.trees) == len(pending) {
			s.trees = append(s.trees, newTree(s.n.backbone, s.n.matrices))
		}
		t := s.trees[len(pending)]
		s.search.find(s.down, to)
		s.search.carry(&s.n.demand, t.flow, table{})
		t.build(s.search)
		pending = append(pending, changes)
	}
	for i, o := range routed {
		failed := model.None
		if o.router != model.None && s.d.Sites[o.router].Level == model.Backbone {
			failed = s.n.node[o.router]
		}
		for k, changes := range pending {
			own := 0
			for own < len(changes) && int(changes[own].outage) == i {
				own++
			}
			pending[k] = changes[own:]
			if t := s.router.reroute(s.trees[k], o.links, failed, changes[:own], s.loadOf(i), unique && o.tie == nil); t != nil {
				o.tie = t
			}
		}
	}
}

func (s *simulator) findPeaks(o *outage, load table, peaks []peak) {
	addScaled(load.values, s.n.load.values, 1)
	for i := range peaks {
		most := slices.Max(load.values[2*i*load.matrices : (2*i+2)*load.matrices])
		if most > o.utilization*s.result.Links[i].Capacity {
			o.utilization = most / s.result.Links[i].Capacity
		}
		if !(most <= peaks[i].load) {
			top := highest(load.row(2*i), load.row(2*i+1))
			top.failure = o.Failure
			peaks[i].raise(top)
		}
	}
}
