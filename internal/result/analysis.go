package result

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// Impact is what one failure loses.
type Impact struct {
	Failure
	// CutOff lists the failed router's location, those left with no way to the backbone, and those
	// outside the piece of the backbone that keeps the most locations.
	CutOff []string `json:"cutOff,omitempty"`
	// LostTraffic no longer arrives. With several matrices, it is that of the highest share.
	LostTraffic        float64 `json:"lostTraffic"`
	LostTrafficPercent float64 `json:"lostTrafficPercent"`
	// UtilizationPercent is the highest of a backbone link, or of an uplink that takes moved traffic.
	UtilizationPercent float64 `json:"utilizationPercent"`
}

// Loses reports whether the failure loses a location or any traffic.
func (i *Impact) Loses() bool { return len(i.CutOff) > 0 || i.LostTraffic > 0 }

// Summary says the loss in words, as in "losing node a cuts off 3 locations and 12.5% of the traffic".
func (i *Impact) Summary() string {
	return fmt.Sprintf("losing %s cuts off %s and %s of the traffic", &i.Failure, counted(len(i.CutOff), "location"), lostShare(i))
}

// Exit is one location of an exit, with what passes it in the intact network.
type Exit struct {
	Name     string `json:"name"`
	Location string `json:"location"`
	// Out leaves the network and In enters it.
	Out float64 `json:"out"`
	In  float64 `json:"in"`
	// Nodes are the backbone nodes to which this location is nearest.
	Nodes []string `json:"nodes"`
}

// Delay is the slowest pair of locations in the intact network, and each demand that has a limit.
type Delay struct {
	From    string      `json:"from,omitempty"`
	To      string      `json:"to,omitempty"`
	Ms      float64     `json:"ms"`
	LimitMs float64     `json:"limitMs,omitempty"`
	Limits  []PairDelay `json:"limits,omitempty"`
}

// PairDelay is the delay of a demand. One end may be an exit.
type PairDelay struct {
	From    string  `json:"from"`
	To      string  `json:"to"`
	Ms      float64 `json:"ms"`
	LimitMs float64 `json:"limitMs"`
}

// Peak compares a design that carries each matrix with the same routing, sized for one matrix of each
// pair's highest rate.
type Peak struct {
	Cost    float64 `json:"cost"`
	Savings float64 `json:"savings"`
	// SavingsPercent is a share of Cost.
	SavingsPercent float64 `json:"savingsPercent"`
	// UtilizationPercent is the highest that this matrix would give a backbone link of the design.
	UtilizationPercent float64 `json:"utilizationPercent"`
	// UnfitLinks counts the links, and routers, for which nothing on offer would do. They add nothing to Cost.
	UnfitLinks int `json:"unfitLinks,omitempty"`
}

// WorstLoss returns the failure that loses the most traffic, or nil if the result has no such analysis.
func (r *Result) WorstLoss() *Impact {
	if len(r.Failures) == 0 {
		return nil
	}
	return &r.Failures[0]
}

func names(p *solver.Problem, locations []int) []string {
	var list []string
	for _, u := range locations {
		list = append(list, p.Locations[u].Name)
	}
	return list
}

func impacts(p *solver.Problem, d *solver.Design, e *model.Evaluation) []Impact {
	var list []Impact
	for _, i := range e.Impacts {
		list = append(list, Impact{
			Failure: *failure(p, d, i.Failure), CutOff: names(p, i.CutOff),
			LostTraffic: math.Round(i.Lost), LostTrafficPercent: percent(i.LostShare, 1), UtilizationPercent: percent(i.Utilization, 1),
		})
	}
	slices.SortStableFunc(list, func(a, b Impact) int {
		return cmp.Or(cmp.Compare(b.LostTrafficPercent, a.LostTrafficPercent), cmp.Compare(b.LostTraffic, a.LostTraffic),
			len(b.CutOff)-len(a.CutOff), cmp.Compare(b.UtilizationPercent, a.UtilizationPercent))
	})
	return list
}

func exits(p *solver.Problem, e *model.Evaluation) []Exit {
	var list []Exit
	for _, x := range e.Exits {
		list = append(list, Exit{
			Name: p.Exits[x.Exit].Name, Location: p.Locations[x.Location].Name, Out: math.Round(x.Out), In: math.Round(x.In), Nodes: names(p, x.Nodes),
		})
	}
	return list
}

// delay is nil if no link has one and nothing is limited.
func delay(p *solver.Problem, e *model.Evaluation) *Delay {
	d := &Delay{Ms: milliseconds(e.Slowest.Ms), LimitMs: p.MaxDelayMs}
	if e.Slowest.Ms > 0 {
		d.From, d.To = p.Locations[e.Slowest.From].Name, p.Locations[e.Slowest.To].Name
	} else if len(e.LimitedDelays) == 0 {
		return nil
	}
	name := func(end model.Endpoint) string {
		if end.IsExit {
			return p.Exits[end.Index].Name
		}
		return p.Locations[end.Index].Name
	}
	for i, ms := range e.LimitedDelays {
		limit := p.DelayLimits[i]
		d.Limits = append(d.Limits, PairDelay{From: name(limit.From), To: name(limit.To), Ms: milliseconds(ms), LimitMs: limit.MaxMs})
	}
	return d
}

func milliseconds(ms float64) float64 { return round(ms, 4) }

func peak(e *model.Evaluation) *Peak {
	if e.Peak == nil {
		return nil
	}
	return &Peak{
		Cost: e.Peak.Cost, Savings: round(e.Peak.Savings, 6), SavingsPercent: percent(e.Peak.Savings, e.Peak.Cost),
		UtilizationPercent: percent(e.Peak.Utilization, 1), UnfitLinks: e.Peak.Unfit,
	}
}
