package testdesign

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Tie asks for ECMP with weights per direction, and draws them so small that many paths tie.
func Tie(p *model.Problem, d *model.Design) {
	random := rand.New(rand.NewPCG(3, 4))
	p.Routing, p.Weights = model.ECMP, model.PerDirection
	for i := range d.Links {
		d.Links[i].Weight, d.Links[i].ReverseWeight = 1+random.IntN(2), 1+random.IntN(2)
	}
}

// AddBackups gives every step-th location below the backbone a second uplink, to the next nearest router
// above it.
func AddBackups(p *model.Problem, d *model.Design, step int) {
	for u := 0; u < len(d.Sites); u += step {
		site, best := &d.Sites[u], model.None
		for v, other := range d.Sites {
			if other.Level > site.Level && v != site.Parent && (best == model.None || apart(p, u, v) < apart(p, u, best)) {
				best = v
			}
		}
		if best != model.None {
			site.Backup, p.Locations[u].Uplinks = model.Backup{Parent: best, Circuits: site.Uplink}, 2
		}
	}
}

// AddExit adds an exit at backbone locations, with which every location has traffic.
func AddExit(p *model.Problem, name string, locations ...int) {
	random := rand.New(rand.NewPCG(5, uint64(len(p.Exits))))
	for _, u := range locations {
		p.Locations[u].Levels = model.LevelsOf(model.Backbone)
	}
	each := 2e9 / float64(len(p.Locations))
	for u := range p.Locations {
		p.Traffic.Exits = append(p.Traffic.Exits, model.ExitDemand{Exit: len(p.Exits), Location: u, Out: each * random.Float64() / 4, In: each * random.Float64()})
	}
	p.Exits = append(p.Exits, model.Exit{Name: name, Locations: locations})
}

// AddTimes makes the traffic the first of several matrices, whose listed rates differ.
func AddTimes(p *model.Problem, times int) {
	random := rand.New(rand.NewPCG(7, 8))
	p.Traffic.Name = "hour 0"
	for hour := 1; hour < times; hour++ {
		t := p.Traffic
		t.Name, t.Pairs, t.Exits = fmt.Sprint("hour ", hour), slices.Clone(t.Pairs), slices.Clone(t.Exits)
		for i := range t.Pairs {
			t.Pairs[i].Rate *= 2 * random.Float64()
		}
		for i := range t.Exits {
			t.Exits[i].In *= 2 * random.Float64()
		}
		p.FurtherTraffic = append(p.FurtherTraffic, t)
	}
}

// ListAllPairs lists traffic from every location to every other, as measurements do.
func ListAllPairs(p *model.Problem) {
	random, n := rand.New(rand.NewPCG(9, 10)), len(p.Locations)
	p.Traffic.Pairs = nil
	for from := range n {
		for to := range n {
			if from != to {
				p.Traffic.Pairs = append(p.Traffic.Pairs, model.Demand{From: from, To: to, Rate: 2e9 * random.Float64() / float64(n*n)})
			}
		}
	}
}

// Install makes a design the problem's installed network, at the given costs of keeping and removing.
func Install(p *model.Problem, d *model.Design, keepCost, removeCost float64) {
	link := func(l model.BackboneLink) {
		p.Installed.Links = append(p.Installed.Links, model.InstalledLink{
			A: l.A, B: l.B, Circuits: l.Circuits, Weight: l.Weight, ReverseWeight: l.ReverseWeight,
			KeepCost: keepCost, RemoveCost: removeCost, ChangeCost: removeCost / 2, WeightChangeCost: removeCost / 10,
		})
	}
	for _, l := range d.Links {
		link(l)
	}
	for u, site := range d.Sites {
		if site.Level != model.Access {
			p.Installed.Routers = append(p.Installed.Routers, model.InstalledRouter{
				Location: u, Router: site.Router, Level: site.Level, KeepCost: keepCost, RemoveCost: removeCost,
			})
		}
		if site.Level != model.Backbone {
			link(model.BackboneLink{A: u, B: site.Parent, Circuits: site.Uplink})
		}
		if site.HasBackup() {
			link(model.BackboneLink{A: u, B: site.Backup.Parent, Circuits: site.Backup.Circuits})
		}
	}
}

// apart ranks distances, near enough in central Europe.
func apart(p *model.Problem, u, v int) float64 {
	a, b := p.Locations[u], p.Locations[v]
	north, east := a.Latitude-b.Latitude, 0.64*(a.Longitude-b.Longitude)
	return north*north + east*east
}
