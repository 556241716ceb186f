package verify

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

// mesh is a design of scattered locations with weights by distance. Like a fibre network, its backbone
// is a shortest spanning tree plus some long links and more to near neighbours, about three links
// for every two nodes. The first access locations have backups.
func mesh(nodes, access, backups int) (*model.Problem, *model.Design) {
	p, d := testplan.Scattered(nodes, access, false), &model.Design{}
	p.Routing, p.Survivability = model.ECMP, model.Connected
	km := func(u, v int) float64 { return Km(&p.Locations[u], &p.Locations[v]) }
	nearest := func(u, among int) []int {
		order, away := make([]int, among), make([]float64, among)
		for v := range among {
			order[v], away[v] = v, km(u, v)
		}
		slices.SortFunc(order, func(v, w int) int { return cmp.Compare(away[v], away[w]) })
		return order
	}
	built := map[pair]bool{}
	link := func(u, v int) {
		if !built[pairOf(u, v)] {
			built[pairOf(u, v)] = true
			d.Links = append(d.Links, model.BackboneLink{A: u, B: v, Circuits: one, Weight: 1 + int(km(u, v))})
		}
	}
	spanningTree(nodes, km, link)
	for u := range p.Locations {
		site := model.Site{Level: model.Backbone, Parent: model.None}
		switch near := nearest(u, nodes); {
		case u >= nodes:
			site = model.Site{Router: model.None, Parent: near[0], Uplink: one}
			if u < nodes+backups {
				p.Locations[u].Uplinks, site.Backup = 2, model.Backup{Parent: near[1], Circuits: one}
			}
		case u%16 == 0:
			link(u, near[nodes/(4+u%5)])
		case u%2 == 0:
			link(u, near[2+u%7])
		}
		d.Sites = append(d.Sites, site)
	}
	return p, d
}

// spanningTree is Prim's algorithm.
func spanningTree(nodes int, km func(u, v int) float64, link func(u, v int)) {
	away, via := slices.Repeat([]float64{math.Inf(1)}, nodes), make([]int, nodes)
	joined := make([]bool, nodes)
	for u := 0; ; link(u, via[u]) {
		joined[u], away[u] = true, math.Inf(1)
		for v := range nodes {
			if !joined[v] && km(u, v) < away[v] {
				away[v], via[v] = km(u, v), u
			}
		}
		u = slices.Index(away, slices.Min(away))
		if joined[u] {
			return
		}
	}
}

func listEveryPair(p *model.Problem, matrices int) {
	random := rand.New(rand.NewPCG(1, 1))
	p.FurtherTraffic = slices.Repeat([]model.Traffic{p.Traffic}, matrices-1)
	for _, t := range p.Matrices() {
		for u := range p.Locations {
			for v := range p.Locations {
				if u != v {
					t.Pairs = append(t.Pairs, model.Demand{From: u, To: v, Rate: random.Float64()})
				}
			}
		}
	}
}

func addExit(p *model.Problem) {
	p.Exits = []model.Exit{{Locations: []int{0, 1, 2}}}
	for u := range p.Locations {
		p.Traffic.Exits = append(p.Traffic.Exits, model.ExitDemand{Location: u, Out: 1, In: 5})
	}
}

type workload struct {
	name                   string
	nodes, access, backups int
	alter                  func(*model.Problem)
}

func (w workload) run(b *testing.B, evaluate func(*model.Problem, *model.Design) *model.Evaluation, s model.Survivability) {
	b.Run(w.name, func(b *testing.B) {
		p, d := mesh(w.nodes, w.access, w.backups)
		p.Survivability = s
		w.alter(p)
		b.ReportAllocs()
		for b.Loop() {
			evaluate(p, d)
		}
		b.ReportMetric(float64(len(d.Links)), "links")
	})
}

func asItIs(*model.Problem) {}

func dense(p *model.Problem) { listEveryPair(p, 1) }

// BenchmarkDesign is what a search pays for each better Protected design.
func BenchmarkDesign(b *testing.B) {
	for _, w := range []workload{
		{"7590", 100, 7490, 0, asItIs},
		{"759dense", 30, 729, 0, dense},
		{"759with200backups", 20, 739, 200, addExit},
		{"759with200backupsDense", 20, 739, 200, dense},
		{"22with96matrices", 22, 0, 0, func(p *model.Problem) { listEveryPair(p, 96) }},
	} {
		w.run(b, Design, model.Protected)
	}
}

func BenchmarkWithFailures(b *testing.B) {
	for _, w := range []workload{
		{"7590", 100, 7490, 0, asItIs},
		{"759with200backupsDense", 20, 739, 200, dense},
		{"315routersDense", 315, 0, 0, dense},
		{"1560routersIdle", 1560, 0, 0, func(p *model.Problem) { clear(p.Traffic.Receive) }},
		{"1560routers", 1560, 0, 0, asItIs},
		{"1560routersWithAnExit", 1560, 0, 0, addExit},
	} {
		w.run(b, WithFailures, model.Connected)
	}
}
