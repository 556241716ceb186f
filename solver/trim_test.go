package solver

import (
	"testing"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

func TestBundlesAreTrimmedToTheirLoadsUnlessInstalled(t *testing.T) {
	p := testplan.Plain(3, 0)
	p.LinkTypes[0].MaxParallel = 1000
	p.Traffic.Pairs = []model.Demand{{From: 1, To: 0, Rate: 41.5 * p.LinkTypes[0].Capacity}}
	large := model.Circuits{Count: 50}
	p.Installed.Links = []model.InstalledLink{{A: 2, B: 1, Circuits: large}}
	d := &Design{}
	for u := range 3 {
		d.Sites = append(d.Sites, model.Site{Level: model.Backbone, Parent: model.None})
		d.Links = append(d.Links, model.BackboneLink{A: u, B: (u + 1) % 3, Circuits: large, Weight: 1})
	}
	got := trimmed(instance.New(p), d, AnalyzeFailures(p, d))
	for i, want := range []int{42, 50, 1} {
		if got.Links[i].Count != want {
			t.Errorf("link %d has %d circuits, want %d", i, got.Links[i].Count, want)
		}
	}
}
