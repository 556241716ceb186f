package result

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// Utilization is the outcome under the objective Utilization. Each percentage is the highest of a
// backbone link, over all matrices and, in a Protected plan, all failures.
type Utilization struct {
	Percent float64 `json:"percent"`
	// LowerBoundPercent holds for all valid weights.
	LowerBoundPercent float64 `json:"lowerBoundPercent"`
	// BeforePercent is that of the weights in service: the previous result's, or else the installed.
	// It is 0 where a design is only verified and has other weights.
	BeforePercent float64 `json:"beforePercent"`
	// Steps lead from the weights in service to the result's, in the order in which to take them.
	Steps []WeightStep `json:"steps,omitempty"`
	// Budgets tell what a few changes would buy.
	Budgets []ChangeBudget `json:"budgets,omitempty"`
	// HardwareNeeded is present if it is proven that no weights end an overload.
	HardwareNeeded *HardwareNeeded `json:"hardwareNeeded,omitempty"`
}

// WeightStep changes the weights of one link. A reverse weight is absent where it is the same.
type WeightStep struct {
	LinkEnds
	OSPFWeight           int `json:"ospfWeight"`
	ReverseOSPFWeight    int `json:"reverseOspfWeight,omitempty"`
	OldOSPFWeight        int `json:"oldOspfWeight"`
	OldReverseOSPFWeight int `json:"oldReverseOspfWeight,omitempty"`
	// Percent is the utilisation after this step. It is absent if time ran out before it was known.
	Percent *float64 `json:"percent,omitempty"`
}

// LinkEnds names a backbone link.
type LinkEnds struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// ChangeBudget is the lowest utilisation found with at most so many changed links.
type ChangeBudget struct {
	Changes int     `json:"changes"`
	Percent float64 `json:"percent"`
}

// HardwareNeeded names links of which one is past its limit under any weights.
type HardwareNeeded struct {
	// Percent is the least utilisation of the fullest of them.
	Percent      float64 `json:"percent"`
	LimitPercent float64 `json:"limitPercent"`
	// Failure and Matrix say when, unless that is in the intact network and the only matrix.
	Failure *Failure   `json:"failure,omitempty"`
	Matrix  string     `json:"matrix,omitempty"`
	Links   []LinkEnds `json:"links"`
	// Side, Traffic and Capacity are present if the links are a single cut. Side is its smaller one.
	Side     []string `json:"side,omitempty"`
	Traffic  float64  `json:"traffic,omitempty"`
	Capacity float64  `json:"capacity,omitempty"`
	// Message says all that in words.
	Message string `json:"message"`
}

// percentDecimals keeps the gap between two small percentages true to their ratio.
const percentDecimals = 9

func newUtilization(p *solver.Problem, s *solver.Solution) *Utilization {
	from := s.Utilization
	u := &Utilization{Percent: round(from.Percent, percentDecimals), BeforePercent: round(from.BeforePercent, percentDecimals)}
	for _, step := range from.Steps {
		forward, reverse := s.Design.Links[step.Link].Weights()
		next := WeightStep{
			LinkEnds: linkEnds(p, s.Design, step.Link), OSPFWeight: forward, ReverseOSPFWeight: unlessSame(reverse, forward),
			OldOSPFWeight: step.OldWeight, OldReverseOSPFWeight: unlessSame(step.OldReverseWeight, step.OldWeight),
		}
		if !math.IsNaN(step.Percent) {
			next.Percent = new(round(step.Percent, 3))
		}
		u.Steps = append(u.Steps, next)
	}
	for _, budget := range from.Budgets {
		u.Budgets = append(u.Budgets, ChangeBudget{Changes: budget.Changes, Percent: round(budget.Percent, 3)})
	}
	if from.Shortfall != nil {
		u.HardwareNeeded = newHardwareNeeded(p, s.Design, from.Shortfall)
	}
	return u
}

// describeUtilization adds what an evaluation alone tells.
func (r *Result) describeUtilization(p *solver.Problem, e *model.Evaluation) {
	if p.Objective != model.MinUtilization {
		return
	}
	r.Utilization = &Utilization{Percent: round(100*e.Utilization, percentDecimals)}
	if e.ChangedWeights == 0 {
		r.Utilization.BeforePercent = r.Utilization.Percent
	}
	r.SetUtilizationBound(0)
}

// AdoptUtilization takes over what a solve has found out about the same weights and traffic: all
// but the utilisation itself.
func (r *Result) AdoptUtilization(solved *Result) {
	if r.Utilization == nil || solved.Utilization == nil {
		return
	}
	adopted := *solved.Utilization
	adopted.Percent = r.Utilization.Percent
	r.Utilization = &adopted
	r.SetUtilizationBound(adopted.LowerBoundPercent)
	r.Warnings = append(r.Warnings, adopted.riskySteps()...)
}

// FalseUtilization compares the result's figures on utilisation with those of the verifier's result.
func (r *Result) FalseUtilization(actual *Result) []Fault {
	const percentDigits, gapDigits = 0.01, 0.05
	u := r.Utilization
	if u == nil || actual.Utilization == nil {
		return nil
	}
	var message string
	switch gap := solver.GapPercent(u.Percent, u.LowerBoundPercent); {
	case math.Abs(u.Percent-actual.Utilization.Percent) > percentDigits:
		message = fmt.Sprintf("the result states a utilisation of %.3f%%, but the weights give %.3f%%", u.Percent, actual.Utilization.Percent)
	case u.LowerBoundPercent > u.Percent+percentDigits:
		message = fmt.Sprintf("the lower bound of %.3f%% is above the utilisation of %.3f%%", u.LowerBoundPercent, u.Percent)
	case r.GapPercent != nil && u.LowerBoundPercent > 0 && math.Abs(gap-*r.GapPercent) > gapDigits:
		message = fmt.Sprintf("the result states a gap of %.4f%%, but its utilisation and bound give %.4f%%", *r.GapPercent, gap)
	default:
		return nil
	}
	return []Fault{{Kind: "WrongFigure", Message: message}}
}

// setUtilization adds the outcome of a solve under the objective Utilization, and the gap.
func (r *Result) setUtilization(p *solver.Problem, s *solver.Solution) {
	if s.Utilization != nil {
		r.Utilization = newUtilization(p, s)
		r.SetUtilizationBound(s.Utilization.LowerBoundPercent)
		r.Warnings = append(r.Warnings, r.Utilization.riskySteps()...)
	}
}

// riskySteps warns of steps that leave a link fuller than before and after them all.
func (u *Utilization) riskySteps() []string {
	const digits = 0.05
	first, last, highest := 0, 0, 0.0
	for i, step := range u.Steps {
		if step.Percent != nil && *step.Percent > max(u.BeforePercent, u.Percent)+digits {
			first, last, highest = cmp.Or(first, i+1), i+1, max(highest, *step.Percent)
		}
	}
	if first == 0 {
		return nil
	}
	return []string{fmt.Sprintf("on the way to these weights the utilisation rises to %s, and no gentler order was found; "+
		"take steps %d to %d together or at a quiet hour, or set a lower maxWeightChanges", share(highest), first, last+1)}
}

// SetUtilizationBound sets the bound and the gap of a result that has a Utilization.
func (r *Result) SetUtilizationBound(percent float64) {
	u := r.Utilization
	u.LowerBoundPercent, r.GapPercent = clamp(percent, u.Percent), nil
	if gap := solver.GapPercent(u.Percent, u.LowerBoundPercent); !math.IsInf(gap, 0) {
		r.GapPercent = &gap
	}
}

func linkEnds(p *solver.Problem, d *solver.Design, link int) LinkEnds {
	return LinkEnds{From: p.Locations[d.Links[link].A].Name, To: p.Locations[d.Links[link].B].Name}
}

func unlessSame(reverse, forward int) int {
	if reverse == forward {
		return 0
	}
	return reverse
}

func newHardwareNeeded(p *solver.Problem, d *solver.Design, s *solver.Shortfall) *HardwareNeeded {
	h := &HardwareNeeded{
		Percent: math.Floor(s.Percent*1000+1e-4) / 1000, LimitPercent: round(s.LimitPercent, 6), Failure: failure(p, d, s.Failure),
		Traffic: math.Round(s.Traffic), Capacity: math.Round(s.Capacity),
	}
	if len(p.FurtherTraffic) > 0 {
		h.Matrix = p.Matrices()[s.Matrix].Name
	}
	for _, link := range s.Links {
		h.Links = append(h.Links, linkEnds(p, d, link))
	}
	for _, u := range s.Side {
		h.Side = append(h.Side, p.Locations[u].Name)
	}
	h.Message = h.describe(s)
	return h
}

func (h *HardwareNeeded) describe(s *solver.Shortfall) string {
	var text strings.Builder
	if h.Failure != nil {
		fmt.Fprintf(&text, "after losing %s, ", h.Failure)
	}
	if h.Matrix != "" {
		fmt.Fprintf(&text, "in the traffic of %s, ", Printable(h.Matrix))
	}
	var names []string
	for _, l := range h.Links {
		names = append(names, l.From+" - "+l.To)
	}
	links := fmt.Sprintf("%s (%s)", counted(len(names), "link"), firstFew(names))
	if h.Side == nil {
		fmt.Fprintf(&text, "the traffic that must share %s fills one of them to at least %s", links, share(h.Percent))
	} else {
		verb := "enter"
		if s.Outward {
			verb = "leave"
		}
		fmt.Fprintf(&text, "%s must %s %s across a cut of %s with %s", rate.Human(h.Traffic), verb, firstFew(h.Side), links, rate.Human(h.Capacity))
		if s.Unsplit {
			text.WriteString(", and routers cannot divide it finely enough")
		}
		fmt.Fprintf(&text, ", which fills one to at least %s", share(h.Percent))
	}
	fmt.Fprintf(&text, " whatever the weights; the limit is %g%%", h.LimitPercent)
	return text.String()
}

func firstFew(names []string) string {
	const most = 6
	text := Printable(strings.Join(names[:min(len(names), most)], ", "))
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}
