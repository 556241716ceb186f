package netmap

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/solver/model"
)

// crowdedLinks is the number of backbone links past which they are drawn thinner.
const crowdedLinks = 120

// Band is the colour of links up to a utilisation.
type Band struct {
	UpTo   float64 `json:"upTo"`
	Colour string  `json:"colour"`
	Label  string  `json:"-"`
}

// bands darken with the load. A good design fills its links, so only an overload is red.
var bands = []Band{
	{0.5, "#94b6d6", "0–50"},
	{0.75, "#5693cc", "50–75"},
	{0.9, "#2864ab", "75–90"},
	{1 + model.Slack, "#14264b", "90–100"},
	{math.MaxFloat64, "#d92020", "over"},
}

// ColourOf returns the colour of a utilisation.
func ColourOf(utilization float64) string {
	return bands[max(0, slices.IndexFunc(bands, func(b Band) bool { return utilization <= b.UpTo }))].Colour
}

// Link is a backbone link, in the order of the design's.
type Link struct {
	Path, Colour       string
	Width, Utilization float64
	// Weight is one number, or two: that towards the right of the map, and that towards the left.
	Weight string
	Label  Box
	// Split tells that a router sends part of some traffic over it, and part over an equally short path.
	Split bool
	// Halo is the colour of its change from the previous design, if any.
	Halo string
}

// LabelLeft is where the outline of the label starts, from its middle.
func (l Link) LabelLeft() float64 { return 1.5 - l.Label.Width/2 }

// Capacity is an entry of the legend.
type Capacity struct{ Rate, Width float64 }

// Bands returns the colours of utilisation, least first.
func (*Map) Bands() []Band { return bands }

func (m *Map) addLinks() {
	var capacities []float64
	for _, use := range m.evaluation.Links {
		capacities = append(capacities, use.Capacity)
	}
	scale := newWidthScale(capacities, 5, 5)
	if len(capacities) > crowdedLinks {
		scale.middle, scale.spread = 2.4, 2.4
	}
	for i, l := range m.design.Links {
		use := m.evaluation.Links[i]
		m.Links = append(m.Links, Link{
			Path: polyline(m.Positions[l.A], m.Positions[l.B]), Colour: ColourOf(use.Utilization()),
			Width: scale.width(use.Capacity), Utilization: use.Utilization(), Weight: m.weightText(l),
		})
	}
	m.Capacities = scale.legend(3)
}

func (m *Map) weightText(l model.BackboneLink) string {
	rightwards, leftwards := l.Weights()
	if rightwards == leftwards {
		return strconv.Itoa(rightwards)
	}
	if m.Positions[l.A].X > m.Positions[l.B].X {
		rightwards, leftwards = leftwards, rightwards
	}
	return fmt.Sprintf("%d/%d", rightwards, leftwards)
}

// HasTwoWeights reports whether some link's weight depends on the direction.
func (m *Map) HasTwoWeights() bool {
	return slices.ContainsFunc(m.Links, func(l Link) bool { return strings.Contains(l.Weight, "/") })
}
