// Package netmap lays out the map of a design: positions, colours, line widths, and labels that
// overlap at no zoom.
package netmap

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netplanner/netplanner/solver/model"
)

// MaxZoom is the largest magnification. At zoom 1 the network fills the frame.
const MaxZoom = 128

// MinZoom is the least at which labels keep clear of each other. A narrow screen shrinks the map but
// not its labels, which comes to a zoom below 1.
const MinZoom = 0.35

// Map is a design ready to draw. Lengths are pixels at zoom 1.
type Map struct {
	Width, Height float64
	// Positions follow the problem's locations.
	Positions []r2.Vec
	// Scale is nil unless the positions are geographic. Note tells of any that are not.
	Scale *ScaleBar
	Note  string

	Routers  []Router
	Families []Family
	Links    []Link
	Names    []Name
	// Backups are the second uplinks. Their path is empty if there are none.
	Backups      Stroke
	UplinkLabels []UplinkLabel
	// Capacities and UplinkCapacities are for the legend.
	Capacities, UplinkCapacities []Capacity

	// Compared tells that Compare has run. Retired is the SVG path of the links that are gone.
	Compared bool
	Retired  string
	// UplinkHalos mark the uplinks and backups that are new or changed.
	UplinkHalos []Stroke

	problem     *model.Problem
	design      *model.Design
	evaluation  *model.Evaluation
	projection  projection
	frame       frame
	uplinkScale widthScale
}

// New lays out a design, which may have faults but must not be malformed.
func New(p *model.Problem, d *model.Design, e *model.Evaluation) *Map {
	m := &Map{problem: p, design: d, evaluation: e}
	m.place()
	m.scaleUplinks()
	m.addRouters()
	m.addBackups()
	m.addLinks()
	m.markSplits()
	m.addLabels()
	return m
}

// HasAccess reports whether any location is an access site.
func (m *Map) HasAccess() bool { return m.count(model.Access) > 0 }

// HasAggregation reports whether the design has three levels.
func (m *Map) HasAggregation() bool { return m.count(model.Aggregation) > 0 }

// HasExits reports whether the plan has an exit.
func (m *Map) HasExits() bool { return len(m.problem.Exits) > 0 }

// Omitted counts the labels that have no room in the overview: the names of locations, and the labels
// of backbone links.
func (m *Map) Omitted() (names, links int) {
	names = len(m.Positions)
	for _, n := range m.Names {
		if n.Visible() {
			names--
		}
	}
	for _, l := range m.Links {
		if !l.Label.Visible() {
			links++
		}
	}
	return names, links
}

// DotSize is the diameter of an access site, which shrinks as they get more.
func (m *Map) DotSize() float64 { return round(min(7, 24/math.Pow(float64(len(m.Positions)), 0.25))) }

// MarkerScale shrinks the routers' markers where so many would hide the links.
func (m *Map) MarkerScale() float64 {
	const roomFor, smallest = 100.0, 0.35
	return round(max(smallest, min(1, math.Sqrt(roomFor/float64(len(m.Routers))))))
}

// SpokeOpacity is that of access links, which fade as they get more.
func (m *Map) SpokeOpacity() float64 { return round(min(1, m.DotSize()/6.5)) }

func (m *Map) count(level model.Level) int {
	count := 0
	for _, site := range m.design.Sites {
		if site.Level == level {
			count++
		}
	}
	return count
}

func (m *Map) name(u int) string { return m.problem.Locations[u].Name }
