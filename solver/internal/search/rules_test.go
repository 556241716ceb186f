package search

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

// fixed returns an installed ring with chords, all of whose links are required and have the weight 10.
func fixed(nodes int, survivability model.Survivability, capacity float64) *model.Problem {
	p, random := testplan.Plain(nodes, 0), rand.New(rand.NewPCG(1, 0))
	p.ListedOnly, p.Survivability, p.LinkTypes[0].Capacity = true, survivability, capacity
	for u := range nodes {
		p.Traffic.Send[u], p.Traffic.Receive[u] = 1, 1
		p.Installed.Routers = append(p.Installed.Routers, model.InstalledRouter{Location: u})
		for _, v := range []int{(u + 1) % nodes, (u + 2 + random.IntN(nodes/2-3)) % nodes} {
			p.Links = append(p.Links, model.Link{A: u, B: v, Required: true})
			p.Installed.Links = append(p.Installed.Links, model.InstalledLink{A: u, B: v, Circuits: model.Circuits{Count: 1}, Weight: 10, WeightChangeCost: 1})
		}
	}
	return p
}

// firstDesign fails the test if there is none after some steps.
func firstDesign(t *testing.T, p *model.Problem, steps int) (*model.Design, float64) {
	t.Helper()
	s, best := start(t, p, 1)
	for range steps * workPerStep / workPerLook {
		s.work(t.Context(), workPerLook)
		if d, cost := best.Best(); d != nil {
			return d, cost
		}
	}
	t.Fatal("no design")
	return nil, 0
}

func TestLargeFixedBackbonesGetADesignAtOnce(t *testing.T) {
	t.Run("ties", func(t *testing.T) { firstDesign(t, fixed(hugeBackbone+10, model.Connected, 1e9), 4) })
	t.Run("ties after failures", func(t *testing.T) { firstDesign(t, fixed(60, model.Protected, 1e9), 4) })
	t.Run("no weights given", func(t *testing.T) {
		p := fixed(80, model.Protected, 1e9)
		p.Installed = model.Installed{}
		firstDesign(t, p, 20)
	})
	t.Run("overload", func(t *testing.T) {
		p := fixed(largeBackbone, model.Connected, 34)
		p.Routing = model.ECMP
		if _, cost := firstDesign(t, p, 4); cost == 0 {
			t.Error("the installed weights fit, so this tests nothing")
		}
	})
}

func TestTheSearchStartsFromTheInstalledNetwork(t *testing.T) {
	p := fixed(30, model.Biconnected, 1e9)
	p.Routing, p.Links = model.ECMP, nil
	for i := range p.Installed.Links {
		p.Installed.Links[i].Weight, p.Installed.Links[i].RemoveCost = 100+i, 1
	}
	if _, cost := firstDesign(t, p, 1); cost != 0 {
		t.Errorf("the first design costs %v, and the installed one nothing", cost)
	}
}

func TestProvidersGetADesignEarly(t *testing.T) {
	for _, features := range []testplan.Features{testplan.ECMP | testplan.TwoUplinks | testplan.Exits, allFeatures &^ testplan.ECMP, allFeatures} {
		for _, survivability := range []model.Survivability{model.Biconnected, model.Protected} {
			t.Run(fmt.Sprint(survivability, " ", features), func(t *testing.T) { firstDesign(t, provider(survivability, features), 40) })
		}
	}
}

func TestAHugeRemovalCostHidesNoSmallSaving(t *testing.T) {
	p := testplan.Plain(4, 12)
	p.LinkTypes = append(p.LinkTypes, p.LinkTypes[0])
	p.LinkTypes[1].FixedCost = 0.07
	for u := 4; u < len(p.Locations); u++ {
		p.Installed.Links = append(p.Installed.Links, model.InstalledLink{A: u, B: u % 4, Circuits: model.Circuits{Count: 1}, KeepCost: 0.12, RemoveCost: 1e15})
	}
	s, best := start(t, p, 1)
	s.work(t.Context(), 4*workPerLook)
	want := 4*p.Routers[0].Cost + (4+12)*0.07
	if _, cost := best.Best(); math.Abs(cost-want) > 1e-6 {
		t.Errorf("cost %v, want %v", cost, want)
	}
}

// countdown is a context that ends after it has been asked some times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAStepMayBeCutShortAnywhere(t *testing.T) {
	s, best := start(t, provider(model.Protected, allFeatures), 1)
	for looks := 1; looks < 30_000; looks += 1 + looks/2 {
		ctx := &countdown{t.Context(), looks}
		for ctx.left >= 0 {
			s.Step(ctx)
		}
	}
	for step := 0; step < 40 && math.IsInf(s.known, 1); step++ {
		s.Step(t.Context())
	}
	if d, _ := best.Best(); d == nil {
		t.Error("the search did not recover")
	}
}
