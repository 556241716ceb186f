package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// assumption is one of the premises of the design.
type assumption struct{ Label, Text string }

// Assumptions are what the reader must agree with before trusting the figures.
func (v *view) Assumptions() []assumption {
	all := []assumption{
		{"Costs", v.costBasis()}, {"Traffic", v.trafficBasis()}, {"Growth", v.growthBasis()}, {"Link limits", v.limitBasis()},
		{"Failures", v.failureBasis()}, {"Routing", v.routingBasis()}, {"Delay", v.delayBasis()},
	}
	return slices.DeleteFunc(all, func(a assumption) bool { return a.Text == "" })
}

func (v *view) costBasis() string {
	if v.tuning() {
		return ""
	}
	text := "As in the plan, which names no currency or period."
	if units := notXML.Replace(result.Units(v.Costs)); units != "" {
		text = "All are " + units + "."
	}
	if v.hasInstalled() {
		text += " What is installed counts only what it costs to keep, change or remove."
	}
	return text
}

// totals returns all traffic of a matrix, and the part that has an exit at one end.
func totals(t *model.Traffic) (all, withExits float64) {
	var received float64
	for _, factor := range t.Receive {
		received += factor
	}
	for u, factor := range t.Send {
		all += factor * (received - t.Receive[u])
	}
	for _, d := range t.Pairs {
		all += d.Rate
	}
	for _, d := range t.Exits {
		withExits += d.Out + d.In
	}
	return all + withExits, withExits
}

func (v *view) trafficBasis() string {
	var most, withExits float64
	matrices := v.Problem.Matrices()
	for _, t := range matrices {
		if all, outside := totals(t); all > most {
			most, withExits = all, outside
		}
	}
	if most == 0 {
		return "The plan has no traffic, so no link has a load and failures lose only locations."
	}
	text := rate.Human(most) + " in all"
	if len(matrices) > 1 {
		text += fmt.Sprintf(" at the busiest of %s measured times, each of which must fit", count(len(matrices)))
	} else if v.Statistic != "" {
		text += fmt.Sprintf(", from measurements (%s of each pair)", v.Statistic)
	}
	if withExits > 0 {
		text += fmt.Sprintf("; %s of it is to or from an exit", percent(withExits/most))
	}
	return text + "."
}

func (v *view) growthBasis() string {
	if v.GrowthPercent == 0 {
		return "None: the traffic is as declared or measured."
	}
	return fmt.Sprintf("%+g%%, which the traffic above includes.", v.GrowthPercent)
}

func (v *view) limitBasis() string {
	p := v.Problem
	text := "Up to " + limitText(p.MaxUtilization) + " full"
	switch {
	case p.Survivability == model.Protected:
		text += ", and " + limitText(p.FailureUtilization) + " after a failure"
	case v.backupCount() > 0:
		text += ", and a backup " + limitText(p.FailureUtilization) + "; no other limit after a failure"
	default:
		text += "; no limit after a failure"
	}
	return text + "."
}

func (v *view) backupCount() int {
	n := 0
	for _, site := range v.Design.Sites {
		if site.HasBackup() {
			n++
		}
	}
	return n
}

var survivabilities = map[model.Survivability]string{
	model.Connected:   "Connected: the backbone need not survive any.",
	model.Biconnected: "Biconnected: the backbone must stay in one piece after any one.",
	model.Protected:   "Protected: the backbone must carry the remaining traffic after any one.",
}

func (v *view) failureBasis() string {
	text := survivabilities[v.Problem.Survivability]
	below := len(v.Result.Access) + len(v.Result.Aggregation)
	switch backups := v.backupCount(); {
	case below == 0:
	case backups == 0:
		text += " No location below it has a second uplink."
	case backups == below:
		text += " Every location below it has a second uplink."
	default:
		text += fmt.Sprintf(" A second uplink serves %s of the %s below it.", count(backups), counted(below, "location"))
	}
	return text
}

func (v *view) routingBasis() string {
	text := "One shortest path for each pair"
	if v.Problem.Routing == model.ECMP {
		text = "Equally short paths share the traffic (ECMP)"
	}
	if v.Problem.Weights == model.PerDirection {
		text += ", with a weight for each direction"
	}
	if limit := v.Problem.MaxWeightChanges; limit != nil {
		text += fmt.Sprintf(". The weights of at most %s may change", counted(*limit, "link"))
	}
	return text + "."
}

func (v *view) delayBasis() string {
	var parts []string
	if slowest := v.Evaluation.Slowest; slowest.Ms > 0 {
		text := fmt.Sprintf("At most %s one way, from %s to %s", milliseconds(slowest.Ms), v.Network.Name(slowest.From), v.Network.Name(slowest.To))
		if v.Problem.MaxDelayMs > 0 {
			text += "; the limit is " + number(v.Problem.MaxDelayMs) + " ms"
		}
		parts = append(parts, text+".")
	}
	if n := len(v.Problem.DelayLimits); n > 0 {
		parts = append(parts, fmt.Sprintf("The plan sets a limit of its own for %s.", counted(n, "pair")))
	}
	return strings.Join(parts, " ")
}

// otherWarnings leaves out the overload after a failure, which the head of the page has.
func (v *view) otherWarnings() []string {
	overload := v.Result.OverloadWarning(v.Problem)
	return slices.DeleteFunc(slices.Clone(v.Result.Warnings), func(warning string) bool { return warning == overload })
}

// InputNotes are what reading the input assumed or left out, and what else the result warns of.
func (v *view) InputNotes() []string {
	var notes []string
	for _, note := range slices.Concat(v.Result.Notes, v.otherWarnings()) {
		notes = append(notes, printable(note))
	}
	return notes
}
