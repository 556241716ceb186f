package browser

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver/model"
)

func router(u int) string { return fmt.Sprintf(`.router[data-site="%d"] > :first-child`, u) }

func (p *page) scrollToMap() {
	call[bool](p, `() => !document.querySelector("#map").scrollIntoView({block: "center"}) || true`)
	p.settle()
}

func (p *page) wheel(x, y, delta float64) {
	p.t.Helper()
	p.do(chromedp.MouseEvent("mouseWheel", x, y, func(event *input.DispatchMouseEventParams) {
		event.DeltaX, event.DeltaY = 1, delta // the browser needs both, and a zero would not be sent
	}))
	p.settle()
}

func TestPanAndZoom(t *testing.T) {
	p := open(t, inputOf(testdesign.New(300, 8, 0)))
	p.scrollToMap()
	start, other, scale := p.box(router(0)), p.box(router(1)), p.text("#scale")
	x, y := start.middle()
	near := func(what string, got, want float64) {
		t.Helper()
		if math.Abs(got-want) > 2 {
			t.Errorf("%s is %.1f, want %.1f", what, got, want)
		}
	}

	p.wheel(x, y, -300)
	near("the router under the pointer", p.box(router(0)).X, start.X)
	near("its width", p.box(router(0)).Width, start.Width)
	near("the length of its link", p.box(`.link[data-link="0"]`).Width, 2*math.Abs(other.X-start.X))
	if p.text("#scale") == scale {
		t.Errorf("the scale stays at %s", scale)
	}

	p.do(chromedp.DragAndDropXY(x, y, x+40, y+30))
	p.settle()
	near("the dragged router", p.box(router(0)).X, start.X+40)
	if picked := call[string](p, `() => document.querySelector("#from").value`); picked != "" {
		t.Errorf("the drag picked %s", picked)
	}

	p.do(chromedp.KeyEvent(kb.ArrowRight))
	p.settle()
	if moved := p.box(router(0)).X; moved > start.X {
		t.Errorf("the arrow key left the router at %.1f", moved)
	}
	p.click(`[data-key="0"]`)
	near("the other router in the overview", p.box(router(1)).X, other.X)
}

func TestClicksTraceAndFail(t *testing.T) {
	problem, design := testdesign.New(300, 8, 6)
	p := open(t, inputOf(problem, design))
	p.click(router(0))
	p.click(router(4))
	before := p.texts(".stop")
	if len(before) < 3 || before[0] != "site-0" || before[len(before)-1] != "site-4" {
		t.Fatalf("the path is %v", before)
	}

	used := slices.IndexFunc(design.Links, func(l model.BackboneLink) bool {
		return slices.Contains(before[:2], problem.Locations[l.A].Name) && slices.Contains(before[:2], problem.Locations[l.B].Name)
	})
	p.click(fmt.Sprintf(`.weight[data-link="%d"] rect`, used))
	if after := p.texts(".stop"); len(after) < 2 || after[1] == before[1] {
		t.Errorf("with its first link down, the path is %v", after)
	}
	if len(p.texts(".moves .change")) == 0 {
		t.Error("no load is said to move")
	}
	p.screenshot()

	p.click(router(4), chromedp.ButtonModifiers(chromedp.ModifierShift))
	if got := p.text("#path-result"); !strings.Contains(got, "no path") {
		t.Errorf("with its end down, the path is %q", got)
	}
	p.click("#clear")
	if left := p.texts(".result, .down"); len(left) > 0 {
		t.Errorf("after a reset, the page shows %q", left)
	}
}

// collisions measures what the browser has drawn, in its own fonts.
func (p *page) collisions() (shown int, collisions []string) {
	type label struct {
		box
		Text string
	}
	labels := call[[]label](p, `() => [...document.querySelectorAll(".name, .weight, .uplink, .router")]
		.filter((e) => e.getAttribute("display") !== "none")
		.map((e) => ({...e.getBoundingClientRect().toJSON(), text: e.textContent.trim()}))`)
	for i, a := range labels {
		for _, b := range labels[:i] {
			across, down := min(a.X+a.Width, b.X+b.Width)-max(a.X, b.X), min(a.Y+a.Height, b.Y+b.Height)-max(a.Y, b.Y)
			// Two routers have no text, and stand where they stand.
			if across > 1 && down > 1 && a.Text+b.Text != "" {
				collisions = append(collisions, a.Text+" on "+b.Text)
			}
		}
	}
	return len(labels), collisions
}

func TestLabelsNeverCollide(t *testing.T) {
	for name, size := range map[string]struct {
		locations, backbone, aggregation int
		located                          bool
	}{
		"7590 locations": {7590, 40, 60, true},
		"graph layout":   {200, 12, 4, false},
	} {
		t.Run(name, func(t *testing.T) {
			problem, design := testdesign.New(size.locations, size.backbone, size.aggregation)
			if !size.located {
				testdesign.Unlocate(problem, design, 0)
			}
			p := open(t, inputOf(problem, design))
			p.scrollToMap()
			x, y := p.box(router(0)).middle()
			for step := range 7 {
				shown, collisions := p.collisions()
				// The browser's work for a frame grows with the marks that are shown.
				if len(collisions) > 0 || shown < 2 || shown > 700 {
					t.Errorf("step %d: %d marks, with these collisions: %v", step, shown, collisions)
				}
				if step == 0 {
					p.screenshot()
				}
				p.wheel(x, y, -150)
			}
			if names := p.texts(`.name[font-size="10.5"]:not([display="none"])`); len(names) == 0 {
				t.Error("zoomed in, no access site has a name")
			}
		})
	}
}

// BenchmarkFrame is the time for one step of zoom at 7,590 locations, drawn without a GPU. It cannot
// fall below the display's 16.7 ms.
func BenchmarkFrame(b *testing.B) {
	p := open(b, inputOf(testdesign.New(7590, 40, 60)))
	p.scrollToMap()
	b.ResetTimer()
	call[bool](p, `async (frames) => {
		const map = document.querySelector("#map");
		for (let i = 0; i < frames; i++) {
			map.dispatchEvent(new WheelEvent("wheel", {deltaY: i % 60 < 30 ? -30 : 30, clientX: 500, clientY: 600}));
			await new Promise(requestAnimationFrame);
		}
		return true;
	}`, b.N)
}
