// Package browser tests the HTML report in headless Chromium. With NETPLANNER_SCREENSHOTS set to a
// folder, the tests leave pictures of the pages there.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/report"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
	"github.com/netplanner/netplanner/test/internal/harness"
)

// page is a report in a browser. Any error in it, and any request that it makes, fails the test.
type page struct {
	t   testing.TB
	ctx context.Context
}

func inputOf(p *model.Problem, d *model.Design) report.Input {
	e := solver.AnalyzeFailures(p, d)
	r := result.Describe(p, d, e)
	r.Plan = "test"
	r.SetBound(0.99 * e.Cost.Total)
	return report.Input{Network: export.Network{Problem: p, Design: d, Evaluation: e}, Result: r}
}

func open(t testing.TB, in report.Input) *page {
	t.Helper()
	return openAt(t, desktop, func(w io.Writer) error { return report.WriteHTML(w, in) })
}

// The widths of a window.
const (
	desktop = 1280
	phone   = 390
)

func openAt(t testing.TB, width int64, write func(io.Writer) error) *page {
	t.Helper()
	var html strings.Builder
	harness.Must(t, write(&html))
	address := "file://" + harness.Write(t, filepath.Join(t.TempDir(), "report.html"), html.String())
	p := &page{t, newTab(t)}
	p.do(chromedp.EmulateViewport(width, 1100))
	p.watch(address)
	p.do(chromedp.Navigate(address))
	p.settle()
	return p
}

// browser is shared, as starting it takes longer than most tests.
var (
	browser      context.Context
	closeBrowser = func() {}
)

func TestMain(m *testing.M) {
	m.Run()
	closeBrowser()
}

func newTab(t testing.TB) context.Context {
	t.Helper()
	if browser == nil {
		launch(t)
	}
	ctx, stopClock := context.WithTimeout(browser, 5*time.Minute)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		stopClock()
	})
	return ctx
}

func launch(t testing.TB) {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(harness.Program(t, "chromium", "chromium-browser", "google-chrome")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stop := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	ctx, _ := chromedp.NewContext(allocator)
	if err := chromedp.Do(ctx); err != nil {
		stop()
		harness.Unavailable(t, "the browser does not start: %v", err)
	}
	browser, closeBrowser = ctx, stop
}

func (p *page) watch(address string) {
	var (
		mutex      sync.Mutex
		complaints []string
	)
	harness.Must(p.t, chromedp.Listen(p.ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			complaints = append(complaints, fmt.Sprint(e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
		case *log.EventEntryAdded:
			if e.Entry.Level == "error" {
				complaints = append(complaints, e.Entry.Text)
			}
		case *network.EventRequestWillBeSent:
			if e.Request.URL != address && !strings.HasPrefix(e.Request.URL, "data:") {
				complaints = append(complaints, "a request for "+e.Request.URL)
			}
		}
	}))
	p.t.Cleanup(func() {
		mutex.Lock()
		defer mutex.Unlock()
		for _, complaint := range complaints {
			p.t.Errorf("the page: %s", complaint)
		}
	})
}

func (p *page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	harness.Must(p.t, chromedp.Do(p.ctx, steps...))
}

// call runs a JavaScript function in the page and returns what it gives or promises.
func call[T any](p *page, function string, args ...any) T {
	p.t.Helper()
	encoded, err := json.Marshal(append([]any{}, args...))
	harness.Must(p.t, err)
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf("(%s)(...%s)", function, encoded), chromedp.EvalAwaitPromise))
	harness.Must(p.t, err)
	return value
}

// settle waits until what has happened is drawn.
func (p *page) settle() {
	call[bool](p, `() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

// texts returns the text of the matching elements that are not hidden.
func (p *page) texts(selector string) []string {
	p.t.Helper()
	return call[[]string](p, `(selector) => [...document.querySelectorAll(selector)]
		.filter((e) => e.checkVisibility()).map((e) => e.textContent)`, selector)
}

func (p *page) text(selector string) string { return strings.Join(p.texts(selector), "\n") }

type box struct{ X, Y, Width, Height float64 }

func (b box) middle() (x, y float64) { return b.X + b.Width/2, b.Y + b.Height/2 }

func (p *page) box(selector string) box {
	p.t.Helper()
	return call[box](p, `(selector) => document.querySelector(selector).getBoundingClientRect().toJSON()`, selector)
}

// click uses the mouse, so it hits whatever lies on top.
func (p *page) click(selector string, options ...chromedp.MouseOption) {
	p.t.Helper()
	call[bool](p, `(selector) => !document.querySelector(selector).scrollIntoView({block: "nearest"}) || true`, selector)
	x, y := p.box(selector).middle()
	p.do(chromedp.MouseClickXY(x, y, options...))
	p.settle()
}

// set fills a field or picks from a menu.
func (p *page) set(selector, value string) {
	p.t.Helper()
	call[bool](p, `(selector, value) => {
		const field = document.querySelector(selector);
		field.value = value;
		return field.dispatchEvent(new Event("input")) && field.dispatchEvent(new Event("change"));
	}`, selector, value)
}

func (p *page) screenshot() {
	p.t.Helper()
	if os.Getenv("NETPLANNER_SCREENSHOTS") != "" {
		p.do(chromedp.Sleep(time.Second / 2)) // colours fade
		p.keep(".png", chromedp.FullScreenshot(100))
	}
}

// keep runs a capture, and stores it if pictures are wanted.
func (p *page) keep(extension string, capture chromedp.Action[[]byte]) []byte {
	p.t.Helper()
	data, err := chromedp.Run(p.ctx, capture)
	harness.Must(p.t, err)
	if folder := os.Getenv("NETPLANNER_SCREENSHOTS"); folder != "" {
		harness.Write(p.t, filepath.Join(folder, strings.ReplaceAll(p.t.Name(), "/", "-")+extension), string(data))
	}
	return data
}
