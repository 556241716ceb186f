package relax

import (
	"math/rand/v2"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// Separator finds the rows of one family that a point violates. They hold for the designs of the
// point's state that beat its cutoff. A Separator keeps scratch memory, so each goroutine needs its own.
type Separator interface {
	Separate(p *Point) []*program.Row
}

// Separators holds one separator of each family, grouped by when the tree asks them.
type Separators struct {
	// Model states rules of the problem, without which an integral point is no design.
	Model []Separator
	// Paths states what follows from Point.Routing, which must be set.
	Paths []Separator
	// Exits asks for enough links to the exits, and is quick.
	Exits []Separator
	// Capacity asks for enough links across single cuts.
	Capacity []Separator
	// Dear looks at many cuts, or at all traffic, at once.
	Dear []Separator
}

// NewSeparators returns separators whose choice of sets to examine follows from the seed.
func NewSeparators(seed uint64) Separators {
	sampler := func(stream uint64) cutSampler { return cutSampler{random: rand.New(rand.NewPCG(seed, stream))} }
	return Separators{
		Model:    []Separator{&poolCosts{}, &lazyRows{}, &connectivityCuts{}, &partitions{}, &groupLoads{}, &disjointUplinks{}, &delayPaths{}},
		Paths:    []Separator{&arcLoads{}},
		Capacity: []Separator{&cutsets{sampler: sampler(1)}, &largeDemands{}, &largeForests{}},
		Exits:    []Separator{&exitCutsets{sampler: sampler(3)}},
		Dear:     []Separator{&flowRows{}, &exitFlows{}, &parityCuts{sampler: sampler(4)}},
	}
}

// collector is where one separator builds rows and keeps the violated ones.
type collector struct {
	*Point
	sum   program.Builder
	found []*program.Row
	// minViolation is what makes a row worth its place in the program.
	minViolation float64
}

func (s *collector) begin(p *Point, minViolation float64) {
	s.Point = p
	s.found = nil
	s.minViolation = minViolation
}

// offer keeps a row if the point violates it, and reports whether it did.
func (s *collector) offer(row *program.Row) bool {
	if row.Violation(s.x) <= s.minViolation {
		return false
	}
	if len(s.pools) > 0 {
		row = s.project(row)
	}
	if row == nil {
		return false
	}
	s.found = append(s.found, row)
	return true
}

// lazyRows finds the rows of the model that were left out of the program until needed.
type lazyRows struct{ collector }

func (s *lazyRows) Separate(p *Point) []*program.Row {
	s.begin(p, minRuleViolation)
	for _, row := range s.lazy {
		s.offer(row)
	}
	s.Effort += len(s.lazy) / 100
	return s.found
}
