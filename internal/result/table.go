package result

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver"
)

// listedInFull is the most access sites or changes that the table lists one by one.
const listedInFull = 40

// table gathers sections of aligned rows.
type table struct {
	bytes.Buffer
	columns *tabwriter.Writer
}

// section starts new columns, under a header if one is given.
func (t *table) section(header ...any) {
	if t.columns != nil {
		_ = t.columns.Flush() // a bytes.Buffer takes everything
		t.WriteByte('\n')
	}
	t.columns = tabwriter.NewWriter(&t.Buffer, 0, 0, 2, ' ', 0)
	if len(header) > 0 {
		t.row(header...)
	}
}

func (t *table) row(cells ...any) {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = Printable(fmt.Sprint(cell))
	}
	fmt.Fprintln(t.columns, strings.Join(texts, "\t"))
}

// WriteTable writes the result for a planner to read.
func WriteTable(w io.Writer, r *Result) error {
	var t table
	t.nodes(r)
	t.links(r)
	t.sites("AGGREGATION", r.Aggregation)
	if len(r.Access) <= listedInFull {
		t.sites("ACCESS", r.Access)
	} else {
		t.accessByType(r.Access)
	}
	t.exits(r.Exits)
	t.delayLimits(r.Delay)
	t.failures(r.Failures)
	if r.Utilization != nil {
		t.utilization(r)
	} else {
		t.changes(r.Changes)
		t.costs(r.Cost)
		t.verdict(r)
	}
	t.analysis(r)
	t.warnings(r)
	_ = t.columns.Flush()
	_, err := t.WriteTo(w)
	return err
}

func (t *table) nodes(r *Result) {
	children, links := map[string]int{}, map[string]int{}
	for _, s := range slices.Concat(r.Aggregation, r.Access) {
		children[s.Parent]++
		if s.Backup != nil {
			children[s.Backup.Parent]++
		}
	}
	for _, l := range r.Backbone.Links {
		links[l.From]++
		links[l.To]++
	}
	t.section("BACKBONE NODE", "ROUTER", "LINKS", "CHILDREN")
	for _, n := range r.Backbone.Nodes {
		t.row(n.Name, n.Router, links[n.Name], children[n.Name])
	}
}

func (t *table) links(r *Result) {
	if len(r.Backbone.Links) == 0 {
		return
	}
	t.section("BACKBONE LINK", "TYPE", "CAPACITY", "WEIGHT", "KM", "COST", "USED", "WORST", "AFTER LOSING")
	for _, l := range r.Backbone.Links {
		t.row(l.From+" - "+l.To, l.Hardware(), l.Capacity, weights{l.OSPFWeight, l.ReverseOSPFWeight}, Money(round(l.Km, 0)), Money(l.Cost),
			share(l.UtilizationPercent), share(l.WorstUtilizationPercent), cmp.Or(l.WorstFailure.String(), "-"))
	}
}

func share(percent float64) string { return fmt.Sprintf("%.1f%%", percent) }

func (t *table) sites(level string, sites []Site) {
	if len(sites) == 0 {
		return
	}
	t.section(level, "PARENT", "TYPE", "CAPACITY", "KM", "COST", "LOAD", "USED")
	for _, s := range sites {
		name := s.Name
		if s.Router != "" {
			name += " (" + s.Router + ")"
		}
		t.uplink(name, s.Parent, s.Circuits, s.Use)
		if b := s.Backup; b != nil {
			t.uplink("  backup", b.Parent, b.Circuits, b.Use)
		}
	}
}

func (t *table) uplink(name, parent string, c Circuits, u Use) {
	t.row(name, parent, c.Hardware(), c.Capacity, Money(round(u.Km, 0)), Money(u.Cost), rate.Human(max(u.Load, u.ReverseLoad)), share(u.UtilizationPercent))
}

func (t *table) accessByType(sites []Site) {
	type total struct {
		sites             int
		km, cost, busiest float64
	}
	totals := map[string]total{}
	add := func(name string, u Use) {
		sum := totals[name]
		totals[name] = total{sum.sites + 1, sum.km + u.Km, sum.cost + u.Cost, max(sum.busiest, u.UtilizationPercent)}
	}
	for _, s := range sites {
		add(s.Type, s.Use)
		if s.Backup != nil {
			add(s.Backup.Type+" (backup)", s.Backup.Use)
		}
	}
	t.section("ACCESS LINK TYPE", "SITES", "KM", "COST", "BUSIEST")
	for _, name := range slices.Sorted(maps.Keys(totals)) {
		sum := totals[name]
		t.row(name, sum.sites, Money(round(sum.km, 0)), Money(sum.cost), share(sum.busiest))
	}
	t.row("(-o json or -o yaml lists every site)")
}

func (t *table) changes(changes []Change) {
	if len(changes) == 0 {
		return
	}
	t.section("CHANGES TO THE INSTALLED NETWORK")
	for _, c := range changes[:min(len(changes), listedInFull)] {
		t.row(c)
	}
	if len(changes) > listedInFull {
		t.row("... in all " + countChanges(changes))
	}
}

func (t *table) costs(c Cost) {
	kinds := []struct {
		name string
		cost float64
	}{
		{"Routers", c.Routers}, {"Sites", c.Sites}, {"Backbone links", c.BackboneLinks}, {"Aggregation links", c.AggregationLinks},
		{"Access links", c.AccessLinks}, {"Removals", c.Removals}, {"Weight changes", c.WeightChanges},
	}
	t.section()
	for _, kind := range kinds {
		if kind.cost != 0 {
			t.row(kind.name, alignedMoney(kind.cost, c.Total))
		}
	}
	t.row("Total cost", alignedMoney(c.Total, c.Total))
}

func alignedMoney(cost, largest float64) string {
	whole := func(x float64) int { return strings.IndexByte(Money(x)+".", '.') }
	return strings.Repeat(" ", max(whole(largest)-whole(cost), 0)) + Money(cost)
}

var stopPhrases = map[solver.StopReason]string{
	solver.Optimal:     "proven optimal",
	solver.TargetGap:   "reached the target gap",
	solver.TimeLimit:   "stopped at the time limit",
	solver.WorkLimit:   "stopped at the work limit",
	solver.Interrupted: "interrupted",
	solver.Exhausted:   "the search can prove no more",
}

func (t *table) verdict(r *Result) {
	if r.LowerBound > 0 || r.StopReason != "" {
		t.row("Lower bound", alignedMoney(r.LowerBound, r.Cost.Total))
		gap := Gap(solver.GapPercent(r.Cost.Total, r.LowerBound))
		if r.StopReason != "" {
			gap += fmt.Sprintf(" (%s, %.1f s)", cmp.Or(stopPhrases[r.StopReason], string(r.StopReason)), r.ElapsedSeconds)
		}
		t.row("Gap", gap)
	}
}

// WriteDiff writes the summary of a diff, and then each change.
func WriteDiff(w io.Writer, d Diff) error {
	var out strings.Builder
	fmt.Fprintln(&out, d.Summary())
	for _, c := range d.Changes {
		fmt.Fprintln(&out, " ", c)
	}
	_, err := io.WriteString(w, out.String())
	return err
}
