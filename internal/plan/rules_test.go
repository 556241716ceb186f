package plan

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/solver/model"
)

func TestRulesOfTodaysNetworksReachTheProblem(t *testing.T) {
	p := mustLoad(t, Input{Plan: planWith(t, `
locations: [{name: a, levels: [Backbone]}, {name: b, levels: [Backbone]}, {name: c, uplinks: 1}]
backbone: {routing: ECMP, weights: PerDirection}
access: {uplinks: 2}
aggregation: {uplinks: 2}
maxDelayMs: 12
maxWeightChanges: 0
candidateLinks: {routeFactor: 1.3}
links: [{from: b, to: a, delayMs: 0.7, ospfWeight: 3, reverseOspfWeight: 4}]`)}).Problem
	got := []any{
		p.Routing, p.Weights, p.MaxDelayMs, p.MaxWeightChanges, p.RouteFactor, p.Links,
		p.UplinkCount(2, model.Access), p.UplinkCount(1, model.Access), p.UplinkCount(1, model.Aggregation),
	}
	want := []any{
		model.ECMP, model.PerDirection, 12.0, ptr.To(0), 1.3,
		[]model.Link{{A: 1, B: 0, DelayMs: ptr.To(0.7), PinnedWeight: 3, PinnedReverseWeight: 4}}, 1, 2, 2,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestExitsTakeTheirShareAndGravityTheRest(t *testing.T) {
	p := mustLoad(t, Input{Plan: planWith(t, `
locations:
  - {name: a, levels: [Backbone], traffic: {out: 100, in: 800}}
  - {name: b, traffic: {out: 100, in: 800}}
  - {name: c, traffic: {out: 100, in: 800}}
exits: [{name: internet, locations: [a], sharePercent: 75}]
demands: [{from: internet, to: c, rate: 5, maxDelayMs: 3}, {from: b, to: internet, rate: 1}]
traffic: {growthPercent: 100}`)}).Problem
	got := []any{p.Traffic.Exits, p.Traffic.Send[1] * p.Traffic.Receive[2], p.DelayLimits}
	want := []any{
		[]model.ExitDemand{{Location: 0, Out: 150, In: 1200}, {Location: 1, Out: 152, In: 1200}, {Location: 2, Out: 150, In: 1210}},
		200.0, []model.DelayLimit{{From: model.Endpoint{IsExit: true}, To: model.Endpoint{Index: 2}, MaxMs: 3}},
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestFaultyRulesAreNamed(t *testing.T) {
	for fields, want := range map[string]string{
		`exits: [{name: x, locations: [b]}]`:    `spec.exits[0].locations[0]: "b" is an exit's location, so it needs levels: [Backbone]`,
		`exits: [{name: x, locations: [a, a]}]`: `locations[1]: "a" is listed twice`,
		`exits: [{name: x, locations: [zzz]}]`:  `no location is named "zzz"`,
		`exits: [{name: c, locations: [a]}]`:    `spec.exits[0].name: "c" already stands for the location "c"`,
		`exits: [{name: x, locations: [a], sharePercent: 60}, {name: z, locations: [a], sharePercent: 50}]`:    "adds up to 110",
		"exits: [{name: x, locations: [a]}, {name: z, locations: [a]}]\ndemands: [{from: x, to: z, rate: 1M}]": "both exits",
		`backbone: {uplinks: 2}`:                                         "spec.backbone.uplinks: the backbone has no uplinks",
		`links: [{from: a, to: b, reverseOspfWeight: 2}]`:                "needs an ospfWeight",
		`links: [{from: a, to: b, ospfWeight: 1, reverseOspfWeight: 2}]`: "set spec.backbone.weights to PerDirection",
	} {
		_, err := Load(Input{Plan: planWith(t, fields)})
		wantError(t, fields, err, want)
	}
}
