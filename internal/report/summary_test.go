package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func TestTheHeadIsGreenOnlyIfNothingIsLostOrOverloaded(t *testing.T) {
	dualHomed := func(p *model.Problem, d *model.Design) { testdesign.AddBackups(p, d, 1) }
	transitOnly := func(p *model.Problem, d *model.Design) {
		dualHomed(p, d)
		clear(p.Traffic.Send[:8])
		clear(p.Traffic.Receive[:8])
		p.Traffic.Pairs, p.SharedRisks = nil, nil
	}
	for _, c := range []struct {
		change func(*model.Problem, *model.Design)
		want   verdict
	}{
		{func(*model.Problem, *model.Design) {}, verdict{"bad", "of 30 locations"}},
		{dualHomed, verdict{"warn", "takes down only its own location"}},
		{transitOnly, verdict{"good", "No single failure loses any traffic. None overloads a link."}},
		{func(p *model.Problem, d *model.Design) {
			transitOnly(p, d)
			p.FailureUtilization = 1.01 * solver.Verify(p, d).Utilization
		}, verdict{"bad", "survivability Protected"}},
		{func(p *model.Problem, _ *model.Design) { p.FailureUtilization = 0.001 }, verdict{"bad", "past 0.1% already"}},
		{func(p *model.Problem, d *model.Design) {
			dualHomed(p, d)
			testdesign.AddExit(p, "internet", 3)
		}, verdict{"bad", "1 will cut off a working location or an exit"}},
	} {
		p, d := testdesign.New(30, 8, 0)
		p.SharedRisks = nil
		c.change(p, d)
		if got := newView(inputOf(p, d), true).Resilience(); got.Class != c.want.Class || !strings.Contains(got.Text, c.want.Text) {
			t.Errorf("got %+v, want %+v", got, c.want)
		}
	}
}

func TestANetworkWithoutTrafficLosesLocations(t *testing.T) {
	p, d := testdesign.New(30, 8, 0)
	clear(p.Traffic.Send)
	p.Traffic.Pairs = nil
	page := rendered(t, WriteHTML, inputOf(p, d))
	if !strings.Contains(page, "The plan has no traffic") || !strings.Contains(page, ", cuts off ") || strings.Contains(page, "0% of") {
		t.Error("the page speaks of shares of no traffic")
	}
}

func TestAnInvalidDesignIsProvenNothing(t *testing.T) {
	p, d := testdesign.New(30, 8, 0)
	p.MaxUtilization = 0.01
	in := inputOf(p, d)
	in.Result.SetBound(in.Result.Cost.Total)
	if got := newView(in, true).Summary(); strings.Contains(got, "proven") {
		t.Error(got)
	}
}

func TestTheFirstPageStatesItsAssumptions(t *testing.T) {
	p, d := testdesign.New(30, 8, 0)
	clear(p.Traffic.Send)
	p.Traffic.Pairs, p.MaxUtilization = []model.Demand{{From: 9, To: 20, Rate: 1e9}, {From: 1, To: 2, Rate: 5e8}}, 0.725
	in := inputOf(p, d)
	in.Costs, in.GrowthPercent, in.Date = v1alpha1.CostUnits{Currency: "EUR", Period: "5 years"}, 40, time.Date(2031, 3, 4, 0, 0, 0, 0, time.UTC)
	in.Result.SetBound(in.Result.Cost.Total / 1.0412)
	first, _, _ := strings.Cut(rendered(t, WriteHTML, in), `<section class="explorer">`)
	for _, want := range []string{
		"EUR\u00a0" + result.Money(in.Result.Cost.Total) + " over 5 years", "within 4.2% of", "4 March 2031", "1.5 Gbit/s in all", "40%, which", "Up to 72.5% full",
		"&#43;81%", "reaches 72.5%", // 1 Gbit/s on an uplink of 2.5
	} {
		if !strings.Contains(first, want) {
			t.Errorf("the first page lacks %q", want)
		}
	}
}

func TestTheRoomForGrowthIsWhatTheVerifierAllows(t *testing.T) {
	for _, survivability := range []model.Survivability{model.Biconnected, model.Protected} {
		p, d := testdesign.New(60, 8, 4)
		testdesign.Tie(p, d)
		testdesign.AddBackups(p, d, 2)
		testdesign.AddExit(p, "internet", 0, 4)
		p.Survivability, p.SharedRisks, p.MaxUtilization, p.FailureUtilization = survivability, nil, 0.9, 0.95
		required := slices.DeleteFunc(newView(inputOf(p, d), true).headrooms(), func(h headroom) bool { return !h.required })
		room := slices.MinFunc(required, func(a, b headroom) int { return cmp.Compare(a.growth, b.growth) }).growth
		for factor, fits := range map[float64]bool{0.9999: true, 1.0001: false} {
			e := solver.Verify(grown(*p, (1+room)*factor), d)
			if slices.ContainsFunc(e.Faults, func(f model.Fault) bool { return f.Kind == model.Overloaded }) == fits {
				t.Errorf("%s: with %g times the room of %g, the faults are %v", survivability, factor, room, e.Faults)
			}
		}
	}
}

func grown(p model.Problem, factor float64) *model.Problem {
	t := &p.Traffic
	t.Send, t.Pairs, t.Exits = slices.Clone(t.Send), slices.Clone(t.Pairs), slices.Clone(t.Exits)
	for u := range t.Send {
		t.Send[u] *= factor
	}
	for i := range t.Pairs {
		t.Pairs[i].Rate *= factor
	}
	for i := range t.Exits {
		t.Exits[i].Out *= factor
		t.Exits[i].In *= factor
	}
	return &p
}

func TestAnUpgradeHasOneTableOfChangesThatAddsUp(t *testing.T) {
	p, first := testdesign.New(30, 8, 0)
	greenfield := inputOf(p, first).Result
	testdesign.Install(p, first, 100, 40)
	d := first.Clone()
	d.Links[0].Count++
	d.Sites[20].Uplink.Type = 1
	extra := solver.Verify(p, d).Cost.Total - solver.Verify(p, first).Cost.Total
	for _, previous := range []*result.Result{nil, greenfield} {
		in := inputOf(p, d)
		in.Previous = previous
		v := newView(in, true)
		tables := v.DecisionTables()
		if len(tables) != 1 || len(tables[0].Rows) != 2 || tables[0].Total[1].Text != "+"+result.Money(math.Round(extra)) {
			t.Errorf("the changes are %+v, want two that cost %g", tables, extra)
		}
		if !strings.Contains(v.Summary(), "more than keeping that") || len(v.Map.UplinkHalos) != 1 || v.Map.Retired != "" {
			t.Errorf("%s The map marks %v and retires %q", v.Summary(), v.Map.UplinkHalos, v.Map.Retired)
		}
	}
}

func TestTheMapCountsWhatItLeavesOutAndLeadsWithTheLoss(t *testing.T) {
	in := inputOf(testdesign.New(300, 40, 0))
	svg := rendered(t, WriteSVG, in)
	names, labels := 300-strings.Count(svg, `class="name"`), len(in.Design.Links)-strings.Count(svg, `class="weight"`)
	for _, want := range []string{
		fmt.Sprintf("%d of 300 location names and %d of %d backbone link labels", names, labels, len(in.Design.Links)),
		result.RoughLoss(in.Result.WorstLoss().LostTrafficPercent) + " of traffic", "Natural Earth",
	} {
		if !strings.Contains(svg, want) {
			t.Errorf("the map lacks %q", want)
		}
	}
}

func TestThePageDoesNotGrowWithTheSquareOfTheLocations(t *testing.T) {
	p, d := testdesign.New(300, 8, 0)
	testdesign.ListAllPairs(p)
	if listed := len(newView(inputOf(p, d), true).listedTraffic().Matrices[0].Rates); listed > len(p.Traffic.Pairs)/5 {
		t.Errorf("the page lists %d rates for %d pairs", listed, len(p.Traffic.Pairs))
	}
}
