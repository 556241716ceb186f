package replan

import (
	"reflect"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// owned returns a ring that is installed and free to keep, with a site that has two uplinks and with
// weights per direction. The second design has the same hardware, other weights and the uplinks swapped.
func owned(demands ...model.Demand) (p *model.Problem, installed, shuffled *model.Design) {
	p, installed = ring([4]int{0, 1, 2, 3}, demands...)
	p.Routing, p.Weights, p.AccessUplinks = model.ECMP, model.PerDirection, 2
	installed.Sites[4].Backup = model.Backup{Parent: 1, Circuits: small}
	installed.Links[2].ReverseWeight = 9
	for u := range 4 {
		p.Installed.Routers = append(p.Installed.Routers, model.InstalledRouter{Location: u})
	}
	for _, l := range installed.Links {
		p.Installed.Links = append(p.Installed.Links, model.InstalledLink{A: l.A, B: l.B, Circuits: small, Weight: l.Weight, ReverseWeight: l.ReverseWeight})
	}
	p.Installed.Links = append(p.Installed.Links, model.InstalledLink{A: 4, B: 3, Circuits: small}, model.InstalledLink{A: 4, B: 1, Circuits: small})
	shuffled = installed.Clone()
	shuffled.Sites[4].Parent, shuffled.Sites[4].Backup.Parent = 1, 3
	for e, weight := range []int{1, 40, 7, 7} {
		shuffled.Links[e].Weight, shuffled.Links[e].ReverseWeight = weight, 0
	}
	return p, installed, shuffled
}

func keepInstalled(t *testing.T, p *model.Problem, best *model.Design) *model.Design {
	t.Helper()
	check := func(d *model.Design) *model.Evaluation { return verify.Design(p, d) }
	d := KeepInstalled(t.Context(), instance.New(p), check, best, 1)
	if was, is := check(best), check(d); !was.Valid() || !is.Valid() || is.Cost.Total > was.Cost.Total*(1+rounding) {
		t.Fatalf("cost %v with the faults %v became %v with %v", was.Cost.Total, was.Faults, is.Cost.Total, is.Faults)
	}
	return d
}

func TestAnInstalledNetworkThatIsAsCheapAsAnyStays(t *testing.T) {
	p, installed, shuffled := owned()
	if d := keepInstalled(t, p, shuffled); !reflect.DeepEqual(d, installed) {
		t.Errorf("got %v, want %v", d, installed)
	}
}

func TestOnlyTheUpgradeIsLeftOfAnEquallyCheapDesign(t *testing.T) {
	p, installed, shuffled := owned(model.Demand{From: 0, To: 1, Rate: 3e8})
	shuffled.Links[0].Circuits = large
	if got := distanceBetween(installed, keepInstalled(t, p, shuffled), 0); got != (distance{hardware: 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestAPlanWithNothingInstalledKeepsItsDesign(t *testing.T) {
	p, best := ring([4]int{0, 1, 2, 3})
	if keepInstalled(t, p, best) != best {
		t.Error("the design was replaced")
	}
}

func TestTodaysPlansAreReplannedWithinTheBudget(t *testing.T) {
	for seed, tried := 0, 0; tried < 12; seed++ {
		p := testplan.Today(seed)
		previous, _ := testplan.Optimum(p)
		p.MaxUtilization *= 0.7
		best, _ := testplan.Optimum(p)
		if slices.Contains([]*model.Design{previous, best}, nil) || verify.Design(p, previous).Valid() {
			continue
		}
		tried++
		if _, got := choose(t.Context(), t, p, previous, 10); got.compare(distanceBetween(previous, best, 0)) > 0 {
			t.Errorf("plan %d: %+v is further away than the best design", seed, got)
		}
	}
}
