package relax

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// failure is one state of the backbone: a hub, an edge or a shared risk that is down. The others are
// model.None.
type failure struct{ hub, edge, risk int }

var noFailure = failure{model.None, model.None, model.None}

func hubFailure(hub int) failure   { return failure{hub, model.None, model.None} }
func edgeFailure(edge int) failure { return failure{model.None, edge, model.None} }
func riskFailure(risk int) failure { return failure{model.None, model.None, risk} }

func (f failure) intact() bool  { return f == noFailure }
func (f failure) hubDown() bool { return f.hub != model.None }

// takes reports whether a failure takes an edge down.
func (r *Relaxation) takes(f failure, e *edge) bool {
	return e.a == f.hub || e.b == f.hub || e.index == f.edge || f.risk != model.None && r.in.AtRisk(f.risk, e.A, e.B)
}

// usable returns the share of a link that every matrix may fill after a failure, or 0 if the scenarios
// do not ask for that. A design that lacks what fails stays intact, and has the intact limit.
func (r *Relaxation) usable(f failure) float64 {
	want := instance.Failure{}
	switch {
	case f.hubDown():
		want.Kind = instance.BackboneNode
	case f.edge != model.None:
		want.Kind = instance.BackboneLink
	case f.risk != model.None:
		want = instance.Failure{Kind: instance.SharedRisk, Risk: f.risk}
	}
	share := r.scenarioShare(want)
	if share == 0 || f.hubDown() && r.parents[f.hub].sure {
		return share
	}
	return max(share, r.scenarioShare(instance.Failure{}))
}

// scenarioShare returns the limit of the scenario that has the failure and every matrix, or 0.
func (r *Relaxation) scenarioShare(f instance.Failure) float64 {
	for i := range r.in.Scenarios {
		if s := &r.in.Scenarios[i]; s.Failure == f && len(s.Matrices) == len(r.in.Matrices) {
			return s.Usable
		}
	}
	return 0
}

// withstands reports whether traffic must fit after each failure of a kind.
func (r *Relaxation) withstands(kind instance.FailureKind) bool {
	return r.scenarioShare(instance.Failure{Kind: kind}) > 0
}

// findRisks lists the shared risks that a design must withstand.
func (a *assembly) findRisks() {
	for _, s := range a.in.Scenarios {
		if s.Failure.Kind != instance.SharedRisk {
			continue
		}
		a.risks = append(a.risks, s.Failure.Risk)
		if !a.canRehome(s.Failure.Risk) {
			a.backboneRisks = append(a.backboneRisks, s.Failure.Risk)
		}
	}
}

// canRehome reports whether a shared risk may take an uplink whose loss moves or drops traffic.
func (a *assembly) canRehome(risk int) bool {
	for _, link := range a.in.SharedRisks[risk].Links {
		for i, u := range link {
			c := &a.clients[u]
			matters := func(ch choice) bool {
				return a.parents[ch.parent].location == link[1-i] && (a.needsBackup(&ch) || ch.level == model.Aggregation)
			}
			if a.in.HasBackups && slices.ContainsFunc(a.choices[c.first:c.end], matters) {
				return true
			}
		}
	}
	return false
}

// failures lists the intact network and the failures to withstand: of each open hub, of each shared risk
// that leaves the uplinks in use, and of so many of the largest links.
func (p *Point) failures(links int) []failure {
	all := []failure{noFailure}
	for _, h := range p.active {
		all = append(all, hubFailure(h))
	}
	for _, risk := range p.backboneRisks {
		all = append(all, riskFailure(risk))
	}
	largest := slices.Clone(p.support)
	slices.SortStableFunc(largest, func(e, f int) int { return cmp.Compare(p.capacity[f], p.capacity[e]) })
	for _, e := range largest[:min(len(largest), links)] {
		all = append(all, edgeFailure(e))
	}
	return slices.DeleteFunc(all, func(f failure) bool { return p.usable(f) == 0 })
}
