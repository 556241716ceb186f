package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
)

// listedFailures is how many of the failures that lose most the table lists, and how many further shared risks.
const listedFailures = 5

func (t *table) exits(exits []Exit) {
	if len(exits) == 0 {
		return
	}
	t.section("EXIT", "LOCATION", "OUT", "IN", "NEAREST TO")
	for _, x := range exits {
		t.row(x.Name, x.Location, rate.Human(x.Out), rate.Human(x.In), someOf(x.Nodes))
	}
}

func someOf(names []string) string {
	const named = 3
	switch {
	case len(names) == 0:
		return "-"
	case len(names) <= named+1:
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(names[:named], ", "), Money(float64(len(names)-named)))
}

func (t *table) delayLimits(d *Delay) {
	if d == nil || len(d.Limits) == 0 {
		return
	}
	t.section("LIMITED DEMAND", "DELAY", "LIMIT")
	for _, l := range d.Limits[:min(len(d.Limits), listedInFull)] {
		t.row(l.From+" to "+l.To, fmt.Sprintf("%.4g ms", l.Ms), fmt.Sprintf("%g ms", l.LimitMs))
	}
	if len(d.Limits) > listedInFull {
		t.row("(-o json or -o yaml lists every demand)")
	}
}

// failures gives shared risks rows of their own: a planner has named each, and looks for it.
func (t *table) failures(all []Impact) {
	var listed []Impact
	for _, f := range all {
		if f.Loses() && (len(listed) < listedFailures || f.Kind == "SharedRisk" && len(listed) < 2*listedFailures) {
			listed = append(listed, f)
		}
	}
	if len(listed) == 0 {
		return
	}
	t.section("FAILURE", "TRAFFIC LOST", "BUSIEST LINK", "CUT OFF")
	for _, f := range listed {
		t.row(&f.Failure, lostShare(&f), share(f.UtilizationPercent), someOf(f.CutOff))
	}
	if len(listed) < len(all) {
		t.row(fmt.Sprintf("(-o json or -o yaml lists all %s)", counted(len(all), "single failure")))
	}
}

// lostShare never writes a loss as none.
func lostShare(i *Impact) string {
	if i.LostTraffic > 0 && i.LostTrafficPercent < 0.1 {
		return "under 0.1%"
	}
	return share(i.LostTrafficPercent)
}

// analysis adds its rows to the section of the costs.
func (t *table) analysis(r *Result) {
	if l := r.WorstLink(); l != nil && l.WorstFailure != nil {
		t.row("Worst failure", fmt.Sprintf("losing %s loads %s - %s to %s", l.WorstFailure, l.From, l.To, share(l.WorstUtilizationPercent)))
	}
	if loss := r.WorstLoss(); loss != nil && loss.Loses() {
		t.row("Worst loss", loss.Summary())
	}
	if cutoffs := r.Backbone.Cutoffs; len(cutoffs) > 0 {
		t.row("Split by", fmt.Sprintf("%s, such as losing %s", counted(len(cutoffs), "single failure"), &cutoffs[0]))
	}
	if d := r.Delay; d != nil && d.Ms > 0 {
		text := fmt.Sprintf("%.4g ms, from %s to %s", d.Ms, d.From, d.To)
		if d.LimitMs > 0 {
			text += fmt.Sprintf(" (limit %g ms)", d.LimitMs)
		}
		t.row("Longest delay", text)
	}
	if r.Peak != nil {
		t.row("Against Peak", r.Peak.Summary())
	}
}

// Summary says in one line what carrying each matrix saves.
func (p *Peak) Summary() string {
	text := fmt.Sprintf("saves %s (%s) on the same routing; Peak would load a backbone link to %s",
		Money(p.Savings), share(p.SavingsPercent), share(p.UtilizationPercent))
	if p.UnfitLinks > 0 {
		text += fmt.Sprintf(", and nothing on offer would carry it in %s, which the saving leaves out", counted(p.UnfitLinks, "place"))
	}
	return text
}

func (t *table) warnings(r *Result) {
	const listedOverloads = 10
	lines := slices.Clone(r.Warnings)
	for _, f := range r.Overloads[:min(len(r.Overloads), listedOverloads)] {
		lines = append(lines, f.Message)
	}
	if len(r.Overloads) > listedOverloads {
		lines = append(lines, "more links are overloaded, which -o json lists")
	}
	if len(lines) > 0 {
		t.section()
	}
	for _, line := range lines {
		t.row("Warning: " + line)
	}
}
