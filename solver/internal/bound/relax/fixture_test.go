package relax

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	mega = 1e6
	// Every fixture has bundles of one to four circuits of 100 Mbit/s.
	mostCircuits = 4
)

// fixture is a problem whose first locations are hubs, with a design that joins those in a ring and
// attaches all others to the first.
type fixture struct {
	*model.Problem
	design *model.Design
}

func newFixture(hubs, access int) *fixture {
	f := &fixture{testplan.Plain(hubs, access), &model.Design{}}
	f.LinkTypes[0].MaxParallel = mostCircuits
	f.Nearest = hubs
	f.Aggregation.Max = model.Unlimited
	for u := range hubs + access {
		site := model.Site{Level: model.Backbone, Parent: model.None}
		if u >= hubs {
			site = model.Site{Level: model.Access, Router: model.None, Uplink: circuits(1)}
		} else {
			link(f.design, u, (u+1)%hubs, 1)
		}
		f.design.Sites = append(f.design.Sites, site)
	}
	return f
}

func circuits(count int) model.Circuits { return model.Circuits{Count: count} }

// link sets the size of a backbone link, with 0 for none. New links get weights that never tie, and
// are never shortest unless they are direct.
func link(d *model.Design, a, b, count int) {
	at := slices.IndexFunc(d.Links, func(l model.BackboneLink) bool { return l.A == a && l.B == b || l.A == b && l.B == a })
	switch {
	case at < 0:
		d.Links = append(d.Links, model.BackboneLink{A: a, B: b, Circuits: circuits(count), Weight: 10_000 + 1<<len(d.Links)})
	case count == 0:
		d.Links = slices.Delete(d.Links, at, at+1)
	default:
		d.Links[at].Count = count
	}
}

func widen(count int) func(*model.Design) {
	return func(d *model.Design) {
		for i := range d.Links {
			d.Links[i].Count = count
		}
	}
}

func (f *fixture) demand(from, to int, rate float64) {
	f.Traffic.Pairs = append(f.Traffic.Pairs, model.Demand{From: from, To: to, Rate: rate * mega})
}

// exit makes some hubs an exit, from which the locations receive their rates.
func (f *fixture) exit(hubs []int, rates map[int]float64) {
	f.Exits = []model.Exit{{Name: "internet", Locations: hubs}}
	for _, u := range slices.Sorted(maps.Keys(rates)) {
		f.Traffic.Exits = append(f.Traffic.Exits, model.ExitDemand{Location: u, In: rates[u] * mega})
	}
}

func (f *fixture) aggregate(u, parent int) {
	f.Routers[0].Levels |= model.LevelsOf(model.Aggregation)
	f.Locations[u].Levels = model.LevelsOf(model.Aggregation)
	f.design.Sites[u] = model.Site{Level: model.Aggregation, Parent: parent, Uplink: circuits(1)}
}

func (f *fixture) backUp(u, parent int) {
	f.Locations[u].Uplinks = 2
	f.design.Sites[u].Backup = model.Backup{Parent: parent, Circuits: circuits(1)}
}

func pointAt(t *testing.T, r *Relaxation, d *model.Design) *Point {
	t.Helper()
	x, ok := r.Encode(d)
	if !ok {
		t.Fatalf("the relaxation lacks a choice of %+v", d)
	}
	state := program.NewState(len(x))
	for _, parent := range r.parents {
		if parent.sure {
			state.Fix(parent.open, true)
		}
	}
	w := program.NewWorkspace(nil)
	w.Begin(&r.Program, state)
	copy(w.X, x)
	copy(w.Reduced, r.Cost)
	p := &Point{}
	p.Read(t.Context(), r, state, w, math.Inf(1))
	return p
}

// separates checks that a family cuts off the fixture's design, which must be invalid, by rows that
// hold for each of its repairs. It must find nothing wrong with those.
func (f *fixture) separates(t *testing.T, family Separator, repairs ...func(*model.Design)) {
	t.Helper()
	if verify.Design(f.Problem, f.design).Valid() {
		t.Fatal("the design is valid as it is")
	}
	r := Root(instance.New(f.Problem))
	var rows []*program.Row
	// Some families take their matrices and states in turn.
	for p, round := pointAt(t, r, f.design), 0; round < 4; round++ {
		rows = append(rows, family.Separate(p)...)
	}
	if len(rows) == 0 {
		t.Fatal("no row cuts the design off")
	}
	for i, repair := range repairs {
		d := f.design.Clone()
		repair(d)
		if e := verify.Design(f.Problem, d); !e.Valid() {
			t.Fatalf("repair %d: %s", i, e.Faults[0].Message)
		}
		p := pointAt(t, r, d)
		for _, row := range slices.Concat(rows, family.Separate(p)) {
			if violation := row.Violation(p.x); violation > 1e-9 {
				t.Errorf("repair %d is cut off by %v", i, violation)
			}
		}
	}
}

func seeded() cutSampler { return cutSampler{random: rand.New(rand.NewPCG(1, 1))} }
