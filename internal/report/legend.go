package report

import (
	"slices"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/report/netmap"
)

// legendPart has room for three lines, or for one and the bands.
type legendPart struct {
	Title string
	Lines []legendLine
	Bands []netmap.Band
}

// legendLine shows a symbol that legend.tmpl knows, or else a stroke.
type legendLine struct {
	Symbol, Sample, Text, Colour string
	Width                        float64
}

// Legend explains what this map shows, and no more.
func (v *view) Legend() []legendPart {
	m := v.Map
	var locations, loads, uplinks, routing, changes []legendLine
	add := func(lines *[]legendLine, shown bool, line legendLine) {
		if shown {
			*lines = append(*lines, line)
		}
	}
	add(&locations, true, legendLine{Symbol: "backbone", Text: "Backbone router"})
	add(&locations, m.HasAggregation(), legendLine{Symbol: "aggregation", Text: "Aggregation router"})
	add(&locations, m.HasAccess(), legendLine{Symbol: "access", Text: "Access, in parent's colour"})
	add(&loads, len(m.Links) > 0, legendLine{Symbol: "label", Sample: "7 · 62%", Text: "OSPF weight · utilisation"})
	uplinks = capacityLines(m.UplinkCapacities)
	add(&uplinks, m.Backups.Path != "", legendLine{Symbol: "backup", Text: "Backup uplink"})
	add(&routing, m.HasExits(), legendLine{Symbol: "exit", Text: "Reaches an exit"})
	add(&routing, m.HasSplits(), legendLine{Symbol: "split", Text: "One of equally short paths"})
	add(&routing, m.HasTwoWeights(), legendLine{Symbol: "label", Sample: "7/9", Text: "Weight to the right/left"})
	add(&changes, m.Compared && !v.tuning(), legendLine{Colour: m.AddedColour(), Width: 10, Text: "New link"})
	add(&changes, m.Compared && !v.tuning(), legendLine{Colour: m.ChangedColour(), Width: 10, Text: "Other circuits or weight"})
	add(&changes, m.Compared && v.tuning(), legendLine{Colour: m.ChangedColour(), Width: 10, Text: "Other weight"})
	add(&changes, m.Retired != "", legendLine{Symbol: "retired", Text: "Retired link"})
	parts := []legendPart{
		{"Locations", locations, nil}, {"Utilisation of links, %", loads, m.Bands()}, {"Backbone links", capacityLines(m.Capacities), nil},
		{"Uplinks", uplinks, nil}, {"Routing", routing, nil}, {"Against " + v.baseline(), changes, nil},
	}
	return slices.DeleteFunc(parts, func(p legendPart) bool { return len(p.Lines)+len(p.Bands) == 0 })
}

func capacityLines(capacities []netmap.Capacity) []legendLine {
	var lines []legendLine
	for _, c := range capacities {
		lines = append(lines, legendLine{Colour: "#2864ab", Width: c.Width, Text: rate.Human(c.Rate)})
	}
	return lines
}
