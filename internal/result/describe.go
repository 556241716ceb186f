package result

import (
	"math"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// New returns the result of a solve.
func New(p *solver.Problem, s *solver.Solution) *Result {
	r := Describe(p, s.Design, s.Evaluation)
	r.SetBound(s.LowerBound)
	r.setUtilization(p, s)
	if len(s.Evaluation.Impacts) == 0 {
		r.Warnings = append(r.Warnings, "the run ended before the failure analysis did, so worst loads and losses are missing; netplanner verify --result adds them")
	}
	r.StopReason, r.ElapsedSeconds = s.Stop, round(s.Elapsed.Seconds(), 3)
	if s.Split != "" {
		r.Split, r.PartBound = s.Split, clamp(s.PartBound, r.Cost.Total)
	}
	for _, step := range s.History {
		sample := Sample{Seconds: round(step.Elapsed.Seconds(), 3), LowerBound: clamp(step.LowerBound, r.Cost.Total)}
		sample.UtilizationPercent, sample.UtilizationBoundPercent = round(step.UtilizationPercent, 3), round(step.UtilizationBoundPercent, 3)
		if !math.IsInf(step.Cost, 0) {
			sample.Cost = &step.Cost
		}
		r.History = append(r.History, sample)
	}
	return r
}

// Describe returns a design and its evaluation as a result with no proof. The design's indices
// must be the problem's; it need not be valid.
func Describe(p *solver.Problem, d *solver.Design, e *model.Evaluation) *Result {
	r := &Result{
		FormatVersion: FormatVersion, RulesVersion: RulesVersion, Cost: Cost(e.Cost),
		Backbone: Backbone{Nodes: []Node{}, Links: []Link{}}, Aggregation: []Site{}, Access: []Site{},
	}
	r.SetBound(0)
	r.describeUtilization(p, e)
	for u, s := range d.Sites {
		switch s.Level {
		case model.Backbone:
			r.Backbone.Nodes = append(r.Backbone.Nodes, Node{Name: p.Locations[u].Name, Router: p.Routers[s.Router].Name, RouterCost: e.RouterCosts[u]})
		case model.Aggregation:
			r.Aggregation = append(r.Aggregation, site(p, d, e, u))
		default:
			r.Access = append(r.Access, site(p, d, e, u))
		}
	}
	for i, l := range d.Links {
		u := e.Links[i]
		if l.ReverseWeight == l.Weight {
			l.ReverseWeight = 0
		}
		r.Backbone.Links = append(r.Backbone.Links, Link{
			From: p.Locations[l.A].Name, To: p.Locations[l.B].Name, Circuits: circuits(p, l.Circuits), Use: use(u),
			OSPFWeight: l.Weight, ReverseOSPFWeight: l.ReverseWeight,
			WorstUtilizationPercent: percent(max(u.WorstLoad, u.Forward, u.Backward), u.Capacity), WorstFailure: failure(p, d, u.WorstFailure),
		})
	}
	for _, cutoff := range e.Cutoffs {
		if f := failure(p, d, cutoff); f != nil {
			r.Backbone.Cutoffs = append(r.Backbone.Cutoffs, *f)
		}
	}
	r.Faults, r.Overloads = faults(e.Faults), faults(e.Overloads)
	r.Exits, r.Delay, r.Peak, r.Failures = exits(p, e), delay(p, e), peak(e), impacts(p, d, e)
	r.Warnings = warnings(p, d, r)
	if len(p.Installed.Routers)+len(p.Installed.Links) > 0 {
		r.Changes = changesFromInstalled(p, r)
	}
	return r
}

func site(p *solver.Problem, d *solver.Design, e *model.Evaluation, u int) Site {
	s, primary := d.Sites[u], e.Uplinks[u]
	described := Site{
		Name: p.Locations[u].Name, RouterCost: e.RouterCosts[u], Parent: p.Locations[s.Parent].Name,
		Circuits: circuits(p, s.Uplink), Use: use(primary), WorstFailure: failure(p, d, primary.WorstFailure),
	}
	if s.Level != model.Access {
		described.Router = p.Routers[s.Router].Name
	}
	if described.WorstFailure != nil {
		described.WorstUtilizationPercent = percent(primary.WorstLoad, primary.Capacity)
	}
	if s.HasBackup() {
		backup := e.Backups[u]
		described.Backup = &Backup{
			Parent: p.Locations[s.Backup.Parent].Name, Circuits: circuits(p, s.Backup.Circuits), Use: use(backup),
			WorstUtilizationPercent: percent(backup.WorstLoad, backup.Capacity), WorstFailure: failure(p, d, backup.WorstFailure),
		}
	}
	return described
}

func faults(found []model.Fault) []Fault {
	var list []Fault
	for _, f := range found {
		list = append(list, Fault{Kind: string(f.Kind), Message: f.Message})
	}
	return list
}

func circuits(p *solver.Problem, c model.Circuits) Circuits {
	t := p.LinkTypes[c.Type]
	return Circuits{Type: t.Name, Count: c.Count, Capacity: v1alpha1.Rate(rate.Format(t.Capacity * float64(c.Count)))}
}

func use(u model.LinkUse) Use {
	return Use{
		Km: round(u.Km, 3), DelayMs: milliseconds(u.DelayMs), Cost: round(u.Cost, 6), Load: math.Round(u.Forward), ReverseLoad: math.Round(u.Backward),
		UtilizationPercent: percent(max(u.Forward, u.Backward), u.Capacity),
	}
}

func failure(p *solver.Problem, d *solver.Design, f model.Failure) *Failure {
	switch f.Kind {
	case model.LinkFailure:
		l := d.Links[f.Index]
		return &Failure{Kind: "Link", From: p.Locations[l.A].Name, To: p.Locations[l.B].Name}
	case model.NodeFailure:
		return &Failure{Kind: "Node", Name: p.Locations[f.Index].Name}
	case model.UplinkFailure:
		return &Failure{Kind: "Uplink", From: p.Locations[f.Index].Name, To: p.Locations[d.Sites[f.Index].Parent].Name}
	case model.BackupFailure:
		return &Failure{Kind: "Uplink", From: p.Locations[f.Index].Name, To: p.Locations[d.Sites[f.Index].Backup.Parent].Name}
	case model.RiskFailure:
		return &Failure{Kind: "SharedRisk", Name: p.SharedRisks[f.Index].Name}
	default:
		return nil
	}
}

func percent(load, capacity float64) float64 {
	if capacity <= 0 {
		return 0
	}
	return round(100*load/capacity, 3)
}

func round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// WorstLink returns the backbone link with the highest utilisation over all failures, or nil.
func (r *Result) WorstLink() *Link {
	var worst *Link
	for i := range r.Backbone.Links {
		if l := &r.Backbone.Links[i]; worst == nil || l.WorstUtilizationPercent > worst.WorstUtilizationPercent {
			worst = l
		}
	}
	return worst
}
