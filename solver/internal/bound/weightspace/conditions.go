package weightspace

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// condition is Σ factors·weights ≥ least, over the weights that are free.
type condition struct {
	factors [2 * mostLinks]int8
	least   int
}

func (c condition) negated() condition {
	for i := range c.factors {
		c.factors[i] = -c.factors[i]
	}
	c.least = 1 - c.least
	return c
}

func (c condition) holds(weights []int) bool {
	sum := 0
	for arc, weight := range weights {
		sum += int(c.factors[arc]) * weight
	}
	return sum >= c.least
}

// certain reports whether all weights meet the condition.
func (c condition) certain() bool {
	sum := 0
	for _, factor := range c.factors {
		sum += min(int(factor), int(factor)*model.MaxWeight)
	}
	return sum >= c.least
}

// row states the condition for columns that run from 0 to 1 as the weights run through their range.
func (c condition) row() *program.Row {
	row, least := &program.Row{Permanent: true}, c.least
	for arc, factor := range c.factors {
		row.Add(arc, float64(factor))
		least -= int(factor)
	}
	row.Lower, row.Upper = float64(least)/weightRange, math.Inf(1)
	return row
}

const weightRange = model.MaxWeight - 1

// conflict is a set of conditions that the present weights meet, and that no valid weights meet together.
type conflict struct {
	conditions []condition
	// link is overloaded while its capacity is below needed. It is model.None for other faults.
	link   int
	needed float64
}

// variable returns the arc whose weight stands for that of an arc.
func (s *search) variable(arc int) int {
	if s.Weights == model.Symmetric {
		return arc &^ 1
	}
	return arc
}

// compare adds "longer exceeds shorter by at least the gap" to a conflict, unless that is known.
func (s *search) compare(c *conflict, shorter, longer path, gap int) {
	found := condition{least: gap}
	add := func(p path, sign int) {
		for _, arc := range p.arcs {
			if s.fixed[arc] > 0 {
				found.least -= sign * s.fixed[arc]
			} else {
				found.factors[s.variable(arc)] += int8(sign)
			}
		}
	}
	add(longer, 1)
	add(shorter, -1)
	if !found.certain() && !slices.Contains(s.imposed, found) && !slices.Contains(c.conditions, found) {
		c.conditions = append(c.conditions, found)
	}
}

// keepShortest adds that no rival is shorter than a path.
func (s *search) keepShortest(c *conflict, shortest path, rivals []path) {
	for _, rival := range rivals {
		s.compare(c, shortest, rival, 0)
	}
}

// keepSelection adds what keeps traffic on the paths of a selection. Without ECMP it is enough that
// the first stays a shortest one, since a tie is a fault too.
func (s *search) keepSelection(c *conflict, chosen selection) {
	first := chosen.shortest[0]
	if s.Routing == model.UniquePaths {
		s.keepShortest(c, first, chosen.rivals)
		return
	}
	for _, rival := range chosen.rivals {
		if slices.ContainsFunc(chosen.shortest, func(p path) bool { return slices.Equal(p.arcs, rival.arcs) }) {
			s.compare(c, first, rival, 0)
			s.compare(c, rival, first, 0)
		} else {
			s.compare(c, first, rival, 1)
		}
	}
}
