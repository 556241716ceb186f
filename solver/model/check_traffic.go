package model

import (
	"fmt"
	"slices"
)

func (c *checker) traffic() {
	t, n := &c.Traffic, len(c.Locations)
	c.at("", 0)
	c.require(len(t.Send) == n && len(t.Receive) == n, "Traffic.Send and Traffic.Receive need one entry for each location")
	c.amount("an entry of Traffic.Send", t.Send...)
	c.amount("an entry of Traffic.Receive", t.Receive...)
	c.listedTraffic("Traffic", t)
	for i := range c.FurtherTraffic {
		further := &c.FurtherTraffic[i]
		c.at("FurtherTraffic", i)
		c.require(slices.Equal(further.Send, t.Send) && slices.Equal(further.Receive, t.Receive), "its Send and Receive are not those of Traffic")
		c.listedTraffic(fmt.Sprintf("FurtherTraffic[%d]", i), further)
	}
}

func (c *checker) listedTraffic(field string, t *Traffic) {
	pairs, exits := field+".Pairs", field+".Exits"
	for i, d := range t.Pairs {
		c.at(pairs, i)
		c.ends(d.From, d.To)
		c.amount("Rate", d.Rate)
	}
	seen := make(map[[2]int]bool, len(t.Exits))
	for i, d := range t.Exits {
		c.at(exits, i)
		c.index("its exit", d.Exit, len(c.Exits))
		c.index("its location", d.Location, len(c.Locations))
		c.once(seen, d.Location, len(c.Locations)+d.Exit)
		c.amount("a rate", d.Out, d.In)
	}
	if c.err == nil {
		c.distinctPairs(pairs, t.Pairs)
	}
}

// distinctPairs chains the pairs by source, since a map of a dense matrix would take far longer.
func (c *checker) distinctPairs(field string, pairs []Demand) {
	n := len(c.Locations)
	last, before := make([]int, n), make([]int, len(pairs))
	for i, d := range pairs {
		last[d.From], before[i] = i+1, last[d.From]
	}
	reachedFrom := make([]int, n)
	for from := range n {
		for i := last[from] - 1; i >= 0; i = before[i] - 1 {
			c.at(field, i)
			c.require(reachedFrom[pairs[i].To] != from+1, "its pair appears twice")
			reachedFrom[pairs[i].To] = from + 1
		}
	}
}
