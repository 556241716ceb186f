package model

import (
	"errors"
	"fmt"
	"math"
)

// Check returns the first thing that makes the problem meaningless: an index out of range, a number
// that is negative or not finite, or an entry given twice. A problem that passes may be infeasible.
func (p *Problem) Check() error {
	if p == nil || len(p.Locations) == 0 {
		return errors.New("invalid problem: it has no locations")
	}
	c := &checker{Problem: p}
	for _, part := range []func(){c.settings, c.locations, c.hardware, c.links, c.installed, c.risksAndPins, c.exits, c.delayLimits, c.traffic} {
		if part(); c.err != nil {
			return c.err
		}
	}
	return nil
}

// checker keeps the first error, and the entry that is being checked.
type checker struct {
	*Problem
	list  string
	entry int
	err   error
}

func (c *checker) at(list string, entry int) { c.list, c.entry = list, entry }

func (c *checker) require(holds bool, otherwise string) {
	if !holds {
		c.fail(otherwise)
	}
}

func (c *checker) fail(why string) {
	if c.list != "" {
		why = fmt.Sprintf("%s[%d]: %s", c.list, c.entry, why)
	}
	if c.err == nil {
		c.err = errors.New("invalid problem: " + why)
	}
}

func (c *checker) amount(what string, values ...float64) {
	for _, v := range values {
		if math.IsNaN(v) || v < 0 || v > math.MaxFloat64 {
			c.fail(fmt.Sprintf("%s is %g; it must be finite and not negative", what, v))
		}
	}
}

func (c *checker) index(what string, i, n int) {
	if i < 0 || i >= n {
		c.fail(fmt.Sprintf("%s is number %d, but there are %d", what, i, n))
	}
}

func (c *checker) ends(a, b int) {
	c.index("a location", a, len(c.Locations))
	c.index("a location", b, len(c.Locations))
	c.require(a != b, "both ends are the same location")
}

// once fails if seen already holds the unordered pair.
func (c *checker) once(seen map[[2]int]bool, a, b int) {
	key := [2]int{min(a, b), max(a, b)}
	c.require(!seen[key], "it repeats an earlier entry")
	seen[key] = true
}

func (c *checker) weights(forward, reverse int) {
	c.require(min(forward, reverse) >= 0 && max(forward, reverse) <= MaxWeight, "its OSPF weight is out of range")
	c.require(forward > 0 || reverse == 0, "it has a reverse weight and no weight")
}

func (c *checker) uplinks(count int) {
	c.require(count >= 0 && count <= 2, "a location has one uplink or two")
	c.require(count < 2 || c.FailureUtilization > 0, "FailureUtilization must be above 0")
}

func (c *checker) settings() {
	c.amount("a utilization limit", c.MaxUtilization, c.FailureUtilization)
	c.require(c.MaxUtilization > 0, "MaxUtilization must be above 0")
	c.require(c.Survivability <= Protected, "Survivability is unknown")
	c.require(c.Survivability != Protected || c.FailureUtilization > 0, "FailureUtilization must be above 0")
	c.require(c.Nearest >= 0, "Nearest is negative")
	c.require(min(c.Backbone.Min, c.Backbone.Max, c.Aggregation.Min, c.Aggregation.Max) >= 0, "a node limit is negative")
	c.require(c.Objective <= MinUtilization, "Objective is unknown")
	c.require(c.Routing <= ECMP, "Routing is unknown")
	c.require(c.Weights <= PerDirection, "Weights is unknown")
	c.require(c.MaxWeightChanges == nil || *c.MaxWeightChanges >= 0, "MaxWeightChanges is negative")
	c.amount("RouteFactor", c.RouteFactor)
	c.amount("MaxDelayMs", c.MaxDelayMs)
	c.uplinks(c.AccessUplinks)
	c.uplinks(c.AggregationUplinks)
}

func (c *checker) locations() {
	for i, l := range c.Locations {
		c.at("Locations", i)
		c.require(l.Levels <= AllLevels, "it has an unknown level")
		c.require(!l.HasCoordinates || math.Abs(l.Latitude) <= 90 && math.Abs(l.Longitude) <= 360, "its coordinates are out of range")
		c.amount("SiteCost", l.SiteCost)
		c.uplinks(l.Uplinks)
		for _, r := range l.Routers {
			c.index("a router", r, len(c.Routers))
		}
	}
}

func (c *checker) hardware() {
	for i, r := range c.Routers {
		c.at("Routers", i)
		c.amount("Cost", r.Cost)
		c.require(r.Capacity >= 0 && r.MaxChildren >= 0 && r.MaxBackboneLinks >= 0, "a limit is negative or not a number")
	}
	for i, t := range c.LinkTypes {
		c.at("LinkTypes", i)
		c.amount("FixedCost", t.FixedCost)
		c.amount("Capacity", t.Capacity)
		c.require(t.Capacity > 0, "Capacity must be above 0")
		c.require(t.MaxKm >= 0 && t.MaxParallel >= 0, "a limit is negative or not a number")
		start := 0.0
		for _, band := range t.Bands {
			c.amount("PerKm", band.PerKm)
			c.require(band.UpToKm >= start, "its bands do not ascend")
			start = band.UpToKm
		}
	}
}

func (c *checker) links() {
	seen := make(map[[2]int]bool, len(c.Links))
	for i, l := range c.Links {
		c.at("Links", i)
		c.ends(l.A, l.B)
		c.once(seen, l.A, l.B)
		c.amount("SetupCost", l.SetupCost)
		c.weights(l.PinnedWeight, l.PinnedReverseWeight)
		c.require(c.Weights == PerDirection || l.PinnedReverseWeight == 0 || l.PinnedReverseWeight == l.PinnedWeight,
			"its pinned weights differ, and Weights is Symmetric")
		if l.DelayMs != nil {
			c.amount("DelayMs", *l.DelayMs)
		}
		if l.Km != nil {
			c.amount("Km", *l.Km)
		}
		for _, offer := range l.Offers {
			c.index("a link type", offer.Type, len(c.LinkTypes))
			if offer.Cost != nil {
				c.amount("an offer's cost", *offer.Cost)
			}
		}
	}
}

func (c *checker) installed() {
	seen := map[[2]int]bool{}
	for i, r := range c.Installed.Routers {
		c.at("Installed.Routers", i)
		c.index("its location", r.Location, len(c.Locations))
		c.index("its router", r.Router, len(c.Routers))
		c.once(seen, r.Location, r.Location)
		c.require(r.Level <= Backbone, "it has an unknown level")
		c.amount("a cost", r.KeepCost, r.ChangeCost, r.RemoveCost)
	}
	for i, l := range c.Installed.Links {
		c.at("Installed.Links", i)
		c.ends(l.A, l.B)
		c.once(seen, l.A, l.B)
		c.index("its link type", l.Type, len(c.LinkTypes))
		c.require(l.Count >= 1, "it has no circuits")
		c.weights(l.Weight, l.ReverseWeight)
		c.amount("a cost", l.KeepCost, l.ChangeCost, l.RemoveCost, l.WeightChangeCost)
	}
}

func (c *checker) risksAndPins() {
	for i, risk := range c.SharedRisks {
		c.at("SharedRisks", i)
		for _, l := range risk.Links {
			c.ends(l[0], l[1])
		}
	}
	seen := map[[2]int]bool{}
	for i, pin := range c.PinnedParents {
		c.at("PinnedParents", i)
		c.ends(pin.Location, pin.Parent)
		c.once(seen, pin.Location, pin.Location)
	}
}

func (c *checker) exits() {
	for i, exit := range c.Exits {
		c.at("Exits", i)
		c.require(len(exit.Locations) > 0, "it has no locations")
		seen := map[[2]int]bool{}
		for _, u := range exit.Locations {
			c.index("a location", u, len(c.Locations))
			c.once(seen, u, u)
			c.require(c.err != nil || c.Locations[u].Levels == LevelsOf(Backbone), "one of its locations may be other than Backbone")
		}
	}
}

func (c *checker) delayLimits() {
	for i, limit := range c.DelayLimits {
		c.at("DelayLimits", i)
		c.amount("MaxMs", limit.MaxMs)
		c.require(limit.From != limit.To, "both ends are the same")
		c.require(!limit.From.IsExit || !limit.To.IsExit, "both ends are exits")
		for _, end := range []Endpoint{limit.From, limit.To} {
			if end.IsExit {
				c.index("an exit", end.Index, len(c.Exits))
			} else {
				c.index("a location", end.Index, len(c.Locations))
			}
		}
	}
}
