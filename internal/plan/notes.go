package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// Notes says what is implausible in a plan that Build accepted, and then what was read and assumed.
// They repeat only the plan's own names and figures, and what the matrix's collector was free to repeat.
func Notes(spec *v1alpha1.NetworkPlanSpec, measured *measure.Matrix, p *solver.Problem) []string {
	spec, namesakes := JoinNamesakes(spec)
	notes := append(Doubts(spec, measured), namesakes...)
	if measured != nil {
		return append(notes, measured.Summary.Notes()...)
	}
	if !slices.ContainsFunc(p.Matrices(), hasTraffic) {
		notes = slices.Insert(notes, 0, "the plan has no traffic: all rates are zero or absent, so the smallest links will do")
	}
	return notes
}

// Doubts names what is valid and yet implausible. The matrix may be nil.
func Doubts(spec *v1alpha1.NetworkPlanSpec, measured *measure.Matrix) []string {
	return slices.Concat(tinyRates(spec, measured), unbalancedTotals(spec), placeNotes(spec))
}

func hasTraffic(t *model.Traffic) bool {
	return listedTotal(*t) > 0 || slices.ContainsFunc(t.Send, func(bps float64) bool { return bps > 0 })
}

func bitsOf(text v1alpha1.Rate) float64 {
	bps, _ := rate.Parse(string(text)) // One that is absent counts as 0.
	return bps
}

// tinyRates finds forgotten units: a few bit/s beside megabits, or a bare number of some thousands beside gigabits.
func tinyRates(spec *v1alpha1.NetworkPlanSpec, measured *measure.Matrix) []string {
	const few, thousands, megabit, gigabit = 1e3, 1e5, 1e6, 1e9
	each := func(visit func(text v1alpha1.Rate, owner func() string)) {
		for _, l := range spec.Locations {
			name := func() string { return fmt.Sprintf("%q", l.Name) }
			visit(l.Traffic.Out, name)
			visit(l.Traffic.In, name)
		}
		for _, d := range spec.Demands {
			visit(d.Rate, func() string { return fmt.Sprintf("%q to %q", d.From, d.To) })
		}
		for _, t := range spec.Hardware.LinkTypes {
			visit(t.Capacity, func() string { return fmt.Sprintf("link type %q", t.Name) })
		}
		for _, r := range spec.Hardware.Routers {
			visit(r.Capacity, func() string { return fmt.Sprintf("router %q", r.Name) })
		}
	}
	largest := 0.0
	each(func(text v1alpha1.Rate, _ func() string) { largest = max(largest, bitsOf(text)) })
	var tiny []string
	each(func(text v1alpha1.Rate, owner func() string) {
		_, unit := rate.Split(strings.TrimSpace(string(text)))
		if bps := bitsOf(text); bps > 0 && (bps < few && largest >= megabit || unit == "" && bps < thousands && largest >= gigabit) {
			tiny = append(tiny, fmt.Sprintf("%s (%s)", owner(), rate.Human(bps)))
		}
	})
	if total := measured.Total(); total > 0 && total < thousands && largest >= gigabit {
		tiny = append(tiny, fmt.Sprintf("all measured traffic (%s)", rate.Human(total)))
	}
	if len(tiny) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("is a unit missing? A bare rate is in bit/s, and these are tiny beside the plan's %s: %s",
		rate.Human(largest), inventory.Some(slices.Compact(tiny)))}
}

// Totals returns what all locations together send and receive.
func Totals(locations []v1alpha1.Location) (sent, received float64) {
	for _, l := range locations {
		sent += bitsOf(l.Traffic.Out)
		received += bitsOf(l.Traffic.In)
	}
	return sent, received
}

// Unbalanced tells whether the gravity model would scale the smaller total by more than a fifth.
func Unbalanced(sent, received float64) bool {
	return max(sent, received) > 1.2*min(sent, received)*(1+model.Slack)
}

func unbalancedTotals(spec *v1alpha1.NetworkPlanSpec) []string {
	rest := 100.0
	for _, exit := range spec.Exits {
		rest -= exit.SharePercent
	}
	sent, received := Totals(spec.Locations)
	if !Unbalanced(sent, received) || rest < 1e-6 || min(sent, received) == 0 {
		return nil
	}
	side := "out"
	if received < sent {
		side = "in"
	}
	note := fmt.Sprintf("the locations send %s and receive %s in all, so the gravity model scales every %s by %.3g",
		rate.Human(sent), rate.Human(received), side, math.Max(sent/received, received/sent))
	if rest < 100 {
		return []string{fmt.Sprintf("%s, for the %.4g%% that spec.exits leave to it", note, rest)}
	}
	return []string{note + "; if the difference comes from outside, as from the Internet, add spec.exits with a sharePercent"}
}
