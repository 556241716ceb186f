package result

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func warnings(p *solver.Problem, d *solver.Design, r *Result) []string {
	var list []string
	for _, warning := range []string{r.OverloadWarning(p), retiredBackups(p, d)} {
		if warning != "" {
			list = append(list, warning)
		}
	}
	return list
}

// OverloadWarning names the worst overload that a failure causes in a design which is not Protected,
// and the setting that prevents it. It is empty if there is none.
func (r *Result) OverloadWarning(p *solver.Problem) string {
	worst, limit := r.worstAfterFailure(), cmp.Or(p.FailureUtilization, 1)
	if p.Survivability == model.Protected || worst.percent <= percent(limit, 1) {
		return ""
	}
	remedy := "sizes the links for every single failure"
	if p.Objective == model.MinUtilization {
		remedy = "chooses the weights for every single failure too"
	}
	return fmt.Sprintf("losing %s loads %s - %s to %s: a %s backbone is not planned for the load after a failure; backbone.survivability: Protected %s",
		worst.failure, Printable(worst.from), Printable(worst.to), share(worst.percent), p.Survivability, remedy)
}

// strain is a link's highest utilisation that a failure causes.
type strain struct {
	from, to string
	percent  float64
	failure  *Failure
}

func (r *Result) worstAfterFailure() (worst strain) {
	consider := func(s strain) {
		if s.failure != nil && s.percent > worst.percent {
			worst = s
		}
	}
	for _, l := range r.Backbone.Links {
		consider(strain{l.From, l.To, l.WorstUtilizationPercent, l.WorstFailure})
	}
	for _, s := range slices.Concat(r.Aggregation, r.Access) {
		consider(strain{s.Name, s.Parent, s.WorstUtilizationPercent, s.WorstFailure})
		// What a backup takes over from its primary is checked under every survivability.
		if b := s.Backup; b != nil && b.WorstUtilizationPercent > b.UtilizationPercent {
			consider(strain{s.Name, b.Parent, b.WorstUtilizationPercent, b.WorstFailure})
		}
	}
	return worst
}

// retiredBackups says why locations that have two uplinks today end with one.
func retiredBackups(p *solver.Problem, d *solver.Design) string {
	const named = 5
	var losers []string
	for _, l := range installedLinks(p) {
		if site := d.Sites[l.A]; l.kind == BackupUplink && site.Level != model.Backbone && !site.HasBackup() && p.UplinkCount(l.A, site.Level) == 1 {
			losers = append(losers, Printable(p.Locations[l.A].Name))
		}
	}
	losers = slices.Compact(losers)
	if len(losers) == 0 {
		return ""
	}
	places := strings.Join(losers[:min(len(losers), named)], ", ")
	if more := len(losers) - named; more > 0 {
		places += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("the design retires the second uplink of %s, since the plan asks for one only; to keep both, set uplinks: 2 on the location or its level", places)
}
