package export

import (
	"bufio"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/netplanner/netplanner/solver/model"
)

// WriteMatrix writes the traffic that a design must carry as CSV that --traffic reads: declared and
// measured, after growth. Several matrices are told apart by their time, or else by a column "matrix".
func WriteMatrix(w io.Writer, p *model.Problem) error {
	var names []string
	for _, l := range p.Locations {
		names = append(names, textCell(l.Name))
	}
	for _, exit := range p.Exits {
		names = append(names, textCell(exit.Name))
	}
	out := bufio.NewWriter(w)
	// A bufio.Writer keeps its first error for Flush.
	write := func(text string) { _, _ = out.WriteString(text) }
	if strings.ContainsFunc(strings.Join(names, ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		write("\uFEFF")
	}
	matrices := p.Matrices()
	if several := len(matrices) > 1; several && slices.ContainsFunc(matrices, isUntimed) {
		write("matrix,")
	} else if several {
		write("time,")
	}
	write("from,to,bps\n")
	slices.SortStableFunc(matrices, func(a, b *model.Traffic) int {
		if isUntimed(a) && isUntimed(b) && len(a.Name) != len(b.Name) {
			return len(a.Name) - len(b.Name)
		}
		return strings.Compare(a.Name, b.Name)
	})
	for _, t := range matrices {
		prefix := ""
		if len(matrices) > 1 {
			prefix = textCell(t.Name) + ","
		}
		for d := range Demands(t) {
			write(prefix + names[d.From] + "," + names[d.To] + "," + bitsCell(d.Rate) + "\n")
		}
	}
	return out.Flush()
}

func isUntimed(t *model.Traffic) bool { return !strings.HasSuffix(t.Name, "Z") }

// bitsCell has no three decimals, which might pass for thousands.
func bitsCell(bps float64) string {
	return strings.TrimSuffix(strconv.FormatFloat(bps, 'f', 2, 64), ".00")
}

// Demands yields each pair of a matrix that has traffic, with its gravity share. Exits are numbered on from the locations.
func Demands(t *model.Traffic) iter.Seq[model.Demand] {
	return func(yield func(model.Demand) bool) {
		n := len(t.Send)
		listed := make([][]model.Demand, n)
		for _, d := range t.Pairs {
			listed[d.From] = append(listed[d.From], d)
		}
		row := make([]float64, n)
		for u := range n {
			if t.Send[u] == 0 && len(listed[u]) == 0 {
				continue
			}
			for v := range row {
				row[v] = t.Send[u] * t.Receive[v]
			}
			for _, d := range listed[u] {
				row[d.To] += d.Rate
			}
			for v, bps := range row {
				if v != u && bps > 0 && !yield(model.Demand{From: u, To: v, Rate: bps}) {
					return
				}
			}
		}
		for _, d := range t.Exits {
			if d.Out > 0 && !yield(model.Demand{From: d.Location, To: n + d.Exit, Rate: d.Out}) ||
				d.In > 0 && !yield(model.Demand{From: n + d.Exit, To: d.Location, Rate: d.In}) {
				return
			}
		}
	}
}
