package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// BranchKind is what a branching candidate counts.
type BranchKind uint8

// The kinds of candidate.
const (
	Opening BranchKind = iota
	ParentCount
	EdgeCapacity
	CutCapacity
	Attachment
	RouterModel
	Backup
	BranchKinds
)

// Candidate is a sum of free columns that is whole in every design, but not at the point.
type Candidate struct {
	Kind BranchKind
	// Key is the same for the same question in every relaxation of an instance.
	Key     uint64
	Columns []int
	Value   float64
	// Size is a rough measure of what is at stake, comparable within a kind.
	Size float64
}

// Fraction is how far the value lies above a whole number.
func (p *Candidate) Fraction() float64 { return p.Value - math.Floor(p.Value) }

// Child returns the state in which the sum is rounded up, or down.
func (p *Candidate) Child(parent *program.State, up bool) *program.State {
	s := parent.Clone()
	switch {
	case up:
		require(s, p.Columns, 1, math.Floor(p.Value)+1)
	case p.Value < 1:
		for _, column := range p.Columns {
			s.Fix(column, false)
		}
	default:
		require(s, p.Columns, -1, -math.Floor(p.Value))
	}
	return s
}

// require adds "sign·Σ columns ≥ least" to a state for good.
func require(s *program.State, columns []int, sign, least float64) {
	if len(columns) == 1 && sign == 1 && least == 1 && s.Fix(columns[0], true) {
		return
	}
	row := &program.Row{Permanent: true}
	row.Lower, row.Upper = least, math.Inf(1)
	for _, column := range columns {
		row.Add(column, sign)
	}
	s.Add(row)
}

func mix(key uint64, values ...uint64) uint64 {
	for _, v := range values {
		key = (key ^ v + 1) * 0x9e3779b97f4a7c15
		key ^= key >> 29
	}
	return key
}

// candidateList gathers the fractional sums of a point.
type candidateList struct {
	*Point
	candidates []Candidate
	// anySize leaves out the counts that tell a link's sizes apart.
	anySize bool
}

func (l *candidateList) add(kind BranchKind, key uint64, size float64, columns ...int) {
	candidate := Candidate{Kind: kind, Key: mix(uint64(kind), key), Size: size}
	for _, column := range columns {
		if l.state.Free(column) {
			candidate.Columns, candidate.Value = append(candidate.Columns, column), candidate.Value+l.x[column]
		}
	}
	if !isIntegral(candidate.Value) {
		l.candidates = append(l.candidates, candidate)
	}
}

// Candidates returns the ways to branch: on the hubs until they are decided, and then on the rest.
func (p *Point) Candidates() []Candidate {
	l := candidateList{Point: p}
	if !p.Decided {
		l.openings(0, p.hubs)
		return l.candidates
	}
	l.openings(p.hubs, len(p.parents))
	l.attachments()
	if len(l.candidates) > 0 && len(p.mobile) <= fewMobileSites && p.in.TotalTraffic > 0 {
		return l.candidates
	}
	l.links()
	for _, parent := range p.parents {
		for i := 0; i < len(parent.routers) && len(parent.routers) > 1; i++ {
			l.add(RouterModel, mix(l.parentKey(&parent), uint64(i)), 1, parent.routers[i])
		}
	}
	p.Effort += len(l.candidates) * len(p.edges) / 50
	return l.candidates
}

// TopologyCandidates returns the ways to branch on which links exist.
func (p *Point) TopologyCandidates() []Candidate {
	l := candidateList{Point: p, anySize: true}
	l.links()
	return l.candidates
}

func (l *candidateList) openings(first, end int) {
	// From sameLocation on, all holds the columns of one location.
	var all []int
	sameLocation := 0
	for i, p := range l.parents[first:end] {
		size := 1.0
		if p.level == model.Backbone && l.open[first+i] > tolerance {
			for _, g := range l.active {
				size += (l.traffic[i][g] + l.traffic[g][i]) / l.open[i]
			}
			size += l.exitLoad(i) / l.open[i]
		}
		l.add(Opening, l.parentKey(&p), size, p.open)
		all = append(all, p.open)
		if next := first + i + 1; next == end || l.parents[next].location != p.location {
			if len(all)-sameLocation > 1 {
				l.add(Opening, mix(uint64(p.location), uint64(p.level)), size, all[sameLocation:]...)
			}
			sameLocation = len(all)
		}
	}
	l.add(ParentCount, uint64(min(first, 1)), 1, all...)
}

// links counts the links of at least some capacity: on one edge, at one hub, across a cut that
// binds, and in all.
func (l *candidateList) links() {
	all := make([]int, len(l.edges))
	for i := range all {
		all[i] = i
	}
	for _, i := range l.support {
		l.atLeast(EdgeCapacity, mix(uint64(l.edges[i].A), uint64(l.edges[i].B)), all[i:i+1])
	}
	seen := map[uint64]bool{}
	across := func(c *cut) {
		key := uint64(0)
		for h, where := range c.sides {
			if where != c.sides[0] {
				key = mix(key, uint64(l.parents[h].location))
			}
		}
		if !seen[key] {
			seen[key] = true
			l.atLeast(CutCapacity, key, slices.DeleteFunc(slices.Clone(all), func(i int) bool { return !l.crosses(c, &l.edges[i]) }))
		}
	}
	for _, h := range l.active {
		c := intactCut(make([]side, l.hubs))
		c.sides[h] = inside
		across(c)
	}
	for row := range l.state.Rows {
		if c, ok := row.Origin.(*cut); ok && c.intact() && row.Violation(l.x) > -tolerance && len(seen) < mostCutCandidates {
			across(c)
		}
	}
	l.atLeast(CutCapacity, 0, all)
}

func (l *candidateList) atLeast(kind BranchKind, key uint64, edges []int) {
	type use struct{ capacity, value, cost float64 }
	var uses []use
	for _, i := range edges {
		for k := 0; k < len(l.edges[i].Options) && l.built[i] > 0; k++ {
			if value := l.x[l.edges[i].first+k]; value > 0 {
				uses = append(uses, use{l.edges[i].Options[k].Capacity, value, l.edges[i].Options[k].Cost})
			}
		}
	}
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(b.capacity, a.capacity) })
	count, cost := 0.0, 0.0
	for n, u := range uses {
		count, cost = count+u.value, cost+u.value*math.Abs(u.cost)
		if isIntegral(count) || n+1 < len(uses) && (l.anySize || uses[n+1].capacity == u.capacity) {
			continue
		}
		least := u.capacity
		if n+1 == len(uses) {
			least = 0
		}
		var columns []int
		for _, i := range edges {
			for k, o := range l.edges[i].Options {
				if o.Capacity >= least {
					columns = append(columns, l.edges[i].first+k)
				}
			}
		}
		l.add(kind, mix(key, math.Float64bits(least)), cost/count, columns...)
	}
	if kind == EdgeCapacity && !l.anySize && len(uses) > 1 && uses[0].capacity == uses[len(uses)-1].capacity {
		e := l.edges[edges[0]]
		for k := range e.Options {
			l.add(kind, mix(key, uint64(k)), cost/count, e.first+k)
		}
	}
}

// attachments offers the few fractional choices with the most traffic.
func (l *candidateList) attachments() {
	own := candidateList{Point: l.Point}
	for _, i := range l.shares {
		if ch := l.choices[i]; ch.column != model.None && ch.option != nil && !isIntegral(l.taken[i]) {
			u := ch.client
			key := mix(uint64(u), l.parentKey(&l.parents[ch.parent]), math.Float64bits(ch.option.Capacity), uint64(ch.level))
			own.add(Attachment, key, ch.option.Capacity/1000+l.volume(u), ch.column)
		}
	}
	for _, b := range l.backups {
		if isFractional(l.x[b.column]) {
			key := mix(uint64(b.client), uint64(l.parents[b.parent].location), math.Float64bits(b.option.Capacity), uint64(b.level))
			own.add(Backup, key, b.option.Capacity/1000+l.volume(b.client), b.column)
		}
	}
	stake := func(p Candidate) float64 { return p.Size * min(p.Value, 1-p.Value) }
	slices.SortStableFunc(own.candidates, func(a, b Candidate) int { return cmp.Compare(stake(b), stake(a)) })
	l.candidates = append(l.candidates, own.candidates[:min(mostAttachmentCandidates, len(own.candidates))]...)
}

// AnyCandidate returns a candidate on some free column, for a whole point that could not be settled.
func (p *Point) AnyCandidate() (Candidate, bool) {
	best, found := 0, false
	for column := range p.IntegerColumns {
		if p.state.Free(column) && (!found || p.x[column] > p.x[best]) {
			best, found = column, true
		}
	}
	return Candidate{Kind: RouterModel, Columns: []int{best}, Value: 0.5}, found
}
