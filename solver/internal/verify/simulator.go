package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

const (
	// blockSize is how many neighbouring destinations an outage is routed for in a row. They change much
	// the same loads, which then stay in the processor's cache.
	blockSize = 4
	// cacheLine is how many rates fill one.
	cacheLine = 8
)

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
	// loads holds, for each group of as many routed outages as there are lanes, how their loads differ
	// from the intact ones.
	loads []float64
	lanes int
}

func newSimulator(a *audit, n *network, progress *progress) *simulator {
	t, lanes := newAttachment(n), max(1, cacheLine/n.matrices)
	return &simulator{
		audit: a, n: n, progress: progress, attachment: t, shifter: newShifter(t), assessor: newAssessor(t),
		lanes: lanes, router: newRerouter(n.backbone, lanes, n.matrices), search: newPaths(n.backbone), down: make([]bool, len(n.links)),
	}
}

func (s *simulator) run(b *batch) {
	var routed []*outage
	s.shifter.reset()
	for _, o := range b.outages {
		if s.ctx.Err() != nil {
			return
		}
		s.enter(o, len(routed))
		if o.binding && s.reroutes() {
			routed = append(routed, o)
		}
	}
	size := (len(routed) + s.lanes - 1) / s.lanes * s.lanes * len(s.n.load.values)
	s.loads = slices.Grow(s.loads[:0], size)[:size]
	clear(s.loads)
	for block := range slices.Chunk(s.n.pieces.order, blockSize) {
		if len(routed) > 0 && s.ctx.Err() == nil {
			s.route(block, routed)
		}
		s.progress.step(len(block))
	}
	b.peaks = make([]peak, len(s.n.links))
	for first := 0; first < len(routed); first += s.lanes {
		s.findPeaks(routed[first:min(first+s.lanes, len(routed))], s.loadFrom(first), b.peaks)
	}
}

// loadFrom returns the loads of the group that starts with a routed outage.
func (s *simulator) loadFrom(first int) table {
	size := len(s.n.load.values)
	return table{s.loads[first*size : (first+s.lanes)*size], s.lanes * s.n.matrices}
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
	for first := 0; first < len(routed); first += s.lanes {
		s.router.load = s.loadFrom(first)
		for k := range pending {
			s.router.tree = s.trees[k]
			for lane, o := range routed[first:min(first+s.lanes, len(routed))] {
				if t := s.router.reroute(lane, o.links, s.failedNode(o), takeChanges(&pending[k], first+lane), unique && o.tie == nil); t != nil {
					o.tie = t
				}
			}
			s.router.deliver(s.trees[k])
		}
	}
}

func (s *simulator) failedNode(o *outage) int {
	if o.router == model.None || s.d.Sites[o.router].Level != model.Backbone {
		return model.None
	}
	return s.n.node[o.router]
}

// takeChanges takes those of one outage off the front of a list.
func takeChanges(list *[]change, outage int) []change {
	count := 0
	for count < len(*list) && int((*list)[count].outage) == outage {
		count++
	}
	taken := (*list)[:count]
	*list = (*list)[count:]
	return taken
}

func (s *simulator) findPeaks(group []*outage, load table, peaks []peak) {
	for i := range peaks {
		capacity := s.result.Links[i].Capacity
		for lane, o := range group {
			forward, backward := s.router.in(load, int32(2*i), lane), s.router.in(load, int32(2*i+1), lane)
			addScaled(forward, s.n.load.row(2*i), 1)
			addScaled(backward, s.n.load.row(2*i+1), 1)
			most := max(slices.Max(forward), slices.Max(backward))
			if most > o.utilization*capacity {
				o.utilization = most / capacity
			}
			if !(most*(1+alike) <= peaks[i].load) {
				top := highest(forward, backward)
				top.outage = o
				peaks[i].raise(top)
			}
		}
	}
}
