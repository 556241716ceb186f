package browser

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/netplanner/netplanner/internal/report"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

var (
	sameRate  = cmpopts.EquateApprox(1e-9, 1)
	sameShare = cmpopts.EquateApprox(1e-9, 1e-9)
)

// menuLabel is what the page's menu calls a failure.
func menuLabel(in report.Input, f model.Failure) string {
	switch f.Kind {
	case model.LinkFailure:
		return in.Name(in.Design.Links[f.Index].A) + " – " + in.Name(in.Design.Links[f.Index].B)
	case model.NodeFailure:
		return in.Name(f.Index)
	case model.UplinkFailure:
		return in.Name(f.Index) + " – " + in.Name(in.Design.Sites[f.Index].Parent)
	case model.BackupFailure:
		return in.Name(f.Index) + " – " + in.Name(in.Design.Sites[f.Index].Backup.Parent)
	case model.RiskFailure:
		return in.Problem.SharedRisks[f.Index].Name
	}
	return "Nothing fails"
}

// simulation is what the page shows of one failure.
type simulation struct {
	Loads                 [][2]float64
	Labels                []string
	Verdict, Class        string
	Lost, LostShare, Peak float64
	CutOff                []int
}

// simulate picks each failure from the menu in turn. The last one stays.
func (p *page) simulate(in report.Input, failures ...model.Failure) []simulation {
	p.t.Helper()
	var labels []string
	for _, f := range failures {
		labels = append(labels, menuLabel(in, f))
	}
	return call[[]simulation](p, `(labels) => labels.map((label) => {
		const menu = document.querySelector("#failure");
		menu.value = [...menu.options].find((o) => o.text === label).value;
		menu.dispatchEvent(new Event("change"));
		const verdict = document.querySelector("#failure-result .verdict");
		const {lost = 0, lostShare = 0, peak = 0, cutOff = ""} = verdict?.dataset ?? {};
		return {
			Loads: [...document.querySelectorAll(".link")].map((l) => l.dataset.loads.split(" ").map(Number)),
			Labels: [...document.querySelectorAll(".weight .load")].map((l) => l.textContent),
			Verdict: verdict?.textContent ?? "", Class: verdict?.className ?? "",
			Lost: +lost, LostShare: +lostShare, Peak: +peak, CutOff: cutOff.split(" ").filter(Boolean).map(Number),
		};
	})`, labels)
}

func TestTheSimulatorAgreesWithTheVerifier(t *testing.T) {
	inPieces := func(_ *model.Problem, d *model.Design) { d.Links = slices.Concat(d.Links[:3], d.Links[7:10]) }
	for name, c := range map[string]struct {
		locations int
		add       feature
	}{
		"unique paths": {30, plain}, "bridges": {30, together(bridges, exits)}, "backups": {30, backups}, "in pieces": {30, together(inPieces, exits)},
		"all features with bridges": {30, together(bridges, today)},
		// So many pairs are summed by stand-ins.
		"all features": {90, today},
	} {
		t.Run(name, func(t *testing.T) {
			problem, design := testdesign.New(c.locations, 8, 5)
			c.add(problem, design)
			in := inputOf(problem, design)
			failures := []model.Failure{{}}
			for _, impact := range in.Evaluation.Impacts {
				failures = append(failures, impact.Failure)
			}
			if len(failures) < len(design.Sites) {
				t.Fatalf("the verifier has only %d failures: %v", len(failures), in.Evaluation.Faults)
			}
			p := open(t, in)
			if summed := call[bool](p, `() => design.traffic.standIns.length > 0`); c.locations > 30 && !summed {
				t.Error("the page has no stand-ins")
			}
			shown, worst := p.simulate(in, failures...), make([]float64, len(design.Links))
			for i, f := range failures {
				if f.Kind == model.NoFailure || f.Kind == model.LinkFailure || f.Kind == model.NodeFailure && design.Sites[f.Index].Level == model.Backbone {
					checkLoads(t, in, f, shown[i])
				}
				if i > 0 {
					checkImpact(t, in, in.Evaluation.Impacts[i-1], shown[i])
				}
				for link, loads := range shown[i].Loads {
					worst[link] = max(worst[link], loads[0], loads[1])
				}
			}
			for i, use := range in.Evaluation.Links {
				if !cmp.Equal(worst[i], use.WorstLoad, sameRate) {
					t.Errorf("link %d: the worst load shown is %g, and the verifier finds %g", i, worst[i], use.WorstLoad)
				}
			}
		})
	}
}

func checkLoads(t *testing.T, in report.Input, f model.Failure, shown simulation) {
	t.Helper()
	problem, rest, kept := remains(in.Problem, in.Design, f)
	uses := solver.Verify(problem, rest).Links
	for i := range in.Design.Links {
		want, label := [2]float64{}, "down"
		if k := slices.Index(kept, i); k >= 0 {
			want, label = [2]float64{uses[k].Forward, uses[k].Backward}, fmt.Sprintf("%.0f%%", math.Round(100*uses[k].Utilization()))
		}
		if !cmp.Equal(shown.Loads[i], want, sameRate) || shown.Labels[i] != label {
			t.Errorf("%s: link %d shows %v and %s, want %v and %s", menuLabel(in, f), i, shown.Loads[i], shown.Labels[i], want, label)
		}
	}
}

func checkImpact(t *testing.T, in report.Input, want model.Impact, shown simulation) {
	t.Helper()
	label := menuLabel(in, want.Failure)
	if !slices.Equal(shown.CutOff, want.CutOff) || !cmp.Equal(shown.Lost, want.Lost, sameRate) ||
		!cmp.Equal(shown.LostShare, want.LostShare, sameShare) || !cmp.Equal(shown.Peak, want.Utilization, sameShare) {
		t.Errorf("%s: shows %v cut off, %g lost (%g) and a peak of %g; want %+v", label, shown.CutOff, shown.Lost, shown.LostShare, shown.Peak, want)
	}
	if words := result.RoughLoss(100*want.LostShare) + " of the traffic is lost"; want.Lost > 0 && !strings.Contains(shown.Verdict, words) {
		t.Errorf("%s: %q lacks %q", label, shown.Verdict, words)
	}
	if harmless := want.Lost == 0 && want.Utilization <= 1; harmless != strings.Contains(shown.Class, "good") {
		t.Errorf("%s: the verdict is %q for %+v", label, shown.Class, want)
	}
}

func TestEachTimeHasItsOwnLoads(t *testing.T) {
	problem, design := testdesign.New(40, 8, 3)
	today(problem, design)
	in := inputOf(problem, design)
	p := open(t, in)
	if options := p.texts("#time"); len(options) != 1 || !strings.Contains(options[0], "hour 2") {
		t.Fatalf("the menu of times is %q", options)
	}
	for i, matrix := range problem.Matrices() {
		alone := *problem
		alone.Traffic, alone.FurtherTraffic = *matrix, nil
		p.set("#time", fmt.Sprint(i))
		for _, f := range []model.Failure{{}, {Kind: model.NodeFailure, Index: 2}} {
			checkLoads(t, inputOf(&alone, design), f, p.simulate(in, f)[0])
		}
	}
}

func TestARouterThatDarkensTownsIsNeverGreen(t *testing.T) {
	problem, design := testdesign.New(40, 6, 0)
	in := inputOf(problem, design)
	p, worst := open(t, in), in.Result.WorstLoss()
	loss := result.RoughLoss(worst.LostTrafficPercent)
	if head := p.text("#resilience.bad"); !strings.Contains(head, fmt.Sprintf("router %s, loses %s of the traffic and cuts off %d of 40", worst.Name, loss, len(worst.CutOff))) {
		t.Errorf("the head says %q of %+v", head, worst)
	}
	if row := p.texts("#losses tbody tr:first-child td"); row[0] != "router "+worst.Name || row[1] != loss {
		t.Errorf("the table starts with %q", row)
	}
	p.click("#losses tbody tr:first-child button")
	if verdict := p.text("#failure-result .verdict.bad"); !strings.HasPrefix(verdict, fmt.Sprintf("%d of 40 locations are cut off. %s of", len(worst.CutOff), loss)) {
		t.Errorf("the simulator says %q", verdict)
	}
	if dots := p.subpaths("#outage .dark"); dots != len(worst.CutOff)-1 {
		t.Errorf("the map has %d dark sites, want %d", dots, len(worst.CutOff)-1)
	}
	p.screenshot()
}

// subpaths counts the lines or dots of the matching paths.
func (p *page) subpaths(selector string) int {
	return call[int](p, `(selector) => [...document.querySelectorAll(selector)].reduce((n, e) => n + e.getAttribute("d").split("M").length - 1, 0)`, selector)
}

func TestBackupsTakeOverOnTheMap(t *testing.T) {
	problem, design := testdesign.New(40, 6, 0)
	testdesign.AddBackups(problem, design, 1)
	in := inputOf(problem, design)
	p, children := open(t, in), 0
	for _, site := range design.Sites {
		if site.Parent == 3 {
			children++
		}
	}
	if drawn := p.subpaths("#backups"); drawn != 34 {
		t.Errorf("%d backups are drawn, want 34", drawn)
	}
	shown := p.simulate(in, model.Failure{Kind: model.NodeFailure, Index: 3})[0]
	if moved := p.subpaths("#outage .moved"); moved != children || children == 0 || !strings.Contains(shown.Class, "warn") {
		t.Errorf("%d of %d children move, and the verdict is %q: %s", moved, children, shown.Class, shown.Verdict)
	}
	p.screenshot()
}
