package ospf

import (
	"context"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	tidyWork  = 120_000_000
	tidyNodes = 200
)

// Tidy returns a valid design with the smallest weights that it finds in bounded work. The paths, the
// splits and the choice of exits stay the same in every scenario, and so do pinned and installed
// weights. If it finds none smaller it returns d.
func Tidy(ctx context.Context, in *instance.Instance, d *model.Design) *model.Design {
	p, weights := programOf(ctx, in, d)
	if p == nil {
		return d
	}
	defer p.close()
	if smaller, status := p.whole(ctx, true, tidyNodes); status == Found && sum(smaller) < sum(weights) {
		return p.reweighted(d, smaller)
	}
	return d
}

// Resemble is like Tidy, but first of all takes as many weights as it can from those in service. They
// follow d.Links, from A to B and back, and are 0 for a new link.
func Resemble(ctx context.Context, in *instance.Instance, d *model.Design, inService [][2]int) *model.Design {
	p, weights := programOf(ctx, in, d)
	if p == nil {
		return d
	}
	defer p.close()
	for e, both := range inService {
		for direction := range p.directions() {
			if column := e*p.directions() + direction; !p.fixed(column) {
				p.Links[column].Installed, p.Links[column].ChangeCost = both[direction], 1
			}
		}
	}
	weights, _ = p.fewestChanges(ctx, weights)
	p.workLimit = p.work + tidyWork/4
	if smaller, status := p.whole(ctx, true, tidyNodes); status == Found && sum(smaller) < sum(weights) {
		weights = smaller
	}
	return p.reweighted(d, weights)
}

// directions is the number of weights that a link has.
func (r *router) directions() int {
	if r.directed {
		return 2
	}
	return 1
}

func (r *router) reweighted(d *model.Design, weights []float64) *model.Design {
	d = d.Clone()
	for e := range d.Links {
		l := &d.Links[e]
		l.Weight, l.ReverseWeight = int(weights[e*r.directions()]), int(weights[(e+1)*r.directions()-1])
		if l.ReverseWeight == l.Weight {
			l.ReverseWeight = 0
		}
	}
	return d
}

// programOf returns the program that keeps a design's routing, and the design's weights. It
// returns nil if there are no links, if paths tie where they may not, or if the routing is too large.
func programOf(ctx context.Context, in *instance.Instance, d *model.Design) (*program, []float64) {
	if len(d.Links) == 0 {
		return nil, nil
	}
	var (
		locations []int
		ends      [][2]int
		links     []Link
		weights   []float64
	)
	nodeAt, directed := make([]int, len(d.Sites)), in.Weights == model.PerDirection
	for u, s := range d.Sites {
		if s.Level == model.Backbone {
			nodeAt[u], locations = len(locations), append(locations, u)
		}
	}
	for _, built := range d.Links {
		forward, reverse := built.Weights()
		there, back := Link{A: nodeAt[built.A], B: nodeAt[built.B]}, Link{A: nodeAt[built.B], B: nodeAt[built.A]}
		if mustStay(in, built) {
			there.Pinned, back.Pinned = forward, reverse
		}
		ends, links, weights = append(ends, [2]int{built.A, built.B}), append(links, there), append(weights, float64(forward))
		if directed {
			links, weights = append(links, back), append(weights, float64(reverse))
		}
	}
	r := &recorder{router: newRouter(Graph{Nodes: len(locations), Links: links}, directed), ecmp: in.Routing == model.ECMP}
	for _, exit := range in.Exits {
		var nodes []int
		for _, u := range exit.Locations {
			nodes = append(nodes, nodeAt[u])
		}
		r.exits = append(r.exits, nodes)
	}
	r.setWeights(weights)
	for _, state := range in.BackboneStates(locations, ends) {
		if !r.record(ctx, state.Down) {
			return nil, nil
		}
	}
	return newProgram(r.router, r.wanted, tidyWork), weights
}

// mustStay reports whether a link's weights are pinned, or are the installed ones.
func mustStay(in *instance.Instance, l model.BackboneLink) bool {
	at := in.EdgeBetween(l.A, l.B)
	if at == model.None {
		return false
	}
	e := &in.Edges[at]
	forward, reverse := l.Weights()
	if l.A != e.A {
		forward, reverse = reverse, forward
	}
	return e.PinnedWeight != 0 || e.InstalledWeight == forward && e.InstalledReverseWeight == reverse
}
