package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// verdict is a finding with its gravity, which is a class of the style sheet.
type verdict struct{ Class, Text string }

// othersCutOff counts the locations that a failure cuts off besides that of the failed router.
func othersCutOff(impact model.Impact) int {
	if impact.Kind == model.NodeFailure {
		return len(impact.CutOff) - 1
	}
	return len(impact.CutOff)
}

func loses(impact model.Impact) bool { return impact.LostShare > 0 || othersCutOff(impact) > 0 }

// spreads reports whether a failure loses more than the failed router's own location, which no design can save.
func (v *view) spreads(impact model.Impact) bool {
	if impact.Kind != model.NodeFailure {
		return loses(impact)
	}
	onlyWayOut := func(exit model.Exit) bool { return slices.Equal(exit.Locations, []int{impact.Index}) }
	return othersCutOff(impact) > 0 || impact.LostShare > 0 && slices.ContainsFunc(v.Problem.Exits, onlyWayOut)
}

func (v *view) overloads(impact model.Impact) bool { return impact.Utilization > v.failureLimit() }

func (v *view) countFailures(matches func(model.Impact) bool) int {
	n := 0
	for _, f := range v.failures[1:] {
		if matches(f.impact) {
			n++
		}
	}
	return n
}

// busiestFailure is the one that loads a link most. There must be a failure.
func (v *view) busiestFailure() failure {
	return slices.MaxFunc(v.failures[1:], func(a, b failure) int { return cmp.Compare(a.impact.Utilization, b.impact.Utilization) })
}

func lostShare(impact model.Impact) string { return result.RoughLoss(100 * impact.LostShare) }

func (v *view) lossInWords(impact model.Impact) string {
	var parts []string
	if impact.LostShare > 0 {
		parts = append(parts, "loses "+lostShare(impact)+" of the traffic")
	}
	if othersCutOff(impact) > 0 {
		parts = append(parts, fmt.Sprintf("cuts off %s of %s", count(len(impact.CutOff)), counted(len(v.Design.Sites), "location")))
	}
	return strings.Join(parts, " and ")
}

// Resilience tells what single failures do. It is good only if none loses or overloads anything.
func (v *view) Resilience() verdict {
	total := len(v.failures) - 1
	if total == 0 {
		return verdict{}
	}
	worst, spreading, overloading := v.failures[1], v.countFailures(v.spreads), v.countFailures(v.overloads)
	class, text := "good", "No single failure loses any traffic."
	if loses(worst.impact) {
		class, text = "warn", fmt.Sprintf("The worst single failure, of %s, %s.", worst.Name, v.lossInWords(worst.impact))
	}
	if spreading > 0 {
		class = "bad"
		text += fmt.Sprintf(" Of %s, %s will cut off a working location", counted(total, "possible failure"), count(spreading))
		if v.Map.HasExits() {
			text += " or an exit"
		}
		text += "."
	} else if class == "warn" {
		text += " A failed router takes down only its own location, and a failed link loses nothing."
	}
	if overloading == 0 {
		return verdict{class, text + " None overloads a link."}
	}
	limit, highest := limitText(v.Problem.FailureUtilization), percent(v.busiestFailure().impact.Utilization)
	if slices.ContainsFunc(v.Evaluation.Links, func(use model.LinkUse) bool { return use.Utilization() > v.failureLimit() }) {
		return verdict{"bad", text + fmt.Sprintf(" A link is past %s already, and after a failure one is at up to %s.", limit, highest)}
	}
	text += fmt.Sprintf(" %s will load a link past %s, and up to %s.", counted(overloading, "failure"), limit, highest)
	if v.Problem.Survivability != model.Protected {
		text += " The plan does not ask for spare capacity; survivability Protected does."
	}
	return verdict{"bad", text}
}

func (v *view) failureFigures() []figure {
	if len(v.failures) == 1 {
		return nil
	}
	worst, busiest := v.failures[1], v.busiestFailure()
	loss := figure{Label: "Worst failure loses", Value: "nothing", Detail: "whichever router or link fails"}
	if loses(worst.impact) {
		loss.Value, loss.Alarming = lostShare(worst.impact)+" of traffic", v.spreads(worst.impact)
		loss.Detail = fmt.Sprintf("%s; %s cut off", worst.Name, count(len(worst.impact.CutOff)))
	}
	if loses(worst.impact) && worst.impact.LostShare == 0 {
		loss.Value, loss.Detail = counted(len(worst.impact.CutOff), "location"), worst.Name
	}
	if busiest.impact.Utilization == 0 {
		return []figure{loss}
	}
	return []figure{loss, {"Busiest link after a failure", percent(busiest.impact.Utilization), "if " + busiest.Name + " fails", v.overloads(busiest.impact)}}
}

// suggestion is a failure worth a look, with the figure that makes it so.
type suggestion struct {
	Name string
	cell
}

// WorstLosses are the failures that lose the most traffic.
func (v *view) WorstLosses() []suggestion {
	const shown = 4
	var worst []suggestion
	for i := 1; i < len(v.failures) && i <= shown && v.failures[i].impact.LostShare > 0; i++ {
		f := v.failures[i]
		worst = append(worst, suggestion{f.Name, cell{Text: lostShare(f.impact), Alarming: v.spreads(f.impact), Failure: i}})
	}
	return worst
}

// WorstLoads are the failures that load a link most.
func (v *view) WorstLoads() []suggestion {
	const shown = 3
	busiest := slices.SortedStableFunc(slices.Values(v.failures[1:]), func(a, b failure) int {
		return cmp.Compare(b.impact.Utilization, a.impact.Utilization)
	})
	var worst []suggestion
	for _, f := range busiest[:min(shown, len(busiest))] {
		if f.impact.Utilization > 0 {
			s := suggestion{f.Name, share(f.impact.Utilization, v.failureLimit())}
			s.Failure = v.failureIndex[f.impact.Failure]
			worst = append(worst, s)
		}
	}
	return worst
}

// losses lists every failure, but of thousands only the worst and those that overload a link.
func (v *view) losses() table {
	const listed, fold = 1000, 10
	t := table{
		ID: "losses", Title: "What each failure loses", Fold: fold,
		Note:     "Every router, link and shared risk, failing alone. Click one to see it on the map.",
		Headings: []string{"Failure", "Traffic lost", "Rate", "Cut off", "Busiest link", "Locations cut off"},
	}
	for i, f := range v.failures[1:] {
		if i >= listed && !v.overloads(f.impact) {
			continue
		}
		lost := numeric(lostShare(f.impact), f.impact.LostShare).withBar(f.impact.LostShare, "#d97706")
		if v.spreads(f.impact) {
			lost.Alarming, lost.Colour = true, "#d92020"
		}
		t.Rows = append(t.Rows, []cell{
			v.failureCell(f.impact.Failure), lost, bitRate(f.impact.Lost), amount(float64(len(f.impact.CutOff))),
			share(f.impact.Utilization, v.failureLimit()), text(v.someNames(f.impact.CutOff)),
		})
	}
	if left := len(v.failures) - 1 - len(t.Rows); left > 0 {
		t.Note += fmt.Sprintf(" The %s mildest are left to the map's menu.", count(left))
	}
	return t
}

func (v *view) someNames(locations []int) string {
	const shown = 4
	var names []string
	for _, u := range locations[:min(shown, len(locations))] {
		names = append(names, v.Network.Name(u))
	}
	if len(locations) > shown {
		return fmt.Sprintf("%s and %s more", strings.Join(names, ", "), count(len(locations)-shown))
	}
	return strings.Join(names, ", ")
}
