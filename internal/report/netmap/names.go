package netmap

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver/model"
)

// Name is the label of a location.
type Name struct {
	Box
	Text, Colour string
	// Exits follows the text, and names the exits that the location reaches.
	Exits string
	Size  float64
	Bold  bool
}

// Baseline is where the text sits, from the anchor.
func (n Name) Baseline() float64 { return round(n.Offset.Y + 0.35*n.Size) }

// TextAnchor keeps the text against its marker where its width was overestimated.
func (n Name) TextAnchor() string {
	switch {
	case n.Offset.X > 0:
		return "start"
	case n.Offset.X < 0:
		return "end"
	}
	return "middle"
}

// X is where the text is anchored, from the box's anchor.
func (n Name) X() float64 {
	switch half := n.Room() / 2; n.TextAnchor() {
	case "start":
		return round(n.Offset.X - half)
	case "end":
		return round(n.Offset.X + half)
	}
	return 0
}

// Room is the width that the text may take.
func (n Name) Room() float64 { return n.Width - 2*padding }

const padding = 2

// styles are by level.
var styles = [...]struct {
	radius, size float64
	colour       string
}{
	model.Access:      {2, 10.5, "#566273"},
	model.Aggregation: {6, 11, "#2b3648"},
	model.Backbone:    {9, 13, "#0f1b2d"},
}

// exitRadius is that of the ring around a router that reaches an exit.
const exitRadius = 14

func (m *Map) radius(u int) float64 {
	switch level := m.design.Sites[u].Level; {
	case len(m.exitsAt(u)) > 0:
		return exitRadius * m.MarkerScale()
	case level == model.Access:
		return styles[level].radius
	default:
		return styles[level].radius * m.MarkerScale()
	}
}

// addLabels places the backbone's names, then its weights, then the other names, then the uplinks' loads.
func (m *Map) addLabels() {
	var l labeller
	for _, r := range m.Routers {
		size := 2 * m.radius(r.Location)
		l.placed = append(l.placed, Box{Anchor: r.At, Width: size, Height: size, Zoom: MinZoom})
	}
	order, backbone := m.byImportance(), m.count(model.Backbone)
	for _, u := range order[:backbone] {
		m.addName(&l, u)
	}
	for i := range m.Links {
		m.Links[i].Label = l.place(m.alongLink(i), func(b Box) float64 {
			if b.Offset != (r2.Vec{}) {
				return 10 + m.clutter(b)
			}
			return m.clutter(b)
		})
	}
	for _, u := range order[backbone:] {
		m.addName(&l, u)
	}
	for _, u := range order[backbone:] {
		m.addUplinkLabel(&l, u)
	}
}

// addUplinkLabel leaves access links to a closer look, and in a large network to the tooltip.
func (m *Map) addUplinkLabel(l *labeller, u int) {
	const fewSites, manySites = 20, 1000
	site, use := m.design.Sites[u], m.evaluation.Uplinks[u]
	text := fmt.Sprintf("%s · %.0f%%", strings.TrimSuffix(strings.ReplaceAll(rate.Human(use.Capacity), " ", ""), "bit/s"), 100*use.Utilization())
	box := Box{Width: TextWidth(text, 9) + 2*padding, Height: 9 + 2*padding, Zoom: 1}
	if site.Level == model.Access && len(m.design.Sites) > fewSites {
		if len(m.design.Sites) > manySites {
			return
		}
		box.Zoom = max(2, float64(len(m.design.Sites))/100)
	}
	if box = l.place(m.along(u, site.Parent, box), m.clutter); box.Zoom <= MaxZoom {
		m.UplinkLabels = append(m.UplinkLabels, UplinkLabel{box, u, text})
	}
}

func (m *Map) addName(l *labeller, u int) {
	level := m.design.Sites[u].Level
	style := styles[level]
	name := Name{Text: Shorten(m.name(u), 26), Colour: style.colour, Size: style.size, Bold: level == model.Backbone}
	if exits := m.exitsAt(u); len(exits) > 0 {
		name.Exits = " ↔ " + Shorten(strings.Join(exits, ", "), 20)
	}
	box := Box{Anchor: m.Positions[u], Width: TextWidth(name.Text+name.Exits, style.size) + 2*padding, Height: style.size + 2*padding, Zoom: MinZoom}
	candidates := around(box, m.radius(u))
	if level == model.Access {
		// With many sites, their names would bury the backbone in the overview.
		if len(m.design.Sites) > 80 {
			box.Zoom = max(2, float64(len(m.design.Sites))/1500)
		}
		box.Height += 2 * padding
		candidates = around(box, style.radius)[:2]
	}
	if name.Box = l.place(candidates, m.clutter); name.Zoom <= MaxZoom {
		m.Names = append(m.Names, name)
	}
}

// alongLink returns places for a backbone link's label: on the link, and beside it for when it is too
// short. The label has room for any utilisation.
func (m *Map) alongLink(i int) []Box {
	l := m.design.Links[i]
	boxes := m.along(l.A, l.B, Box{Width: TextWidth(m.Links[i].Weight, 10) + 47, Height: 18, Zoom: MinZoom})
	// These still touch the middle of the link, which leaves no doubt whose they are.
	return append(boxes, around(boxes[0], -2)...)
}

// along returns places on the line between two locations, the middle first.
func (m *Map) along(a, b int, box Box) []Box {
	from, span := m.Positions[a], r2.Sub(m.Positions[b], m.Positions[a])
	var boxes []Box
	for _, share := range []float64{0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74} {
		box.Anchor = rounded(r2.Add(from, r2.Scale(share, span)))
		boxes = append(boxes, box)
	}
	return boxes
}

// clutter counts the backbone links under a box. Leaving the frame is worse than any of them.
func (m *Map) clutter(b Box) float64 {
	clutter := 0.0
	for _, l := range m.design.Links {
		if b.crosses(m.Positions[l.A], m.Positions[l.B]) {
			clutter++
		}
	}
	if x := b.Anchor.X + b.Offset.X; x < b.Width/2 || x > m.Width-b.Width/2 {
		clutter += 100
	}
	return clutter
}
