//go:build cgo

package bound

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/diagnose"
	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

var (
	firstVaried = flag.Int("first-varied", 0, "the seed of the first varied plan")
	variedPlans = flag.Int("varied", 24, "how many varied plans to audit")
)

// A row that is slightly too strong shows only against a design with no room to spare.
func TestNoRowCutsOffADesignThatOnlyJustFits(t *testing.T) {
	const rounds = 40
	audited := 0
	for seed := *firstVaried; seed < *firstVaried+*variedPlans; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := varied(seed)
			if err := p.Check(); err != nil {
				t.Fatal(err)
			}
			d := farDesign(t.Context(), seed)
			if d == nil {
				return
			}
			if !useKeptOptions(p, d) {
				t.Fatal("an option that the instance leaves out has no stand-in")
			}
			p = filled(p, d)
			if causes := diagnose.Obvious(instance.New(p)); len(causes) > 0 {
				t.Fatalf("called infeasible: %s", causes[0].Message)
			}
			if audit(t, p, d, []float64{1e-6, 0.01, 100}[seed%3], rounds) > 0 {
				audited++
			}
		})
	}
	if audited < *variedPlans/2 {
		t.Errorf("only %d of %d plans were audited", audited, *variedPlans)
	}
}

// farDesign returns a valid design of a varied plan, or nil. It is often made for other prices, or
// without the aggregators' nearest hubs, so that it lies far from the program's points.
func farDesign(ctx context.Context, seed int) *model.Design {
	p, random := varied(seed), rand.New(rand.NewPCG(uint64(seed), 5))
	if random.IntN(2) == 0 {
		for i := range p.Locations {
			p.Locations[i].SiteCost = 3 * p.Routers[0].Cost * random.Float64()
		}
		for i := range p.LinkTypes {
			p.LinkTypes[i].Bands[0].PerKm *= random.Float64() * random.Float64()
		}
	}
	for u, site := range instance.New(p).Sites {
		uplinks := site.Uplinks[model.Aggregation]
		for i := 0; i < len(uplinks)/2 && !p.Locations[u].Levels.Has(model.Backbone); i++ {
			p.Links = append(p.Links, model.Link{A: u, B: uplinks[i].Parent, Forbidden: true})
		}
	}
	in := instance.New(p)
	if len(diagnose.Obvious(in)) > 0 {
		return nil
	}
	best := incumbent.New(func(d *model.Design) *model.Evaluation { return verify.Design(p, d) }, nil)
	searcher := search.New(in, best, 1)
	for range 2 {
		searcher.Step(ctx)
	}
	d, _ := best.Best()
	return d
}

// useKeptOptions replaces each option that the instance leaves out by one that is valid and no dearer.
func useKeptOptions(p *model.Problem, d *model.Design) bool {
	in := instance.New(p)
	replace := func(c *model.Circuits, options []instance.Option) bool {
		if slices.ContainsFunc(options, func(o instance.Option) bool { return o.Circuits == *c }) {
			return true
		}
		cost := verify.Design(p, d).Cost.Total
		return slices.ContainsFunc(options, func(o instance.Option) bool {
			*c = o.Circuits
			e := verify.Design(p, d)
			return e.Valid() && e.Cost.Total <= cost*(1+1e-12)
		})
	}
	replaceUplink := func(c *model.Circuits, parent int, uplinks []instance.Uplink) bool {
		i := slices.IndexFunc(uplinks, func(l instance.Uplink) bool { return l.Parent == parent && l.ParentLevel == d.Sites[parent].Level })
		return i >= 0 && replace(c, uplinks[i].Options)
	}
	for u := range d.Sites {
		s := &d.Sites[u]
		if s.Level != model.Backbone && !replaceUplink(&s.Uplink, s.Parent, in.Sites[u].Uplinks[s.Level]) ||
			s.HasBackup() && !replaceUplink(&s.Backup.Circuits, s.Backup.Parent, in.Sites[u].Backups[s.Level]) {
			return false
		}
	}
	for i, l := range d.Links {
		if !replace(&d.Links[i].Circuits, in.Edges[in.EdgeBetween(l.A, l.B)].Options) {
			return false
		}
	}
	return true
}

// filled returns the problem with as much more traffic as the design can carry.
func filled(p *model.Problem, d *model.Design) *model.Problem {
	low, high := 1.0, 4.0
	for range 32 {
		if middle := (low + high) / 2; verify.Design(grown(p, middle), d).Valid() {
			low = middle
		} else {
			high = middle
		}
	}
	return grown(p, low)
}

func grown(p *model.Problem, factor float64) *model.Problem {
	q := *p
	q.FurtherTraffic = slices.Clone(p.FurtherTraffic)
	for _, t := range q.Matrices() {
		t.Send, t.Pairs, t.Exits = slices.Clone(t.Send), slices.Clone(t.Pairs), slices.Clone(t.Exits)
		for i := range t.Send {
			t.Send[i] *= factor
		}
		for i := range t.Pairs {
			t.Pairs[i].Rate *= factor
		}
		for i := range t.Exits {
			t.Exits[i].In *= factor
			t.Exits[i].Out *= factor
		}
	}
	return &q
}
