package verify

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/model"
)

// remnant is the network after a failure, worked out from scratch in the plainest way.
type remnant struct {
	p *model.Problem
	d *model.Design
	// hub is each location's backbone location, or None. weight and distance are between locations.
	hub              []int
	weight, distance [][]float64
}

func after(p *model.Problem, d *model.Design, f model.Failure) *remnant {
	down := func(u, v int) bool {
		switch f.Kind {
		case model.NodeFailure:
			return u == f.Index || v == f.Index
		case model.LinkFailure:
			return pairOf(u, v) == pairOf(d.Links[f.Index].A, d.Links[f.Index].B)
		case model.UplinkFailure:
			return pairOf(u, v) == pairOf(f.Index, d.Sites[f.Index].Parent)
		case model.BackupFailure:
			return pairOf(u, v) == pairOf(f.Index, d.Sites[f.Index].Backup.Parent)
		case model.RiskFailure:
			return slices.ContainsFunc(p.SharedRisks[f.Index].Links, func(l [2]int) bool { return pairOf(u, v) == pairOf(l[0], l[1]) })
		}
		return false
	}
	r := &remnant{p: p, d: d}
	// A tangle lists each parent before its children.
	for u, site := range d.Sites {
		hub := model.None
		switch {
		case site.Level == model.Backbone && f != model.Failure{Kind: model.NodeFailure, Index: u}:
			hub = u
		case site.Level == model.Backbone:
		case !down(u, site.Parent) && r.hub[site.Parent] != model.None:
			hub = r.hub[site.Parent]
		case site.HasBackup() && !down(u, site.Backup.Parent):
			hub = r.hub[site.Backup.Parent]
		}
		r.hub = append(r.hub, hub)
		r.weight = append(r.weight, slices.Repeat([]float64{math.Inf(1)}, len(d.Sites)))
	}
	for _, l := range d.Links {
		if forward, reverse := l.Weights(); !down(l.A, l.B) {
			r.weight[l.A][l.B], r.weight[l.B][l.A] = float64(forward), float64(reverse)
		}
	}
	r.floydWarshall()
	return r
}

func (r *remnant) floydWarshall() {
	for u, row := range r.weight {
		r.distance = append(r.distance, slices.Clone(row))
		r.distance[u][u] = 0
	}
	for via := range r.distance {
		for u := range r.distance {
			for v := range r.distance {
				r.distance[u][v] = min(r.distance[u][v], r.distance[u][via]+r.distance[via][v])
			}
		}
	}
}

func (r *remnant) joined(u, v int) bool {
	return r.hub[u] != model.None && r.hub[v] != model.None && !math.IsInf(r.distance[r.hub[u]][r.hub[v]], 1)
}

// ends returns the locations in reach that an end of a demand stands for.
func (r *remnant) ends(end, other int) (found []int) {
	if end < len(r.hub) {
		return []int{end}
	}
	least := math.Inf(1)
	for _, u := range r.p.Exits[end-len(r.hub)].Locations {
		if !r.joined(other, u) {
			continue
		}
		if away := r.distance[r.hub[other]][u]; away < least {
			least, found = away, []int{u}
		} else if away == least {
			found = append(found, u)
		}
	}
	return found
}

// carry returns the traffic that arrives, and the load from each backbone location to each other.
func (r *remnant) carry(t *model.Traffic) (arrived float64, load map[[2]int]float64) {
	load = map[[2]int]float64{}
	var forward func(u, to int, rate float64)
	forward = func(u, to int, rate float64) {
		var hops []int
		for v, weight := range r.weight[u] {
			if weight+r.distance[v][to] == r.distance[u][to] {
				hops = append(hops, v)
			}
		}
		for _, v := range hops {
			load[[2]int{u, v}] += rate / float64(len(hops))
			forward(v, to, rate/float64(len(hops)))
		}
	}
	eachDemand(r.p, t, func(from, to int, rate float64) {
		sources, sinks := r.ends(from, to), r.ends(to, from)
		for _, u := range sources {
			for _, v := range sinks {
				if share := rate / float64(len(sources)*len(sinks)); r.joined(u, v) {
					arrived += share
					forward(r.hub[u], r.hub[v], share)
				}
			}
		}
	})
	return arrived, load
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestLossesMatchAPlainRecount(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		p, d := tangle(random)
		intact := after(p, d, model.Failure{})
		if hasBackupAcrossPieces(intact) {
			continue
		}
		for _, impact := range WithFailures(p, d).Impacts {
			rest, want := after(p, d, impact.Failure), 0.0
			for _, matrix := range p.Matrices() {
				total := 0.0
				eachDemand(p, matrix, func(_, _ int, rate float64) { total += rate })
				before, _ := intact.carry(matrix)
				now, _ := rest.carry(matrix)
				if total > 0 {
					want = max(want, (before-now)/total)
				}
			}
			if !near(impact.LostShare, want) {
				t.Fatalf("round %d, %+v: the share lost is %g", round, impact, want)
			}
			for u := range p.Locations {
				if slices.Contains(impact.CutOff, u) != isCutOff(intact, rest, u, impact.CutOff) {
					t.Fatalf("round %d, %+v: wrong about s%d", round, impact, u)
				}
			}
		}
	}
}

// hasBackupAcrossPieces finds the faulty designs in which a failure lets more traffic arrive.
func hasBackupAcrossPieces(intact *remnant) bool {
	return slices.ContainsFunc(intact.d.Sites, func(s model.Site) bool { return s.HasBackup() && !intact.joined(s.Parent, s.Backup.Parent) })
}

// isCutOff holds if a location is out of service, or parted from one that is not listed and whose
// piece is no smaller.
func isCutOff(intact, rest *remnant, u int, listed []int) bool {
	size := func(u int) (n int) {
		for v := range rest.hub {
			if rest.joined(u, v) {
				n++
			}
		}
		return n
	}
	for v := range rest.hub {
		if intact.joined(u, v) && !rest.joined(u, v) && !slices.Contains(listed, v) && size(v) >= size(u) {
			return true
		}
	}
	return rest.hub[u] == model.None
}

func TestReroutingMatchesRoutingFromScratch(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 150 {
		p, d := tangle(random)
		// What a risk does to a single uplink is lost traffic, and not in the loads.
		for i := range p.SharedRisks {
			p.SharedRisks[i].Links = slices.DeleteFunc(p.SharedRisks[i].Links, func(l [2]int) bool {
				return d.Sites[l[1]].Level != model.Backbone && !d.Sites[l[1]].HasBackup()
			})
		}
		e := WithFailures(p, d)
		worst := make([]float64, len(d.Links))
		for _, impact := range append(e.Impacts, model.Impact{}) {
			for _, matrix := range p.Matrices() {
				_, load := after(p, d, impact.Failure).carry(matrix)
				for i, l := range d.Links {
					worst[i] = max(worst[i], load[[2]int{l.A, l.B}], load[[2]int{l.B, l.A}])
				}
			}
		}
		for i, use := range e.Links {
			if math.Abs(use.WorstLoad-worst[i]) > 1e-8*use.Capacity {
				t.Fatalf("round %d: link %d carries %g at worst, not %+v", round, i, worst[i], use)
			}
		}
		if len(worst) > 0 && !near(e.Utilization, slices.Max(worst)/100e6) {
			t.Fatalf("round %d: the utilisation is %g, not %g", round, slices.Max(worst)/100e6, e.Utilization)
		}
	}
}

func TestBatchesAndLanesChangeNoFigure(t *testing.T) {
	p, d := mesh(60, 100, 90)
	p.Survivability = model.Protected
	whole := WithFailures(p, d)
	// Idle copies of the matrix make each outage take more memory.
	p.FurtherTraffic = slices.Repeat([]model.Traffic{{Send: p.Traffic.Send, Receive: p.Traffic.Receive}}, 15)
	a := newAudit(t.Context(), p, d, Options{Analyze: true})
	n := newNetwork(t.Context(), p, d)
	if batches := len(a.batches(n, a.outages(n))); batches < 2 {
		t.Fatalf("%d batches", batches)
	}
	same := func(a, b model.LinkUse) bool {
		return near(a.WorstLoad, b.WorstLoad) && a.WorstFailure == b.WorstFailure
	}
	if split := WithFailures(p, d); !slices.EqualFunc(split.Links, whole.Links, same) || !slices.EqualFunc(split.Backups, whole.Backups, same) {
		t.Error("the loads differ")
	}
}

func TestProgressRisesToOneAndCancellingStops(t *testing.T) {
	p, d := mesh(20, 30, 10)
	var steps []float64
	_, err := Run(t.Context(), p, d, Options{Analyze: true, OnProgress: func(done float64) { steps = append(steps, done) }})
	if err != nil || !slices.IsSorted(steps) || steps[len(steps)-1] != 1 {
		t.Fatal(steps, err)
	}
	for stopAt := range len(steps) + 1 {
		ctx, cancel := context.WithCancel(t.Context())
		count := func(float64) {
			if stopAt == 0 {
				cancel()
			}
			stopAt--
		}
		count(0)
		if e, err := Run(ctx, p, d, Options{Analyze: true, OnProgress: count}); e != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, %v", e, err)
		}
		cancel()
	}
}
