package search

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// role tells a location's two uplinks apart.
type role uint8

const (
	primary role = iota
	backup
	roles
)

func (r role) other() role { return r ^ 1 }

// choice is one way to attach a location. An Aggregation location's circuits follow from its load,
// so its cost is the least and its capacity is zero.
type choice struct {
	parent         int32
	above          model.Level
	required       bool
	changes        int8
	cost, capacity float64
	// transit is the least that a primary's traffic with exits costs between the parent and the exits.
	transit float64
	*circuit
}

// circuit is the part of a choice that most moves do not read.
type circuit struct {
	options []instance.Option
	delayMs float64
	// risks are the shared risks that hold the link.
	risks []int
}

// client is a choice, seen from the parent.
type client struct {
	location, choice int32
	level            model.Level
	role             role
}

// pairFacts holds what a plan says of pairs of locations, both ways round.
type pairFacts struct {
	required map[[2]int]bool
	risks    map[[2]int][]int
}

func (c *catalog) addChoices() {
	facts := pairFacts{map[[2]int]bool{}, map[[2]int][]int{}}
	for _, pair := range c.Required {
		facts.required[pair], facts.required[[2]int{pair[1], pair[0]}] = true, true
	}
	for i, risk := range c.SharedRisks {
		for _, pair := range risk.Links {
			facts.risks[pair] = append(facts.risks[pair], i)
			facts.risks[[2]int{pair[1], pair[0]}] = facts.risks[pair]
		}
	}
	c.clients[model.Aggregation], c.clients[model.Backbone] = make([][]client, len(c.Sites)), make([][]client, len(c.Sites))
	for r := range roles {
		for _, level := range []model.Level{model.Access, model.Aggregation} {
			c.choices[r][level] = make([][]choice, len(c.Sites))
			for u := range c.Sites {
				c.choices[r][level][u] = c.choicesOf(u, r, level, facts)
				for i, ch := range c.choices[r][level][u] {
					clients := &c.clients[ch.above][ch.parent]
					*clients = append(*clients, client{int32(u), int32(i), level, r})
				}
			}
		}
	}
}

func (c *catalog) choicesOf(u int, r role, level model.Level, facts pairFacts) []choice {
	uplinks := c.Sites[u].Uplinks[level]
	if r == backup {
		uplinks = c.Sites[u].Backups[level]
	}
	choices := make([]choice, 0, len(uplinks))
	for _, up := range uplinks {
		pair := [2]int{u, up.Parent}
		ch := choice{parent: int32(up.Parent), above: up.ParentLevel, required: facts.required[pair]}
		if level == model.Aggregation {
			ch.cost, ch.circuit = instance.LeastCost(up.Options), &circuit{up.Options, up.DelayMs, facts.risks[pair]}
			choices = append(choices, ch)
			continue
		}
		for i, o := range up.Options {
			ch.cost, ch.capacity, ch.circuit = o.Cost, o.Capacity, &circuit{up.Options[i : i+1], up.DelayMs, facts.risks[pair]}
			choices = append(choices, ch)
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int {
		return cmp.Or(count(b.required)-count(a.required), cmp.Compare(a.cost, b.cost))
	})
	return choices
}

// dualHomed reports whether a location has two uplinks at a level.
func (c *catalog) dualHomed(u int, level model.Level) bool {
	return c.HasBackups && level != model.Backbone && len(c.choices[backup][level][u]) > 0
}

// rolesOf is the number of a location's uplinks at a level below the backbone, for ranging over them.
func (c *catalog) rolesOf(u int, level model.Level) role {
	return role(1 + count(c.dualHomed(u, level)))
}
