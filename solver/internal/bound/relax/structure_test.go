package relax

import (
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

func TestLazyRowsCountBackupsAsChildren(t *testing.T) {
	f := newFixture(3, 2)
	f.Routers[0].MaxChildren = 1
	f.backUp(3, 1)
	f.design.Sites[4].Parent = 1
	f.separates(t, &lazyRows{}, func(d *model.Design) { d.Sites[3].Backup.Parent = 2 })
}

func TestLazyRowsKeepABackupOffThePrimarysParent(t *testing.T) {
	f := newFixture(3, 1)
	f.backUp(3, 0)
	f.separates(t, &lazyRows{}, func(d *model.Design) { d.Sites[3].Backup.Parent = 1 }, func(d *model.Design) { d.Sites[3].Parent = 2 })
}

func TestConnectivityCutsAskForTwoLinks(t *testing.T) {
	f := newFixture(4, 0)
	link(f.design, 0, 1, 0)
	f.separates(t, &connectivityCuts{}, func(d *model.Design) { link(d, 0, 1, 1) }, func(d *model.Design) {
		link(d, 0, 2, 1)
		link(d, 1, 3, 1)
	})
}

func TestPartitionsFindACutNode(t *testing.T) {
	f := newFixture(5, 0)
	link(f.design, 2, 3, 0)
	link(f.design, 0, 2, 1)
	link(f.design, 0, 3, 1)
	f.separates(t, &partitions{}, func(d *model.Design) { link(d, 1, 4, 1) })
}

func TestPartitionsWithstandASharedRisk(t *testing.T) {
	f := newFixture(4, 0)
	f.Survivability = model.Protected
	f.SharedRisks = []model.SharedRisk{{Name: "duct", Links: [][2]int{{0, 1}, {2, 3}}}}
	f.separates(t, &partitions{}, func(d *model.Design) { link(d, 0, 2, 1) })
}

func TestDisjointUplinksShareNoRisk(t *testing.T) {
	f := newFixture(3, 1)
	f.backUp(3, 1)
	f.SharedRisks = []model.SharedRisk{{Name: "duct", Links: [][2]int{{3, 0}, {1, 3}}}}
	f.separates(t, &disjointUplinks{}, func(d *model.Design) { d.Sites[3].Backup.Parent = 2 }, func(d *model.Design) { d.Sites[3].Parent = 2 })
}

func TestDisjointUplinksShareNoHubBehindAnAggregator(t *testing.T) {
	f := newFixture(3, 2)
	f.aggregate(3, 0)
	f.backUp(4, 3)
	f.separates(t, &disjointUplinks{}, func(d *model.Design) { d.Sites[3].Parent = 1 }, func(d *model.Design) { d.Sites[4].Parent = 1 })
}

func TestDelayPathsAskForAShortcutOrAnotherParent(t *testing.T) {
	f := newFixture(4, 1)
	slow, quick := 5.0, 0.1
	f.Links = []model.Link{{A: 0, B: 1, DelayMs: &slow}, {A: 0, B: 3, DelayMs: &slow}, {A: 4, B: 0, DelayMs: &quick}}
	f.DelayLimits = []model.DelayLimit{{From: model.Endpoint{Index: 4}, To: model.Endpoint{Index: 2}, MaxMs: 2}}
	f.separates(t, &delayPaths{}, func(d *model.Design) { link(d, 0, 2, 1) }, func(d *model.Design) { d.Sites[4].Parent = 3 })
}

func TestPoolCostsChargeForSitesAwayFromTheirNearestHub(t *testing.T) {
	p := testplan.Scattered(6, 2*mostSitesUnpooled, false)
	r := Root(instance.New(p))
	d := &model.Design{Sites: make([]model.Site, len(p.Locations))}
	for u := range r.clients {
		ch := r.choices[slices.IndexFunc(r.choices, func(ch choice) bool { return ch.client == u && ch.parent == 0 })]
		d.Sites[u] = model.Site{Level: ch.level}
		if ch.option != nil {
			d.Sites[u].Uplink = ch.option.Circuits
		}
	}
	paid := pointAt(t, r, d)
	if rows := (&poolCosts{}).Separate(paid); len(rows) > 0 {
		t.Errorf("%d rows cut off a point that pays for its pools", len(rows))
	}
	unpaid := pointAt(t, r, d)
	for _, pool := range r.pools {
		unpaid.x[pool.column] = 0
	}
	rows := (&poolCosts{}).Separate(unpaid)
	if len(rows) == 0 {
		t.Error("no row asks the pools to pay")
	}
	for _, row := range rows {
		if violation := row.Violation(paid.x); violation > 1e-9 {
			t.Errorf("the design is cut off by %v", violation)
		}
	}
}

func TestTheObjectiveStepFollowsEveryColumn(t *testing.T) {
	f := newFixture(3, 1)
	r := Root(instance.New(f.Problem))
	if step := r.ObjectiveStep(); step != 10 {
		t.Errorf("step %v, want 10", step)
	}
	if step := r.ObjectiveStep(4); step != 2 {
		t.Errorf("step %v with an extra cost of 4, want 2", step)
	}
	f.backUp(3, 1)
	f.Installed.Links = []model.InstalledLink{{A: 3, B: 1, Circuits: circuits(1), KeepCost: 5}}
	f.PinnedParents = []model.PinnedParent{{Location: 3, Parent: 0}}
	r = Root(instance.New(f.Problem))
	if step := r.ObjectiveStep(); step != 5 {
		t.Errorf("step %v with a backup that costs 5, want 5", step)
	}
	r.Cost = append(r.Cost, 10)
	if step := r.ObjectiveStep(); step != 0 {
		t.Errorf("step %v with a continuous column that has a cost, want none", step)
	}
}
