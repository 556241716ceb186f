package browser

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/test/internal/harness"
)

func (p *page) numbers(selector string) []int {
	p.t.Helper()
	var numbers []int
	for _, text := range p.texts(selector) {
		n, err := strconv.Atoi(strings.ReplaceAll(text, ",", ""))
		harness.Must(p.t, err)
		numbers = append(numbers, n)
	}
	return numbers
}

func TestTablesSortFilterAndUnfold(t *testing.T) {
	problem, design := testdesign.New(300, 8, 0)
	p := open(t, inputOf(problem, design))
	const costs = "#links tbody td:nth-child(5)"
	p.click("#links th:nth-child(5) button")
	if got := p.numbers(costs); len(got) != len(design.Links) || !slices.IsSortedFunc(got, func(a, b int) int { return cmp.Compare(b, a) }) {
		t.Errorf("one click gives %v, want the dearest first", got)
	}
	p.click("#links th:nth-child(5) button")
	if got := p.numbers(costs); !slices.IsSorted(got) {
		t.Errorf("two clicks give %v, want the cheapest first", got)
	}

	const names = "#uplinks tbody td:first-child"
	p.click("#uplinks th:first-child button")
	if got := p.texts(names); len(got) != 20 || !slices.Equal(got[:3], []string{"site-8", "site-9", "site-10"}) {
		t.Errorf("sorting must reach the folded rows, and gives %v", got)
	}
	p.set("#uplinks input", "SITE-299")
	if got := p.texts(names); !slices.Equal(got, []string{"site-299"}) {
		t.Errorf("the filter leaves %v", got)
	}
	p.set("#uplinks input", "")
	p.click("#uplinks .more button")
	if got := len(p.texts(names)); got != 292 {
		t.Errorf("%d rows are unfolded, want 292", got)
	}
}

func TestHostileNamesStayText(t *testing.T) {
	problem, design := testdesign.New(30, 8, 2)
	testdesign.MakeHostile(problem)
	before := design.Clone()
	before.Links = before.Links[2:]
	in := inputOf(problem, design)
	in.Previous, in.Result.Plan = inputOf(problem, before).Result, testdesign.HostileNames[0]
	in.Result.Faults = []result.Fault{{Message: testdesign.HostileNames[1]}}
	p := open(t, in)
	p.scrollToMap()

	for u, name := range testdesign.HostileNames[:10] {
		name = strings.ReplaceAll(result.Printable(name), "\uffff", `\uffff`)
		x, y := p.box(router(u)).middle()
		p.do(chromedp.MouseEvent("mouseMoved", x, y))
		p.settle()
		if got := p.text("#tooltip :first-child"); got != name {
			t.Errorf("the tooltip says %q, want %q", got, name)
		}
		p.set("#from", name)
		p.set("#to", "site-29")
		if stops := p.texts(".stop"); len(stops) < 2 || stops[0] != name {
			t.Errorf("the path from %q is %q", name, stops)
		}
		if !slices.Contains(p.texts("#routers tbody td:first-child"), name) {
			t.Errorf("the routers lack %q", name)
		}
	}
	p.set("#failure", "1")
	p.click("#from")
	if got := p.text("h1"); got != in.Result.Plan {
		t.Errorf("the title is %q", got)
	}
	if call[bool](p, `() => "hacked" in window || document.scripts.length !== 2 || !!document.querySelector("img, [onload], [onerror]")`) {
		t.Error("a name became markup")
	}
	if call[bool](p, `() => document.documentElement.scrollWidth > innerWidth`) {
		t.Error("a name makes the page wider than the window")
	}
	p.screenshot()
}

func TestChangesProgressAndPrint(t *testing.T) {
	problem, design := testdesign.New(300, 8, 0)
	before := design.Clone()
	before.Links[0].Count--
	before.Links[1].B = 4
	in := inputOf(problem, design)
	in.Previous = inputOf(problem, before).Result
	cost := in.Result.Cost.Total
	in.Result.History = []result.Sample{
		{Seconds: 0.1}, {Seconds: 0.4, Cost: new(1.5 * cost), LowerBound: 0.5 * cost},
		{Seconds: 2, Cost: new(1.02 * cost), LowerBound: 0.97 * cost}, {Seconds: 9, Cost: &cost, LowerBound: 0.99 * cost},
	}
	p := open(t, in)
	if got := p.texts("#changes tbody td:nth-child(3)"); !slices.Equal(got, []string{"Upgrade", "Add", "Retire"}) {
		t.Errorf("the changes are %v", got)
	}
	if costs := p.texts("#changes td:nth-child(2)"); len(costs) != 4 || !strings.HasPrefix(costs[0], "+") || !strings.HasPrefix(costs[2], "−") {
		t.Errorf("the changes and their total cost %q", costs)
	}
	if halos, retired := len(p.texts(".halo")), p.subpaths(".retired"); halos != 2 || retired != 1 {
		t.Errorf("the map marks %d changed and %d retired links, want 2 and 1", halos, retired)
	}
	if last := call[string](p, `() => [...document.querySelectorAll("section")].at(-1).id`); last != "progress" {
		t.Errorf("the page ends with %q, not with the solver's chart", last)
	}
	if curves := len(p.texts(".curve")); curves != 2 {
		t.Errorf("the chart has %d curves, want cost and bound", curves)
	}
	p.screenshot()

	pdf := p.keep(".pdf", chromedp.PrintToPDF())
	if pages := bytes.Count(pdf, []byte("/Type /Page\n")); pages < 3 || pages > 6 {
		t.Errorf("the report prints on %d pages, want 3 to 6", pages)
	}
}
