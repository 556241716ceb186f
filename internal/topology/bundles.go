package topology

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver/model"
)

// defaultCapacity is assumed in a network that states no capacity at all.
const defaultCapacity = 10e9

// bundle is the one link that a plan has for a pair.
type bundle struct {
	Circuit
	// prefix marks the name of a link type whose capacity no file states.
	prefix string
}

func (b bundle) typeName() string { return b.prefix + rate.Format(b.Capacity) }

// fallbackCapacity returns the capacity of circuits that state none, and its prefix.
func (n *Network) fallbackCapacity(given float64) bundle {
	var stated []float64
	for _, c := range n.Circuits {
		if c.Capacity > 0 {
			stated = append(stated, c.Capacity)
		}
	}
	slices.Sort(stated)
	fallback, source := bundle{Circuit{Capacity: given}, "assumed-"}, "as --capacity says"
	switch {
	case given > 0:
	case len(stated) > 0:
		fallback.Capacity = stated[(len(stated)-1)/2]
		source = "the median of the others; set it with --capacity or --links"
	default:
		fallback.Capacity = defaultCapacity
		source = "which is a guess; set it with --capacity or --links"
	}
	if lacking := len(n.Circuits) - len(stated); lacking > 0 {
		n.Notef("%d of %d links state no capacity and are assumed to have %s, %s", lacking, len(n.Circuits), rate.Human(fallback.Capacity), source)
	}
	return fallback
}

// bundles makes one link of the circuits of each pair.
func (n *Network) bundles(fallback bundle) []bundle {
	var bundles []bundle
	var alike, standby, smallest, averaged []string
	for _, group := range n.pairs() {
		all := make([]Circuit, len(group))
		for i, index := range group {
			all[i] = n.Circuits[index]
			if all[i].A != all[0].A {
				all[i] = all[i].reversed()
			}
		}
		active := cheapest(all)
		b, unlike := join(active, fallback)
		bundles = append(bundles, b)
		name := n.ends(b.Circuit)
		if len(active) < len(all) {
			standby = append(standby, name)
		}
		switch {
		case unlike && b.Weight > 0:
			smallest = append(smallest, name)
		case unlike:
			averaged = append(averaged, name)
		case len(active) > 1:
			alike = append(alike, name)
		}
	}
	n.NoteEach(alike, "parallel links become one bundle, which is one next hop under ECMP")
	n.NoteEach(standby, "of parallel links, those with higher weights only stand by and are left out")
	n.NoteEach(smallest, "parallel links of equal weight share the load equally, so each counts with the smallest capacity")
	n.NoteEach(averaged, "parallel links of different capacities become a bundle of a type mixed-…, with their total capacity")
	return bundles
}

// cheapest returns the circuits that carry traffic. Where the two directions prefer different
// ones, the smaller set stands for both, with the lowest weight of each direction.
func cheapest(all []Circuit) []Circuit {
	weight := slices.MinFunc(all, func(a, b Circuit) int { return a.Weight - b.Weight }).Weight
	reverse := slices.MinFunc(all, func(a, b Circuit) int { return a.ReverseWeight - b.ReverseWeight }).ReverseWeight
	active := slices.DeleteFunc(slices.Clone(all), func(c Circuit) bool { return c.Weight > weight })
	back := slices.DeleteFunc(slices.Clone(all), func(c Circuit) bool { return c.ReverseWeight > reverse })
	if len(back) < len(active) || len(back) == len(active) && back[0].Capacity < active[0].Capacity {
		active = back
	}
	for i := range active {
		active[i].Weight, active[i].ReverseWeight = weight, reverse
	}
	return active
}

// join also tells whether the capacities differ.
func join(circuits []Circuit, fallback bundle) (b bundle, unlike bool) {
	b.Circuit = circuits[0]
	b.Count = 0
	least, total := math.Inf(1), 0.0
	for _, c := range circuits {
		if c.Capacity == 0 {
			c.Capacity = fallback.Capacity
			b.prefix = fallback.prefix
		}
		members := max(c.Count, 1)
		b.Count += members
		b.Pinned = b.Pinned || c.Pinned
		b.Km, b.DelayMs = inventory.Larger(b.Km, c.Km), inventory.Larger(b.DelayMs, c.DelayMs)
		least = min(least, c.Capacity*float64(members))
		total += c.Capacity * float64(members)
		unlike = unlike || c.Capacity != cmp.Or(circuits[0].Capacity, fallback.Capacity) || members != max(circuits[0].Count, 1)
	}
	switch {
	case unlike && b.Weight > 0:
		b.Count, b.Capacity = len(circuits), least
	case unlike:
		b.Capacity = total / float64(b.Count)
		b.prefix += "mixed-"
	default:
		b.Capacity = cmp.Or(b.Capacity, fallback.Capacity)
	}
	b.Capacity = max(math.Round(b.Capacity), 1)
	return b, unlike
}

// weighByCapacity gives a network without weights those that routers choose by default.
func (n *Network) weighByCapacity(bundles []bundle) {
	if bundles[0].Weight > 0 {
		return
	}
	capacities := make([]float64, len(bundles))
	for i, b := range bundles {
		capacities[i] = b.Capacity * float64(b.Count)
	}
	reference := ReferenceFor(capacities)
	for i, capacity := range capacities {
		bundles[i].Weight = reference.Weight(capacity)
		bundles[i].ReverseWeight = bundles[i].Weight
	}
	n.Notef("no weights are stated, so each link's is assumed to be %s divided by its capacity", rate.Human(float64(reference)))
}

// Reference is the bandwidth of a link of weight 1.
type Reference float64

// ReferenceFor returns a reference under which all the capacities have a weight in range, if any does.
func ReferenceFor(capacities []float64) Reference {
	// Above 1, so that tuning can make even the largest link more attractive.
	const weightOfLargest = 10
	largest := slices.Max(capacities)
	return Reference(min(weightOfLargest*largest, max(largest, model.MaxWeight*slices.Min(capacities))))
}

// Weight is inversely proportional to the capacity.
func (r Reference) Weight(capacity float64) int {
	return int(min(max(math.Round(float64(r)/capacity), 1), model.MaxWeight))
}
