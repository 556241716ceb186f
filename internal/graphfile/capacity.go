package graphfile

import (
	"maps"
	"math"
	"slices"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

var (
	capacityNames = []string{"capacity", "bandwidth", "bw", "speed", "linkspeed", "linkcapacity"}
	labelNames    = []string{"linklabel", "label", "linktype", "type"}
	rateUnits     = []string{"bps", "kbps", "mbps", "gbps", "tbps"}
)

// addCapacities reads numbers where it can, and labels where it must.
func (c *converter) addCapacities() {
	bare, vague := map[int]float64{}, map[string]bool{}
	labelled := 0
	for i, e := range c.edges {
		circuit := &c.network.Circuits[i]
		circuit.Capacity = c.statedCapacity(e)
		if circuit.Capacity > 0 {
			continue
		}
		if value, name := e.number(capacityNames...); value > 0 && e.attributes["linkspeedunits"] == "" {
			bare[i] = value
			c.used[name] = true
			continue
		}
		for _, name := range slices.Concat(capacityNames, labelNames) {
			if named, known := rate.OfCircuit(e.attributes[name]); known {
				circuit.Capacity = usable(named.Bps * float64(named.Count))
				c.used[name] = true
				labelled++
				if named.Vague {
					vague[textfile.Quote(e.attributes[name])] = true
				}
				break
			}
		}
	}
	c.scaleBare(bare)
	if labelled > 0 {
		c.network.Notef("the capacities of %d links are read from their labels", labelled)
	}
	c.network.NoteEach(slices.Sorted(maps.Keys(vague)), "labels that give a range or a limit count with their first figure")
}

// statedCapacity is 0 unless an attribute has both a number and a unit.
func (c *converter) statedCapacity(e edge) float64 {
	// The Topology Zoo states a speed three times.
	if bps, _ := e.number("linkspeedraw"); bps > 0 {
		for _, name := range []string{"linkspeedraw", "linkspeed", "linkspeedunits", "linklabel"} {
			c.used[name] = true
		}
		return usable(bps)
	}
	for _, name := range capacityNames {
		for _, unit := range rateUnits {
			if value, _ := e.number(name + unit); value > 0 {
				c.used[name+unit] = true
				return usable(value * math.Pow10(textfile.UnitOf(unit).Exponent))
			}
		}
		text := e.attributes[name] + e.attributes[name+"units"]
		_, unit := rate.Split(text)
		if bps, err := rate.Parse(text); err == nil && unit != "" {
			c.used[name], c.used[name+"units"] = true, true
			return usable(bps)
		}
	}
	return 0
}

// scaleBare gives bare numbers the stated unit, or else the one that their size suggests.
func (c *converter) scaleBare(bare map[int]float64) {
	// A million is far more often a megabit in bit/s than a terabit in Mbit/s.
	const leastInBits = 1e6
	if len(bare) == 0 {
		return
	}
	unit := c.unit
	if unit == "" {
		unit = "mbps"
		if slices.Max(slices.Collect(maps.Values(bare))) >= leastInBits {
			unit = "bps"
		}
		c.network.Notef("the capacities of %d links have no unit and are assumed to be %s; set it with --unit", len(bare), unit)
	}
	for i, value := range bare {
		c.network.Circuits[i].Capacity = usable(value * math.Pow10(textfile.UnitOf(unit).Exponent))
	}
}

// usable makes a capacity that no plan can hold unknown.
func usable(bps float64) float64 {
	if bps < 1 || bps > rate.Max {
		return 0
	}
	return bps
}
