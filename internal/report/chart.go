package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

// chart plots the best value and the bound against time.
type chart struct {
	Title, Note         string
	Left, Right, Bottom float64
	Levels, Times       []tick
	Lines               []line

	seconds, low, high float64
}

const chartTop = 10

type tick struct {
	At    float64
	Label string
}

type line struct {
	Path, Colour, Label string
	// End is the last height. LabelShift keeps the labels apart where the lines meet.
	End, LabelShift float64
}

var stops = map[solver.StopReason]string{
	solver.Optimal:     "having proven the optimum",
	solver.TargetGap:   "on reaching the target gap",
	solver.TimeLimit:   "at the time limit",
	solver.WorkLimit:   "at the work limit",
	solver.Interrupted: "when it was interrupted",
	solver.Exhausted:   "when it could prove no more",
}

// sample is the best value and the bound at one time. Each is NaN while there is none.
type sample struct{ seconds, value, bound float64 }

// history is that of the cost, or of the utilisation in percent.
func (v *view) history() []sample {
	var samples []sample
	for _, s := range v.Result.History {
		value, bound := s.Cost, s.LowerBound
		if v.tuning() {
			value, bound = nil, s.UtilizationBoundPercent
			if s.UtilizationPercent > 0 {
				value = &s.UtilizationPercent
			}
		}
		next := sample{s.Seconds, math.NaN(), math.NaN()}
		if value != nil {
			next.value = *value
		}
		if bound > 0 {
			next.bound = bound
		}
		samples = append(samples, next)
	}
	return samples
}

// Chart is nil for a result without a history.
func (v *view) Chart() *chart {
	r, history := v.Result, v.history()
	if len(history) == 0 {
		return nil
	}
	c := &chart{Left: 84, Right: 466, Bottom: 204, seconds: max(r.ElapsedSeconds, history[len(history)-1].seconds, 0.001)}
	c.Note = strings.TrimSpace(fmt.Sprintf("The search stopped after %s s %s", number(math.Round(c.seconds*100)/100), stops[r.StopReason])) + "."
	best := line{Colour: "#16365c", Label: "Best cost", LabelShift: -3}
	if v.tuning() {
		c.Title, best.Label = "Utilisation and bound over time", "Best found"
		c.fitRange(history, v.tuned().Percent, v.tuned().LowerBoundPercent, func(level float64) string { return number(level) + "%" })
	} else {
		c.Title = "Cost and bound over time"
		c.fitRange(history, r.Cost.Total, r.LowerBound, result.Money)
	}
	for step, i := netmap.RoundStep(c.seconds/6), 0.0; i*step <= c.seconds; i++ {
		c.Times = append(c.Times, tick{c.x(i * step), number(i*step) + " s"})
	}
	c.addLine(history, best, func(s sample) float64 { return s.value })
	c.addLine(history, line{Colour: "#d97706", Label: "Lower bound", LabelShift: 12}, func(s sample) float64 { return s.bound })
	return c
}

// fitRange keeps close to the final figures. The first designs and bounds are often so far off that
// they would flatten all that follows.
func (c *chart) fitRange(history []sample, value, bound float64, label func(float64) string) {
	reach := max(3*(value-bound), 0.05*value)
	low, high := bound, value
	for _, s := range history {
		if !math.IsNaN(s.value) {
			high = max(high, min(s.value, value+reach))
		}
		if !math.IsNaN(s.bound) {
			low = min(low, max(s.bound, bound-reach))
		}
	}
	step := netmap.RoundStep(max(high-low, value/1000, 0.05) / 5)
	first, last := max(0, math.Ceil(low/step)-1), math.Floor(high/step)+1
	c.low, c.high = first*step, last*step
	for i := first; i <= last; i++ {
		c.Levels = append(c.Levels, tick{c.y(i * step), label(i * step)})
	}
}

func (c *chart) x(seconds float64) float64 {
	return math.Round(10*(c.Left+(c.Right-c.Left)*seconds/c.seconds)) / 10
}

func (c *chart) y(cost float64) float64 {
	return math.Round(10*(c.Bottom-(c.Bottom-chartTop)*(cost-c.low)/(c.high-c.low))) / 10
}

// addLine draws steps. While the values are out of range, it waits at the edge without drawing.
func (c *chart) addLine(history []sample, l line, value func(sample) float64) {
	inRange := false
	for _, s := range history {
		v := value(s)
		switch {
		case math.IsNaN(v):
			continue
		case inRange:
			l.Path += fmt.Sprint("H", c.x(s.seconds))
		case l.Path != "":
			l.Path = fmt.Sprint("M", c.x(s.seconds), l.End)
		default:
			l.Path = fmt.Sprint("M", c.x(s.seconds), c.y(v))
		}
		inRange, l.End = c.low <= v && v <= c.high, c.y(min(max(v, c.low), c.high))
		l.Path += fmt.Sprint("V", l.End)
	}
	if l.Path != "" {
		l.Path += fmt.Sprint("H", c.Right)
		c.Lines = append(c.Lines, l)
	}
}
