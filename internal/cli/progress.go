package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

// progressDisplay shows cost or utilisation, bound and gap: in one live line on a terminal, and otherwise in
// lines that grow sparser with time.
type progressDisplay struct {
	out      io.Writer
	start    time.Time
	terminal *os.File
	done     chan struct{}
	drawing  sync.WaitGroup

	mu     sync.Mutex
	latest solver.Progress

	// logged is what the last line said, and loggedAt when.
	logged   solver.Progress
	loggedAt time.Duration
}

func showProgress(out io.Writer, start time.Time) *progressDisplay {
	nothing := solver.Progress{Cost: math.Inf(1)}
	d := &progressDisplay{out: out, start: start, done: make(chan struct{}), latest: nothing, logged: nothing}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		d.terminal = file
	}
	d.drawing.Go(func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-d.done:
				return
			case <-ticker.C:
				d.draw(time.Since(start), false)
			}
		}
	})
	return d
}

func (d *progressDisplay) update(p solver.Progress) {
	d.mu.Lock()
	defer d.mu.Unlock()
	p.Elapsed, p.Design = 0, nil
	d.latest = p
}

// stop leaves the last state as a line of its own.
func (d *progressDisplay) stop() {
	close(d.done)
	d.drawing.Wait()
	d.draw(time.Since(d.start), true)
}

func (d *progressDisplay) draw(elapsed time.Duration, last bool) {
	const eraseLine = "\r\x1b[K"
	d.mu.Lock()
	p := d.latest
	d.mu.Unlock()
	line := progressLine(elapsed, p)
	switch {
	case d.terminal == nil:
		firstDesign := math.IsInf(d.logged.Cost, 1) && !math.IsInf(p.Cost, 1)
		if p != d.logged && (last || firstDesign || elapsed-d.loggedAt >= max(time.Second, d.loggedAt/4)) {
			fmt.Fprintln(d.out, line)
			d.logged, d.loggedAt = p, elapsed
		}
	case last:
		fmt.Fprint(d.out, eraseLine)
		if !math.IsInf(p.Cost, 1) {
			fmt.Fprint(d.out, line, "\n\n")
		}
	default:
		// A line that wrapped could not be drawn over.
		if width, _, err := term.GetSize(int(d.terminal.Fd())); err == nil && width > 1 {
			line = line[:min(len(line), width-1)]
		}
		fmt.Fprint(d.out, eraseLine, line)
	}
}

func progressLine(elapsed time.Duration, p solver.Progress) string {
	if p.UtilizationPercent > 0 || p.UtilizationBoundPercent > 0 {
		return fmt.Sprintf("%6.1f s  %s", elapsed.Seconds(), utilizationProgress(p))
	}
	if math.IsInf(p.Cost, 1) {
		return fmt.Sprintf("%6.1f s  no design yet  bound %s", elapsed.Seconds(), result.Money(p.LowerBound))
	}
	if p.LowerBound <= 0 && p.Cost > 0 {
		return fmt.Sprintf("%6.1f s  cost %s  no bound yet", elapsed.Seconds(), result.Money(p.Cost))
	}
	return fmt.Sprintf("%6.1f s  cost %s  bound %s  gap %s", elapsed.Seconds(),
		result.Money(p.Cost), result.Money(p.LowerBound), result.Gap(solver.GapPercent(p.Cost, p.LowerBound)))
}

func utilizationProgress(p solver.Progress) string {
	percent, bound := p.UtilizationPercent, p.UtilizationBoundPercent
	switch {
	case math.IsInf(p.Cost, 1):
		return fmt.Sprintf("no valid weights yet  bound %.2f%%", bound)
	case bound == 0:
		return fmt.Sprintf("utilisation %.2f%%  no bound yet", percent)
	}
	return fmt.Sprintf("utilisation %.2f%%  bound %.2f%%  gap %s", percent, bound, result.Gap(solver.GapPercent(percent, bound)))
}
