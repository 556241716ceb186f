package netmap

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netplanner/netplanner/solver/model"
)

// palette is muted, so that the backbone stands out, and has no red, which means overload.
var palette = []string{
	"#4e8fd1", "#e39a45", "#4fae87", "#a678c9", "#b5a632", "#d779a8",
	"#38aebd", "#a47f62", "#7fb347", "#7880d9", "#7f93a3", "#dd8872",
}

// childless is the colour of a router to which nothing attaches.
const childless = "#d3deea"

// Router is the marker of a Backbone or Aggregation location.
type Router struct {
	Location     int
	Name, Colour string
	At           r2.Vec
	Backbone     bool
	// Exit tells that it reaches an exit.
	Exit bool
}

// Family is a router's children, as SVG paths. A few long paths draw far faster than
// an element for each location.
type Family struct {
	Parent int
	Colour string
	// Area surrounds the access sites, and Dots marks them.
	Area, Dots string
	Uplinks    []Stroke
}

// byImportance lists the locations from the highest level and the most traffic down.
func (m *Map) byImportance() []int {
	order := make([]int, len(m.design.Sites))
	for u := range order {
		order[u] = u
	}
	traffic := func(u int) float64 { return m.evaluation.Uplinks[u].Forward + m.evaluation.Uplinks[u].Backward }
	slices.SortStableFunc(order, func(u, v int) int {
		return cmp.Or(cmp.Compare(m.design.Sites[v].Level, m.design.Sites[u].Level), cmp.Compare(traffic(v), traffic(u)))
	})
	return order
}

func (m *Map) addRouters() {
	children := make([][]int, len(m.design.Sites))
	for u, site := range m.design.Sites {
		if site.Parent != model.None {
			children[site.Parent] = append(children[site.Parent], u)
		}
	}
	for _, u := range m.byImportance() {
		level := m.design.Sites[u].Level
		if level == model.Access {
			break
		}
		router := Router{u, m.name(u), childless, m.Positions[u], level == model.Backbone, len(m.exitsAt(u)) > 0}
		if len(children[u]) > 0 {
			router.Colour = m.farthestColour(router.At)
			m.Families = append(m.Families, m.family(router, children[u]))
		}
		m.Routers = append(m.Routers, router)
	}
}

// exitsAt returns the names of the exits that a location reaches.
func (m *Map) exitsAt(u int) []string {
	var names []string
	for _, exit := range m.problem.Exits {
		if slices.Contains(exit.Locations, u) {
			names = append(names, exit.Name)
		}
	}
	return names
}

// farthestColour is the colour whose nearest use is farthest away, so that neighbours differ.
func (m *Map) farthestColour(at r2.Vec) string {
	nearest := map[string]float64{}
	for _, colour := range palette {
		nearest[colour] = math.Inf(1)
	}
	for _, r := range m.Routers {
		nearest[r.Colour] = min(nearest[r.Colour], r2.Norm2(r2.Sub(r.At, at)))
	}
	return slices.MaxFunc(palette, func(a, b string) int { return cmp.Compare(nearest[a], nearest[b]) })
}

func (m *Map) family(parent Router, children []int) Family {
	var dots strings.Builder
	covered := []r2.Vec{parent.At}
	for _, u := range children {
		if m.design.Sites[u].Level == model.Access {
			dots.WriteString(polyline(m.Positions[u]) + "h0")
			covered = append(covered, m.Positions[u])
		}
	}
	family := Family{Parent: parent.Location, Colour: parent.Colour, Dots: dots.String(), Uplinks: m.strokes(children)}
	if len(covered) > 2 {
		family.Area = polyline(convexHull(covered)...) + "Z"
	}
	return family
}

func polyline(points ...r2.Vec) string {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = fmt.Sprint(p.X, p.Y)
	}
	return "M" + strings.Join(pairs, " ")
}

// convexHull is Andrew's monotone chain. It reorders points.
func convexHull(points []r2.Vec) []r2.Vec {
	slices.SortFunc(points, func(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	var hull []r2.Vec
	for range 2 {
		var chain []r2.Vec
		for _, p := range points {
			for n := len(chain); n > 1 && r2.Cross(r2.Sub(chain[n-1], chain[n-2]), r2.Sub(p, chain[n-2])) <= 0; n-- {
				chain = chain[:n-1]
			}
			chain = append(chain, p)
		}
		hull = append(hull, chain[:len(chain)-1]...)
		slices.Reverse(points)
	}
	return hull
}
