package browser

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// trace is what the page shows of one pair.
type trace struct {
	// Shares of the pair's traffic are by "from to", as the map highlights them.
	Shares map[string]float64
	// Paths are the names along each path that is listed.
	Paths [][]string
	Ms    float64
}

// traceAll types each name as the start with each as the end.
func (p *page) traceAll(names []string) [][]trace {
	p.t.Helper()
	return call[[][]trace](p, `(names) => {
		const [from, to] = document.querySelectorAll(".ends input");
		return names.map((a) => names.map((b) => {
			[from.value, to.value] = [a, b];
			to.dispatchEvent(new Event("input"));
			const steps = [...document.querySelectorAll("[data-step]")].map((e) => e.dataset.step.split(" "));
			return {
				Shares: Object.fromEntries(steps.map(([u, v, share]) => [u + " " + v, +share])),
				Paths: [...document.querySelectorAll(".stops")].map((list) => [...list.querySelectorAll(".stop")].map((stop) => stop.textContent)),
				Ms: +(document.querySelector("#path-result .verdict").dataset.ms ?? 0),
			};
		}));
	}`, names)
}

// followed sends one unit from one end to another through the verifier, after a failure. It has no
// shares if the unit never arrives.
func followed(original *model.Problem, design *model.Design, f model.Failure, from, to model.Endpoint) trace {
	p, none := *original, make([]float64, len(design.Sites))
	p.Traffic, p.FurtherTraffic = model.Traffic{Send: none, Receive: none}, nil
	p.DelayLimits = []model.DelayLimit{{From: from, To: to, MaxMs: 1000}}
	switch {
	case from.IsExit:
		p.Traffic.Exits = []model.ExitDemand{{Exit: from.Index, Location: to.Index, In: 1}}
	case to.IsExit:
		p.Traffic.Exits = []model.ExitDemand{{Exit: to.Index, Location: from.Index, Out: 1}}
	default:
		p.Traffic.Pairs = []model.Demand{{From: from.Index, To: to.Index, Rate: 1}}
	}
	left, rest, _ := remains(&p, design, f)
	e, shares := solver.Verify(left, rest), map[string]float64{}
	add := func(a, b int, use model.LinkUse) {
		for step, load := range map[string]float64{fmt.Sprint(a, b): use.Forward, fmt.Sprint(b, a): use.Backward} {
			if load > 1e-9 {
				shares[step] = load
			}
		}
	}
	for i, l := range rest.Links {
		add(l.A, l.B, e.Links[i])
	}
	for u, site := range rest.Sites {
		add(u, site.Parent, e.Uplinks[u])
	}
	if len(e.LimitedDelays) == 0 {
		return trace{Shares: shares}
	}
	return trace{Shares: shares, Ms: e.LimitedDelays[0]}
}

func TestPathsAreThoseThatTheVerifierLoads(t *testing.T) {
	for name, add := range map[string]feature{
		"unique paths": plain,
		"all features": together(testdesign.Tie, backups, func(p *model.Problem, _ *model.Design) { testdesign.AddExit(p, "internet", 0, 2, 4) }),
	} {
		t.Run(name, func(t *testing.T) {
			problem, design := testdesign.New(20, 7, 3)
			add(problem, design)
			in := inputOf(problem, design)
			var (
				ends  []model.Endpoint
				names []string
			)
			for u, l := range problem.Locations {
				ends, names = append(ends, model.Endpoint{Index: u}), append(names, l.Name)
			}
			for i, exit := range problem.Exits {
				ends, names = append(ends, model.Endpoint{Index: i, IsExit: true}), append(names, exit.Name)
			}
			p, pathless, split := open(t, in), 0, 0
			for _, f := range []model.Failure{{}, {Kind: model.LinkFailure, Index: 1}, {Kind: model.NodeFailure, Index: 2}} {
				p.simulate(in, f)
				for from, row := range p.traceAll(names) {
					for to, shown := range row {
						if from == to {
							continue
						}
						label := fmt.Sprintf("%s: %s to %s", menuLabel(in, f), names[from], names[to])
						checkTrace(t, label, names, shown, followed(problem, design, f, ends[from], ends[to]), f.Kind == model.NoFailure)
						switch {
						case len(shown.Paths) == 0:
							pathless++
						case len(shown.Paths) > 1:
							split++
						}
					}
				}
			}
			if pathless == 0 || split > 0 != (problem.Routing == model.ECMP) {
				t.Errorf("%d pairs have no path, and %d have several", pathless, split)
			}
		})
	}
}

func checkTrace(t *testing.T, label string, names []string, shown, want trace, intact bool) {
	t.Helper()
	if diff := cmp.Diff(want.Shares, shown.Shares, sameShare); diff != "" {
		t.Fatalf("%s: the highlight differs from the verifier's loads:\n%s", label, diff)
	}
	if intact && !cmp.Equal(shown.Ms, want.Ms, cmpopts.EquateApprox(0, 1e-4)) {
		t.Errorf("%s: takes %g ms, want %g", label, shown.Ms, want.Ms)
	}
	if len(want.Shares) > 0 && len(shown.Paths) == 0 {
		t.Errorf("%s: no path is listed", label)
	}
	for _, stops := range shown.Paths {
		if !strings.HasSuffix(label, ": "+stops[0]+" to "+stops[len(stops)-1]) {
			t.Errorf("%s: lists %v", label, stops)
		}
		stops = slices.DeleteFunc(stops, func(name string) bool { return name == "internet" })
		for i := 1; i < len(stops); i++ {
			if want.Shares[fmt.Sprint(slices.Index(names, stops[i-1]), slices.Index(names, stops[i]))] == 0 {
				t.Errorf("%s: lists %v, whose step %d carries none of it", label, stops, i)
			}
		}
	}
}

func TestAPathShowsItsDelayLimit(t *testing.T) {
	problem, design := testdesign.New(20, 7, 0)
	exits(problem, design)
	problem.DelayLimits = []model.DelayLimit{{From: model.Endpoint{Index: 1, IsExit: true}, To: model.Endpoint{Index: 15}, MaxMs: 0.01}}
	p := open(t, inputOf(problem, design))
	p.set("#from", "cloud")
	p.set("#to", "site-15")
	if got := p.text("#path-result .verdict.bad"); !strings.HasSuffix(got, "limit 0.01 ms") {
		t.Errorf("the path that is too slow reads %q", got)
	}
	if path, panel := p.box("#path-result"), p.box(".panel"); path.Y+path.Height > panel.Y+panel.Height {
		t.Errorf("the path at %+v is out of sight in the panel at %+v", path, panel)
	}
	if got := p.texts("#delays td.over"); len(got) != 1 {
		t.Errorf("the table marks %q", got)
	}
	p.click("#swap")
	if got := p.text("#path-result .verdict:not(.bad)"); got == "" || strings.Contains(got, "limit") {
		t.Errorf("the way back, which has no limit, reads %q", got)
	}
}
