package plan

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver/model"
)

func TestEachSampledTimeIsAMatrix(t *testing.T) {
	plan := planWith(t, "exits: [{name: internet, locations: [a]}]\n"+
		"demands: [{from: b, to: c, rate: 5}, {from: internet, to: c, rate: 7}]\n"+
		"traffic: {growthPercent: 100, measurements: {statistic: Each}}")
	for i := range plan.Spec.Locations {
		plan.Spec.Locations[i].Traffic = v1alpha1.LocationTraffic{}
	}
	plan.Spec.Locations[0].Levels = []v1alpha1.Level{v1alpha1.LevelBackbone}
	const text = `time,from,to,bps
2026-03-02T09:00:00Z,b,c,8
2026-03-02T09:00:00Z,internet,c,3
2026-03-02T10:00:00Z,internet,c,30
2026-03-02T10:00:00Z,c,Internet,4
`
	p := mustLoad(t, Input{Plan: plan, Traffic: []textfile.File{{Name: "t", Data: []byte(text)}}}).Problem
	none := make([]float64, 3)
	want := []*model.Traffic{
		{
			Name: "2026-03-02T10:00:00Z", Send: none, Receive: none,
			Pairs: []model.Demand{{From: 1, To: 2, Rate: 10}}, Exits: []model.ExitDemand{{Location: 2, Out: 8, In: 60}},
		},
		{
			Name: "2026-03-02T09:00:00Z", Send: none, Receive: none,
			Pairs: []model.Demand{{From: 1, To: 2, Rate: 16}}, Exits: []model.ExitDemand{{Location: 2, In: 14}},
		},
	}
	if diff := cmp.Diff(want, p.Matrices()); diff != "" {
		t.Error(diff)
	}
}
