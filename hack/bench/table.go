package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/netplanner/netplanner/solver"
)

// milestones are the gaps, in percent, whose times are shown. 0.459 is the paper's.
var milestones = []float64{10, 5, 2, 1, 0.459, 0.1, 0}

const absent = "-"

// markdown writes a table whose first columns are words and the rest figures.
func markdown(wordColumns int, header []string, rows [][]string) string {
	rule := slices.Concat(slices.Repeat([]string{"---"}, wordColumns), slices.Repeat([]string{"--:"}, len(header)-wordColumns))
	var text strings.Builder
	for _, row := range slices.Concat([][]string{header, rule}, rows) {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
	}
	return text.String()
}

func methodTable(runs []*run) string {
	header := []string{"Plan", "Method", "Limit", "Cost", "To best known", "Bound", "Gap", "First design"}
	for _, percent := range milestones {
		header = append(header, fmt.Sprintf("To %g%%", percent))
	}
	var rows [][]string
	for _, r := range runs {
		row := []string{r.plan.name, string(r.method), fmt.Sprintf("%g s", r.plan.limit.Seconds()), "no design", absent, absent, absent}
		if r.result != nil {
			cost, bound := r.result.Cost.Total, r.result.LowerBound
			row[3], row[5], row[6] = money(cost), money(bound), gap(cost, bound)
			if r.plan.bestKnown > 0 {
				// Adding 0 turns the -0 that rounding may leave into 0.
				row[4] = fmt.Sprintf("%+.3f%%", math.Round(1e5*(cost/r.plan.bestKnown-1))/1e3+0)
			}
		}
		for _, percent := range slices.Concat([]float64{math.Inf(1)}, milestones) {
			row = append(row, seconds(r.secondsTo(percent)))
		}
		rows = append(rows, append(row, seconds(r.WallSeconds), fmt.Sprintf("%d MiB", r.PeakBytes>>20), verdict(r)))
	}
	return markdown(2, append(header, "Time", "Peak memory", "Check"), rows)
}

// partsTable shows what workers side by side would give: the best design, the combined bound, and
// the time of the slowest part. A part that found no design counts as lost.
func partsTable(runs []*run) string {
	var rows [][]string
	for len(runs) > 0 {
		first, n := runs[0], 1
		for n < len(runs) && runs[n].plan.name == first.plan.name && runs[n].parts == first.parts && runs[n].part > runs[n-1].part {
			n++
		}
		rows, runs = append(rows, partsRow(runs[:n])), runs[n:]
	}
	return markdown(1, []string{"Plan", "Limit", "Parts", "Cost", "Bound", "Gap", "Slowest part", "All parts", "Check"}, rows)
}

func partsRow(parts []*run) []string {
	first, check := parts[0], verdict(parts[0])
	cost, slowest, sum := math.Inf(1), 0.0, 0.0
	var proofs []solver.PartProof
	for _, r := range parts {
		if slowest, sum = max(slowest, r.WallSeconds), sum+r.WallSeconds; r.fault() != "" {
			check = verdict(r)
		}
		if r.result != nil {
			cost = min(cost, r.result.Cost.Total)
			proofs = append(proofs, solver.PartProof{Part: r.part, Split: r.result.Split, LowerBound: r.result.LowerBound, PartBound: r.result.PartBound})
		}
	}
	bound := min(cost, solver.CombineBounds(first.parts, proofs))
	if known := first.plan.bestKnown; known > 0 && bound > known+rounding {
		check = "FAILED"
	}
	return []string{
		first.plan.name, fmt.Sprintf("%g s", first.plan.limit.Seconds()), fmt.Sprint(first.parts),
		money(cost), money(bound), gap(cost, bound), seconds(slowest), seconds(sum), check,
	}
}

func verdict(r *run) string {
	switch {
	case r.fault() != "":
		return "FAILED"
	case r.result == nil:
		return absent
	}
	return "valid"
}

func money(amount float64) string {
	if math.IsInf(amount, 1) {
		return absent
	}
	return message.NewPrinter(language.English).Sprintf("%.0f", amount)
}

func gap(cost, bound float64) string {
	switch percent := solver.GapPercent(cost, bound); {
	case math.IsInf(percent, 1):
		return absent
	case percent == 0:
		return "optimal"
	default:
		return fmt.Sprintf("%.3f%%", percent)
	}
}

func seconds(s float64) string {
	if math.IsInf(s, 1) {
		return absent
	}
	return fmt.Sprintf("%.1f s", s)
}
