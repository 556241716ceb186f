package report

import (
	"cmp"
	"fmt"
	"slices"
)

// A printed report has all rows of a table unless there are this many. Uplinks and changes, which
// run to thousands, fold sooner.
const (
	longFold  = 200
	shortFold = 20
)

func (v *view) costs() table {
	c := v.Evaluation.Cost
	t := table{
		ID: "costs", Title: "Cost by kind", Fold: longFold, Headings: []string{"Kind", "Cost", "Share"},
		Total: []cell{text("Total"), v.money(c.Total), {}},
	}
	for _, kind := range []struct {
		name string
		cost float64
	}{
		{"Routers", c.Routers}, {"Sites", c.Sites}, {"Backbone links", c.BackboneLinks}, {"Aggregation links", c.AggregationLinks},
		{"Access links", c.AccessLinks}, {"Removals", c.Removals}, {"Weight changes", c.WeightChanges},
	} {
		if part := kind.cost / c.Total; kind.cost > 0 {
			t.Rows = append(t.Rows, []cell{text(kind.name), v.money(kind.cost), numeric(percent(part), part).withBar(part, "#3f78ad")})
		}
	}
	if len(t.Rows) == 0 {
		t.Note = "Nothing in this design has a cost."
	}
	if peak := v.Result.Peak; peak != nil && peak.Savings > 0 {
		t.Note = fmt.Sprintf("Sizing the same routes for every pair's peak at once would cost %s more.", v.price(peak.Savings))
	}
	return t
}

// DecisionTables come before the map: the work to do.
func (v *view) DecisionTables() []table {
	if v.tuning() && v.stepsApply() && len(v.tuned().Steps) > 0 {
		return withRows(v.stepTable(), v.budgetTable())
	}
	if v.changes == nil {
		return nil
	}
	return withRows(v.changeTable())
}

// Losses follows the map.
func (v *view) Losses() []table { return withRows(v.losses()) }

// CostTables follow the failures. Weights alone have no cost worth a table.
func (v *view) CostTables() []table {
	if v.tuning() {
		return nil
	}
	return append([]table{v.costs()}, withRows(v.materials())...)
}

// DetailTables are the appendix.
func (v *view) DetailTables() []table {
	return withRows(v.backboneLinks(), v.exits(), v.delays(), v.routers(), v.uplinks())
}

func withRows(tables ...table) []table {
	return slices.DeleteFunc(tables, func(t table) bool { return len(t.Rows) == 0 })
}

func (v *view) materials() table {
	t := table{
		ID: "materials", Title: "Bill of materials", Fold: longFold, Headings: []string{"Item", "Kind", "Level", "Quantity", "Circuit km", "Cost"},
		Total: []cell{text("Total"), {}, {}, {}, {}, v.money(v.Evaluation.Cost.Total)},
	}
	for _, item := range v.Materials() {
		name := cmp.Or(item.Name, item.Kind)
		if item.Action == "Keep" {
			name += " (installed)"
		}
		if item.Name == "" {
			item.Kind = ""
		}
		t.Rows = append(t.Rows, []cell{text(name), text(item.Kind), text(item.Level), amount(float64(item.Quantity)), amount(item.Km), v.money(item.Cost)})
	}
	return t
}
