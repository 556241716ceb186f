package ospf

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

const (
	tolerance    = 1e-5
	rowsPerRound = 300
)

// wanted is a routing that weights must bring about.
type wanted struct {
	trees       []tree
	preferences []preference
}

// preference says that a node is nearer to the root of one tree than to that of another, by a margin.
// It keeps the choice between exits.
type preference struct {
	node, near, far int
	margin          float64
}

// separator finds the rows that weights violate.
//
// Every part of a shortest path is one itself. So for a node v on a wanted path, any walk from the
// root that reaches v by an unwanted link must be longer, and with whole weights by 1 or more:
//
//	weight(walk) − weight(wanted path to v) ≥ 1.
//
// These rows also suffice, since a rival path rejoins the wanted one somewhere. Where ECMP wants a
// second path, the difference is 0.
type separator struct {
	*router
	wanted
	// along is the length of the wanted path to each node.
	along        []float64
	coefficients []float64
	found        []lp.Row
	seen         map[uint64]bool
	work         int
}

func newSeparator(r *router, w wanted) *separator {
	return &separator{
		router: r, wanted: w, along: make([]float64, r.Nodes), coefficients: make([]float64, len(r.Links)), seen: map[uint64]bool{},
	}
}

// violated returns some distinct violated rows, at most limit. It returns none only if there are none.
func (s *separator) violated(weights []float64, limit int) []lp.Row {
	s.setWeights(weights)
	s.found = nil
	clear(s.seen)
	for i := 0; i < len(s.trees) && len(s.found) < limit; i++ {
		s.separateTree(&s.trees[i], limit)
	}
	for i := 0; i < len(s.preferences) && len(s.found) < limit; i++ {
		s.separatePreference(s.preferences[i])
	}
	return s.found
}

func (s *separator) separateTree(t *tree, limit int) {
	rivals, distance := s.measure(t)
	for _, v := range t.nodes[1:] {
		for _, back := range s.backbone.Out[v] {
			arc := back.ID ^ 1
			excess := distance[back.To] + s.lengths[arc] - s.along[v]
			margin, sign := 1.0, 1.0
			if slices.Contains(t.ties, arc) {
				margin, sign = 0, -math.Copysign(1, excess)
			}
			if sign*excess >= margin-tolerance || arc == t.via[v] || isDown(t.down, back.Link()) {
				continue
			}
			s.addRow(s.addArc(arc, sign)+s.addPath(&rivals, int(back.To), sign)+s.addPath(t, int(v), -sign), margin)
			if len(s.found) == limit {
				return
			}
		}
	}
}

func (s *separator) separatePreference(p preference) {
	near, far := &s.trees[p.near], &s.trees[p.far]
	s.work += 20
	if s.length(far, p.node)-s.length(near, p.node) < p.margin-tolerance {
		s.addRow(s.addPath(far, p.node, 1)+s.addPath(near, p.node, -1), p.margin)
	}
}

// measure fills along, and returns the paths from which rivals branch off, with their lengths.
func (s *separator) measure(t *tree) (tree, []float64) {
	root := int(t.nodes[0])
	s.along[root] = 0
	for _, v := range t.nodes[1:] {
		arc := int(t.via[v])
		s.along[v] = s.along[s.backbone.Tail(arc)] + s.lengths[arc]
	}
	s.work += len(s.Links)
	if !t.spanning {
		s.work += 4 * len(s.Links)
		return s.grow(root, t.down), s.paths.Distance
	}
	return *t, s.along
}

func (s *separator) length(t *tree, node int) (length float64) {
	for ; t.via[node] != none; node = s.backbone.Tail(int(t.via[node])) {
		length += s.lengths[t.via[node]]
	}
	return length
}

// addPath adds a tree's path to a node to the coefficients, and returns a key of its links.
func (s *separator) addPath(t *tree, node int, sign float64) (key uint64) {
	for ; t.via[node] != none; node = s.backbone.Tail(int(t.via[node])) {
		key += s.addArc(t.via[node], sign)
	}
	return key
}

func (s *separator) addArc(arc int32, sign float64) (key uint64) {
	s.coefficients[s.column(arc)] += sign
	return linkKey(s.column(arc)) * uint64(int64(sign))
}

func linkKey(e int) uint64 {
	key := uint64(e+1) * 0x9e3779b97f4a7c15
	return (key ^ key>>31) * 0xbf58476d1ce4e5b9
}

// addRow uses up the coefficients, and keeps their row unless it has been found already.
func (s *separator) addRow(key uint64, margin float64) {
	if !s.seen[key] {
		row := lp.Row{Lower: margin, Upper: math.Inf(1)}
		for e, coefficient := range s.coefficients {
			row.Add(e, coefficient)
		}
		s.seen[key], s.found = true, append(s.found, row)
	}
	clear(s.coefficients)
}

// holds reports whether whole weights bring about the wanted routing.
func (s *separator) holds(weights []float64) bool { return len(s.violated(weights, 1)) == 0 }
