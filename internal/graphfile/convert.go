package graphfile

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/topology"
	"github.com/netplanner/netplanner/solver/model"
)

// converter gives a graph's attributes their meaning.
type converter struct {
	*graph
	doc     *textfile.Document
	unit    string
	network *topology.Network
	// used holds the attributes of edges that were read.
	used map[string]bool
}

func (c *converter) convert() error {
	index := make(map[string]int, len(c.nodes))
	for i, n := range c.nodes {
		if n.id == "" {
			return c.doc.Errorf(n.line, "node %d of the file has no id", i+1)
		}
		if _, taken := index[n.id]; taken {
			return c.doc.Errorf(n.line, "two nodes have the id %s", c.doc.Quote(n.id))
		}
		index[n.id] = i
		c.network.Nodes = append(c.network.Nodes, topology.Node{ID: n.id, Name: cmp.Or(n.attributes["label"], n.attributes["name"], n.attributes["hostname"])})
	}
	c.addCoordinates()
	for i, e := range c.edges {
		for _, end := range []string{e.source, e.target} {
			if _, known := index[end]; !known {
				return c.doc.Errorf(e.line, "edge %d of the file ends at %s, which is no node's id", i+1, c.doc.Quote(end))
			}
		}
		c.network.Circuits = append(c.network.Circuits, topology.Circuit{A: index[e.source], B: index[e.target]})
	}
	c.addCapacities()
	c.addWeights()
	c.addLengths()
	c.joinArcs()
	c.noteUnused()
	return nil
}

// number returns the first of the attributes that is a finite number.
func (a attributes) number(names ...string) (value float64, name string) {
	for _, name := range names {
		if value, err := strconv.ParseFloat(a[name], 64); err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) {
			return value, name
		}
	}
	return 0, ""
}

// addCoordinates takes named degrees, or else pos where all of it looks like longitude and latitude.
func (c *converter) addCoordinates() {
	named, paired := map[int][2]float64{}, map[int][2]float64{}
	for u, n := range c.nodes {
		longitude, hasLongitude := n.number("longitude", "lon", "lng", "long")
		latitude, hasLatitude := n.number("latitude", "lat")
		if hasLongitude != "" && hasLatitude != "" {
			named[u] = [2]float64{longitude, latitude}
		}
		first, second, _ := strings.Cut(strings.Trim(n.attributes["pos"], "()[]!"), ",")
		pos := attributes{"x": strings.TrimSpace(first), "y": strings.TrimSpace(second)}
		x, hasX := pos.number("x")
		y, hasY := pos.number("y")
		if hasX != "" && hasY != "" {
			paired[u] = [2]float64{x, y}
		}
	}
	points := named
	if len(named) == 0 {
		points = paired
	}
	given := len(points)
	maps.DeleteFunc(points, func(_ int, p [2]float64) bool { return math.Abs(p[0]) > 180 || math.Abs(p[1]) > 90 })
	fromPos := len(named) == 0 && len(paired) > 0
	if 2*len(points) < given || fromPos && (len(points) < given || isLayout(points)) {
		clear(points)
	}
	if len(points) < given {
		c.network.Notef("coordinates that are not geographic are left out (nodes: %d)", given-len(points))
	} else if fromPos {
		c.network.Notef("pos is taken for longitude and latitude")
	}
	for u, p := range points {
		c.network.Nodes[u].Longitude, c.network.Nodes[u].Latitude = &p[0], &p[1]
	}
}

// isLayout recognises a drawing: on a grid, or within the unit square of layout programs.
func isLayout(points map[int][2]float64) bool {
	whole, small := true, true
	for _, p := range points {
		whole = whole && p[0] == math.Trunc(p[0]) && p[1] == math.Trunc(p[1])
		small = small && max(math.Abs(p[0]), math.Abs(p[1])) <= 1
	}
	return whole || small
}

// addWeights takes the first attribute that is a valid weight on every edge. Graphs also call
// lengths and loads "weight".
func (c *converter) addWeights() {
	valid := func(w float64) bool { return w >= 1 && w <= model.MaxWeight && w == math.Trunc(w) }
	for _, name := range []string{"ospfweight", "ospfcost", "igpmetric", "igpcost", "igpweight", "metric", "weight", "cost"} {
		lacking := 0
		for _, e := range c.edges {
			if w, _ := e.number(name); !valid(w) {
				lacking++
			}
		}
		if lacking > 0 {
			if slices.ContainsFunc(c.edges, func(e edge) bool { return e.attributes[name] != "" }) {
				c.network.Notef("the attribute %s is not taken for OSPF weights: on %d edges it is no whole number from 1 to %d", name, lacking, model.MaxWeight)
			}
			continue
		}
		for i, e := range c.edges {
			forward, _ := e.number(name)
			reverse, _ := e.number("reverse" + name)
			if !valid(reverse) {
				reverse = forward
			}
			c.network.Circuits[i].Weight, c.network.Circuits[i].ReverseWeight = int(forward), int(reverse)
		}
		c.used[name], c.used["reverse"+name] = true, true
		c.network.Notef("the attribute %s is taken for OSPF weights", name)
		return
	}
}

func (c *converter) addLengths() {
	const longest = 1e6
	unitless := map[string]bool{}
	for i, e := range c.edges {
		if km, name := e.number("km", "lengthkm", "distancekm", "distkm", "dist", "distance", "length"); name != "" && km >= 0 && km <= longest {
			c.network.Circuits[i].Km = &km
			c.used[name] = true
			if !strings.HasSuffix(name, "km") {
				unitless[name] = true
			}
		}
		if ms, name := e.number("delayms", "latencyms"); name != "" && ms >= 0 && ms <= longest {
			c.network.Circuits[i].DelayMs = &ms
			c.used[name] = true
		}
	}
	c.network.NoteEach(slices.Sorted(maps.Keys(unitless)), "taken for the distance in km")
}

// joinArcs makes one circuit of two opposite directed edges.
func (c *converter) joinArcs() {
	var circuits []topology.Circuit
	unmatched := map[[2]int][]int{}
	oneWay, lopsided := 0, 0
	for i, arc := range c.network.Circuits {
		ahead, back := [2]int{arc.A, arc.B}, [2]int{arc.B, arc.A}
		if !c.edges[i].directed || len(unmatched[back]) == 0 {
			if c.edges[i].directed {
				unmatched[ahead] = append(unmatched[ahead], len(circuits))
				oneWay++
			}
			circuits = append(circuits, arc)
			continue
		}
		waiting := unmatched[back]
		at := max(0, slices.IndexFunc(waiting, func(j int) bool { return circuits[j].Capacity == arc.Capacity }))
		first := &circuits[waiting[at]]
		unmatched[back] = slices.Delete(waiting, at, at+1)
		oneWay--
		if first.Capacity > 0 && arc.Capacity > 0 && first.Capacity != arc.Capacity {
			lopsided++
		}
		first.Capacity = cmp.Or(min(first.Capacity, arc.Capacity), max(first.Capacity, arc.Capacity))
		first.ReverseWeight = arc.Weight
		first.Km, first.DelayMs = inventory.Larger(first.Km, arc.Km), inventory.Larger(first.DelayMs, arc.DelayMs)
	}
	c.network.Circuits = circuits
	if oneWay > 0 {
		c.network.Notef("directed edges with no edge back count for both directions (edges: %d)", oneWay)
	}
	if lopsided > 0 {
		c.network.Notef("links whose two directions differ in capacity have the smaller (links: %d)", lopsided)
	}
}

func (c *converter) noteUnused() {
	unused := map[string]bool{}
	for _, e := range c.edges {
		for name := range e.attributes {
			if !c.used[name] && !slices.Contains([]string{"id", "key", "source", "target", "from", "to"}, name) {
				unused[name] = true
			}
		}
	}
	c.network.NoteEach(slices.Sorted(maps.Keys(unused)), "these attributes of edges are not read")
}
