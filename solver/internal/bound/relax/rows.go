package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// addRows states the rules that need no separation.
func (a *assembly) addRows() {
	for i := a.hubs; i < len(a.parents); i++ {
		a.findReach(&a.parents[i])
	}
	stated := map[string]bool{}
	for u := range a.clients {
		if c := &a.clients[u]; c.pooled {
			a.keepInReach(c, stated)
		} else {
			a.attachOnce(c)
			a.backUpOnce(u)
			a.separateParents(u)
		}
	}
	for i := range a.parents {
		p := &a.parents[i]
		a.chooseRouter(p)
		a.limitRouter(p)
		if p.level == model.Aggregation {
			a.aggregatorUplink(p)
		}
	}
	a.limitCount(a.parents[:a.hubs], a.in.MinHubs, a.in.MaxHubs)
	a.limitCount(a.parents[a.hubs:], a.in.Aggregation.Min, a.in.Aggregation.Max)
	a.roomForAllChildren()
	a.linkHubs()
	a.sumExitLoads()
	for _, pair := range a.in.Required {
		a.requireLink(pair)
	}
}

func (a *assembly) keepAtLeast(value float64) {
	row := a.sum.AtLeast(value, nil)
	row.Permanent = true
	a.rows = append(a.rows, row)
}

// attachOnce makes a client take one choice, and that only at an open parent.
func (a *assembly) attachOnce(c *client) {
	choices := a.choices[c.first:c.end]
	switch {
	case !c.implied:
		for _, ch := range choices {
			a.sum.Add(ch.column, 1)
		}
		a.rows = append(a.rows, a.sum.Equal(1))
	case len(choices) > 2:
		a.addChoice(&a.sum, c.first, 1)
		a.lazy = append(a.lazy, a.sum.AtLeast(0, nil))
	}
	choices = slices.DeleteFunc(slices.Clone(choices), func(ch choice) bool {
		return a.parents[ch.parent].sure || ch.level == model.Backbone
	})
	slices.SortStableFunc(choices, func(x, y choice) int { return x.parent - y.parent })
	for i, ch := range choices {
		a.sum.Add(ch.column, 1)
		if i+1 == len(choices) || choices[i+1].parent != ch.parent {
			a.subtractAbleParent(&a.parents[ch.parent], ch.client)
			a.lazy = append(a.lazy, a.sum.AtMost(0, nil))
		}
	}
}

// subtractAbleParent subtracts the opening of a parent; for an aggregator, only with the uplinks that
// are not too small for the client's traffic to the sites out of its reach.
func (a *assembly) subtractAbleParent(p *parent, u int) {
	if p.level == model.Backbone {
		a.sum.Add(p.open, -1)
		return
	}
	need := a.beyondReach(p, u)
	for _, i := range a.uplinksOf(p) {
		if a.in.Usable(a.choices[i].option.Capacity) >= need*(1-1e-12) {
			a.addChoice(&a.sum, i, -1)
		}
	}
}

func (a *assembly) limitCount(parents []parent, fewest, most int) {
	count := func(sign float64, limit int) {
		for _, p := range parents {
			a.sum.Add(p.open, sign)
		}
		a.keepAtLeast(sign * float64(limit))
	}
	if fewest > 0 {
		count(1, fewest)
	}
	if most < len(parents) {
		count(-1, most)
	}
}

// linkHubs builds an edge once at most, between open hubs, and gives the hubs enough of them.
func (a *assembly) linkHubs() {
	for _, e := range a.edges {
		for i, end := range []int{e.a, e.b} {
			if i == 1 && a.parents[e.a].sure && a.parents[e.b].sure {
				continue
			}
			e.addBuilt(&a.sum, 1)
			a.sum.Add(a.parents[end].open, -1)
			a.lazy = append(a.lazy, a.sum.AtMost(0, nil))
		}
	}
	if a.in.Survivability == model.Connected {
		for _, e := range a.edges {
			e.addBuilt(&a.sum, 1)
		}
		for _, p := range a.parents[:a.hubs] {
			a.sum.Add(p.open, -1)
		}
		a.keepAtLeast(-1)
		return
	}
	for _, p := range a.parents[:a.hubs] {
		for _, e := range p.edges {
			a.edges[e].addBuilt(&a.sum, 1)
		}
		a.sum.Add(p.open, -2)
		a.keepAtLeast(0)
	}
}

func (a *assembly) requireLink(pair [2]int) {
	for i, u := range pair {
		c := a.clients[u]
		for k := c.first; k < c.end; k++ {
			if a.parents[a.choices[k].parent].location == pair[1-i] {
				a.addChoice(&a.sum, k, 1)
			}
		}
		for _, b := range a.backupsOf(u) {
			if a.parents[b.parent].location == pair[1-i] {
				a.sum.Add(b.column, 1)
			}
		}
	}
	if h := a.hubAt[pair[0]]; h != model.None {
		for _, e := range a.parents[h].edges {
			if a.edges[e].B == pair[1] {
				a.edges[e].addBuilt(&a.sum, 1)
			}
		}
	}
	a.keepAtLeast(1)
}
