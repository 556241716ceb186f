package browser

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/compare"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/report"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
	"github.com/netplanner/netplanner/test/internal/harness"
)

func (p *page) scrollsSideways() bool {
	return call[bool](p, `() => document.documentElement.scrollWidth > innerWidth`)
}

func TestTheMapShowsLandExitsSplitsAndUplinkLoads(t *testing.T) {
	problem, design := testdesign.New(14, 8, 0)
	today(problem, design)
	in := inputOf(problem, design)
	p := open(t, in)
	if land, credit := p.texts(".land, .borders"), p.text(".credit"); len(land) != 2 || !strings.Contains(credit, "Natural Earth") {
		t.Errorf("the map has %d layers of land, credited as %q", len(land), credit)
	}
	if rings, rows := len(p.texts(".exit")), len(p.texts("#exits tbody tr")); rings != 4 || rows != 4 {
		t.Errorf("%d rings and %d rows for the 4 locations of exits", rings, rows)
	}
	var svg strings.Builder
	harness.Must(t, report.WriteSVG(&svg, in))
	if marks, want := p.subpaths(`.split[display="inline"]`), strings.Count(svg.String(), `class="split"`); marks != want || want == 0 {
		t.Errorf("the page marks %d links as split, and the SVG %d", marks, want)
	}

	const site = 12
	p.scrollToMap()
	at := call[box](p, `(u) => new DOMPoint(design.sites[u].x, design.sites[u].y).matrixTransform(map.getScreenCTM()).toJSON()`, site)
	p.do(chromedp.MouseEvent("mouseMoved", at.X, at.Y))
	p.settle()
	use := in.Evaluation.Uplinks[site]
	for _, want := range []string{fmt.Sprintf("%s of %s", rate.Human(use.Forward), rate.Human(use.Capacity)), rate.Human(use.Backward), "Backup to"} {
		if got := p.text("#tooltip"); !strings.Contains(got, want) {
			t.Errorf("the tooltip %q lacks %q", got, want)
		}
	}
	if label := fmt.Sprintf("2.5G · %.0f%%", 100*use.Utilization()); !slices.Contains(p.texts(".uplink"), label) {
		t.Errorf("no uplink is labelled %q", label)
	}
	p.screenshot()
}

func TestAPhoneCanReadTheReport(t *testing.T) {
	problem, design := testdesign.New(60, 8, 3)
	today(problem, design)
	in := inputOf(problem, design)
	in.Costs = v1alpha1.CostUnits{Currency: "EUR", Period: "year"}
	p := openAt(t, phone, func(w io.Writer) error { return report.WriteHTML(w, in) })
	if p.scrollsSideways() {
		t.Error("the page is wider than the phone")
	}
	heights := call[[]float64](p, `() => [...document.querySelectorAll('.name:not([display="none"])')].map((e) => e.getBoundingClientRect().height)`)
	if len(heights) < 4 || slices.Min(heights) < 8 {
		t.Errorf("the names on the map are %v pixels high", heights)
	}
	if _, collisions := p.collisions(); len(collisions) > 0 {
		t.Errorf("these collide: %v", collisions)
	}
	if action := call[string](p, `() => getComputedStyle(document.querySelector("#map")).touchAction`); action != "pan-y" {
		t.Errorf("a finger on the map does %q, and cannot scroll the page", action)
	}
	p.screenshot()
}

func TestChoicesSideBySide(t *testing.T) {
	var runs []compare.Run
	for i, name := range []string{"as planned", testdesign.HostileNames[1], "a little more"} {
		problem, design := testdesign.New(30, 8, 0)
		problem.Routers[0].Cost *= []float64{1, 2, 1.01}[i]
		e := solver.AnalyzeFailures(problem, design)
		runs = append(runs, compare.Run{Name: name, Problem: problem, Solution: &solver.Solution{Design: design, Evaluation: e, LowerBound: 0.9 * e.Cost.Total}})
	}
	tight, _ := testdesign.New(30, 8, 0)
	runs = append(runs, compare.Run{Name: "tight", Problem: tight, Err: &solver.InfeasibleError{Causes: []model.Cause{{Message: "too thin"}}}})
	choices := report.Choices{Comparison: compare.New(&v1alpha1.NetworkPlan{}, runs)}
	for _, width := range []int64{desktop, phone} {
		p := openAt(t, width, func(w io.Writer) error { return report.WriteChoicesHTML(w, choices) })
		proofs := p.texts("#choices tbody td:last-child")
		if len(proofs) != 4 || !strings.HasPrefix(proofs[1], "proven dearer") || !strings.HasPrefix(proofs[2], "not proven") || proofs[3] != "proven infeasible" {
			t.Errorf("the proofs are %q", proofs)
		}
		bars := call[[]float64](p, `() => [...document.querySelectorAll(".cost, .bound")].map((e) => e.getBoundingClientRect().width).filter(Boolean)`)
		if want := choices.Choices[1].LowerBound / choices.Choices[0].Cost; len(bars) != 6 || math.Abs(bars[3]/bars[0]-want) > 0.01 {
			t.Errorf("the bars are %v; the second bound is %.3f times the first cost", bars, want)
		}
		if p.scrollsSideways() || call[bool](p, `() => "hacked" in window || !!document.querySelector("img")`) {
			t.Errorf("at %d pixels, the page is too wide or a name became markup", width)
		}
		p.screenshot()
	}
}
