package inspect

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/result"
)

// locationsShown is how many of the busiest locations the table lists.
const locationsShown = 25

// printer writes rows whose cells may hold users' text.
type printer struct{ *tabwriter.Writer }

func (p printer) row(cells ...string) {
	for i, cell := range cells {
		cells[i] = result.Printable(cell)
	}
	fmt.Fprintln(p, strings.Join(cells, "\t"))
}

// WriteTable writes the report for people.
func (r *Report) WriteTable(w io.Writer) error {
	p := printer{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)}
	r.writeOverview(p)
	if r.Measurements != nil {
		r.writeSources(p)
	}
	r.writeLocations(p)
	if len(r.Traffic.BusiestPairs) > 0 {
		p.row()
		p.row("BUSIEST FROM", "TO", "RATE")
	}
	for _, pair := range r.Traffic.BusiestPairs {
		p.row(pair.From, pair.To, rate.Human(pair.Rate))
	}
	if len(r.Notes) > 0 {
		p.row()
	}
	for _, note := range r.Notes {
		p.row("note: " + note)
	}
	return p.Flush()
}

func (r *Report) writeOverview(p printer) {
	may := func(level string) int {
		return len(slices.DeleteFunc(slices.Clone(r.Locations), func(l Location) bool { return !slices.Contains(l.Levels, level) }))
	}
	p.row("Plan", r.Plan)
	p.row("Locations", fmt.Sprintf("%d, of which %d may be Backbone and %d Aggregation", len(r.Locations), may("Backbone"), may("Aggregation")))
	traffic := fmt.Sprintf("%s in all; pairs: %d", rate.Human(r.Traffic.Total), r.Traffic.Pairs)
	if r.Traffic.Matrices > 1 {
		traffic += fmt.Sprintf("; in the busiest of %d matrices, %s", r.Traffic.Matrices, r.Traffic.Busiest)
	}
	p.row("Traffic", traffic)
	m := r.Measurements
	if m == nil {
		return
	}
	p.row("Measured", fmt.Sprintf("%s; series: %d, samples: %d, times: %d", m.Statistic, m.Series, m.Samples, m.Times))
	if m.StepSeconds > 0 {
		p.row("Step", time.Duration(m.StepSeconds*float64(time.Second)).Round(time.Millisecond).String())
	}
	if !m.Newest.IsZero() {
		p.row("Span", m.Oldest.Format(time.RFC3339)+" to "+m.Newest.Format(time.RFC3339))
	}
}

func (r *Report) writeSources(p printer) {
	for _, source := range r.Measurements.Sources {
		files := source.File
		if source.Files > 1 {
			files += fmt.Sprintf(" and %d more", source.Files-1)
		}
		p.row()
		p.row("File", files+": "+source.Format)
		for i, names := range [][]string{source.Used, source.Labels, source.Ignored} {
			if len(names) > 0 {
				p.row([]string{"Used", "Series by", "Ignored"}[i], strings.Join(names, ", "))
			}
		}
	}
}

func (r *Report) writeLocations(p printer) {
	busiest := slices.SortedStableFunc(slices.Values(r.Locations), func(a, b Location) int { return cmp.Compare(b.Out+b.In, a.Out+a.In) })
	p.row()
	p.row("LOCATION", "LEVELS", "PLACE", "OUT", "IN")
	for _, l := range busiest[:min(len(busiest), locationsShown)] {
		place := "none"
		if l.Latitude != nil {
			place = fmt.Sprintf("%.3f, %.3f", *l.Latitude, *l.Longitude)
		}
		p.row(l.Name, strings.Join(l.Levels, " "), place, rate.Human(l.Out), rate.Human(l.In))
	}
	if more := len(busiest) - locationsShown; more > 0 {
		p.row(fmt.Sprintf("and %d more, which -o json lists", more))
	}
}
