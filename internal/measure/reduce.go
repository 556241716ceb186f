package measure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
)

// Matrix reduces the samples in the window to one rate a pair, and under Each also keeps the rates of
// each time. It uses up the collector.
func (c *Collector) Matrix() (*Matrix, error) {
	if err := c.checkChosenLabels(); err != nil {
		return nil, err
	}
	if c.summary.Files > 0 && c.rows == 0 {
		return nil, errors.New("the measurements hold no samples")
	}
	slices.SortFunc(c.samples, bySeries)
	c.mergeCopies()
	if err := c.differenceCounters(); err != nil {
		return nil, err
	}
	if err := c.binVolumes(); err != nil {
		return nil, err
	}
	if err := c.applyWindow(); err != nil {
		return nil, err
	}
	m := c.reduce(newGrid(c.samples))
	c.samples = nil
	if slices.ContainsFunc(m.Pairs, func(p Pair) bool { return p.Rate > rate.Max }) {
		return nil, fmt.Errorf("the measured traffic of a pair %w", rate.ErrTooLarge)
	}
	if limit := c.settings.MaxUnknownPercent; m.Summary.UnknownPercent > limit+1e-9 {
		return nil, fmt.Errorf("%s, above the limit of %g%%%s; add them to the plan as locations or aliases, or raise %s to plan without that traffic",
			m.Summary.unknownNote(), limit, m.Summary.suggestion, c.settings.name("maxUnknownPercent"))
	}
	return m, nil
}

func (c *Collector) reduce(g grid) *Matrix {
	m := &Matrix{Names: c.names.locations, Summary: c.summary}
	summary := &m.Summary
	summary.Statistic = cmp.Or(c.settings.Statistic, v1alpha1.Peak)
	summary.Step = time.Duration(min(g.step, 366*day)) * time.Millisecond
	summary.Times, summary.settings = len(g.starts), c.settings
	line := timeline{grid: g, quantities: c.quantities, interval: c.settings.Interval.Milliseconds(), summary: summary}
	collected := c.collectedCells(g)
	var cells [][]Pair
	if summary.Statistic == v1alpha1.Each {
		cells = make([][]Pair, len(g.starts))
	}
	var rates []float64
	var all float64
	unknown := map[int]float64{}
	for samples := range runs(c.samples, samePair) {
		p := samples[0].pair
		if p == noPair {
			continue
		}
		summary.Samples += len(samples)
		points := line.of(samples)
		rates = rates[:0]
		for _, at := range points {
			rates = append(rates, at.rate())
			if cells != nil && p.known() && at.rate() > 0 {
				cells[at.cell] = append(cells[at.cell], Pair{From: int32(p.from()), To: int32(p.to()), Rate: at.rate()})
			}
		}
		sum := floats.Sum(rates)
		all += sum
		if !p.known() {
			unknown[p.to()] = sum
			continue
		}
		idle, idleNow := 0, false
		if !slices.ContainsFunc(samples, func(s sample) bool { return !c.quantities[s.quantity].sparse }) {
			idle, idleNow = len(collected)-len(points), points[len(points)-1].cell < collected[len(collected)-1]
			summary.Idle += idle
		}
		if bps := statistic(summary.Statistic, rates, idle, idleNow); bps > 0 {
			m.Pairs = append(m.Pairs, Pair{From: int32(p.from()), To: int32(p.to()), Rate: bps})
		}
	}
	m.Snapshots = snapshots(g, cells)
	summary.Pairs = len(m.Pairs)
	summary.countUnknown(c.names, unknown, all)
	return m
}

// collectedCells lists the cells for which a flow collector wrote anything. In others it was not running.
func (c *Collector) collectedCells(g grid) []int {
	written := make([]bool, len(g.starts))
	for _, s := range c.samples {
		if c.quantities[s.quantity].sparse {
			written[g.cellOf(s.moment)] = true
		}
	}
	var cells []int
	for cell, is := range written {
		if is {
			cells = append(cells, cell)
		}
	}
	return cells
}

func snapshots(g grid, cells [][]Pair) []Snapshot {
	var all []Snapshot
	for cell, pairs := range cells {
		if len(pairs) == 0 {
			continue
		}
		name := fmt.Sprint("matrix ", cell+1)
		if start := g.starts[cell]; (sample{moment: start}).timed() {
			name = time.UnixMilli(start).UTC().Format(time.RFC3339Nano)
		}
		all = append(all, Snapshot{Name: name, Pairs: pairs})
	}
	return all
}

// statistic reduces rates, which are in order of time, and may reorder them. Idle is the number of
// zeros that they leave out, and idleNow tells that the latest is among them.
func statistic(kind v1alpha1.Statistic, rates []float64, idle int, idleNow bool) float64 {
	switch kind {
	case v1alpha1.Latest:
		if idleNow {
			return 0
		}
		return rates[len(rates)-1]
	case v1alpha1.Mean:
		return floats.Sum(rates) / float64(len(rates)+idle)
	case v1alpha1.P95:
		rank := (95*(len(rates)+idle) + 99) / 100 // the nearest rank, as in billing
		if rank <= idle {
			return 0
		}
		slices.Sort(rates)
		return rates[rank-idle-1]
	default:
		return slices.Max(rates)
	}
}
