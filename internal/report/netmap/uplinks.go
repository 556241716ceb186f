package netmap

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/solver/model"
)

// Stroke is the uplinks of one look, as an SVG path.
type Stroke struct {
	Path, Colour   string
	Width, Opacity float64
}

// UplinkLabel gives the capacity and the utilisation of a location's primary uplink.
type UplinkLabel struct {
	Box
	Location int
	Text     string
}

// Baseline is where the text sits, from the anchor.
func (l UplinkLabel) Baseline() float64 { return round(l.Offset.Y + 3) }

// widthScale maps capacities, which span powers of ten, to widths by their logarithm.
type widthScale struct {
	capacities     []float64
	middle, spread float64
}

func newWidthScale(capacities []float64, middle, spread float64) widthScale {
	slices.Sort(capacities)
	return widthScale{slices.Compact(capacities), middle, spread}
}

func (s widthScale) width(capacity float64) float64 {
	least, most := s.capacities[0], s.capacities[len(s.capacities)-1]
	return round(s.middle + s.spread*math.Log(capacity/math.Sqrt(least*most))/math.Log(max(most/least, 4)))
}

// legend returns up to count entries, from the least capacity to the most.
func (s widthScale) legend(count int) []Capacity {
	var entries []Capacity
	count = min(len(s.capacities), count)
	for i := range count {
		capacity := s.capacities[i*(len(s.capacities)-1)/max(1, count-1)]
		entries = append(entries, Capacity{capacity, s.width(capacity)})
	}
	return entries
}

// scaleUplinks keeps uplinks thinner than the backbone's links, and thins them as they get more.
func (m *Map) scaleUplinks() {
	var capacities []float64
	for u, site := range m.design.Sites {
		if site.Level != model.Backbone {
			capacities = append(capacities, m.evaluation.Uplinks[u].Capacity)
		}
	}
	middle := min(1.6, 0.27*m.DotSize())
	m.uplinkScale = newWidthScale(capacities, middle, 1.1*middle)
	m.UplinkCapacities = m.uplinkScale.legend(2)
}

// strokes draws the uplinks of a router's children as the backbone's links are drawn: as wide as their
// capacity, and in the colour of their load.
func (m *Map) strokes(children []int) []Stroke {
	paths := map[Stroke]*strings.Builder{}
	for _, u := range children {
		use, site := m.evaluation.Uplinks[u], m.design.Sites[u]
		look := Stroke{Colour: ColourOf(use.Utilization()), Width: m.uplinkScale.width(use.Capacity), Opacity: 1}
		if site.Level == model.Access && use.Utilization() <= 1+model.Slack {
			look.Opacity = m.SpokeOpacity()
		}
		if paths[look] == nil {
			paths[look] = &strings.Builder{}
		}
		paths[look].WriteString(polyline(m.Positions[site.Parent], m.Positions[u]))
	}
	strokes := slices.SortedFunc(maps.Keys(paths), func(a, b Stroke) int {
		return cmp.Or(cmp.Compare(a.Width, b.Width), cmp.Compare(a.Opacity, b.Opacity), cmp.Compare(a.Colour, b.Colour))
	})
	for i, look := range strokes {
		strokes[i].Path = paths[look].String()
	}
	return strokes
}

// addBackups fades them as they get more, since they are long and cross each other.
func (m *Map) addBackups() {
	var path strings.Builder
	count := 0.0
	for u, site := range m.design.Sites {
		if site.HasBackup() {
			path.WriteString(polyline(m.Positions[u], m.Positions[site.Backup.Parent]))
			count++
		}
	}
	m.Backups = Stroke{Path: path.String(), Colour: "#8a6a3c", Width: 1, Opacity: round(min(1, 3.5/math.Cbrt(count+1)))}
}
