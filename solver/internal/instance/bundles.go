package instance

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// bundles are the sizes in which one link type can join one pair. But for the installed size, a
// larger one never costs less.
type bundles struct {
	linkType int
	// capacity and price are those of one circuit.
	capacity, price float64
	// owned circuits are installed, and cost keep in all. most is the largest bundle.
	owned, most int
	keep        float64
	// Each bundle but the installed one pays once. All get the refund.
	once, refund float64
}

func (c *catalogue) bundles(u, v int, level model.Level) []bundles {
	var all []bundles
	listed, have, km := c.listed[pairOf(u, v)], c.installed[pairOf(u, v)], c.km(u, v)
	for i, t := range c.LinkTypes {
		b := bundles{linkType: i, capacity: t.Capacity}
		if have != nil {
			b.once, b.refund = have.ChangeCost, c.linkRemoval(have)
		} else if listed != nil {
			b.once = listed.SetupCost
		}
		if have != nil && have.Type == i {
			b.owned, b.most, b.keep = have.Count, have.Count, have.KeepCost
		}
		if price, offered := circuitPrice(t, i, km, listed); offered {
			b.price, b.most = price, max(b.most, t.MaxParallel)
		}
		if b.most > 0 && t.Levels.Has(level) {
			all = append(all, b)
		}
	}
	return all
}

func (b bundles) option(count int) Option {
	o := Option{Circuits: model.Circuits{Type: b.linkType, Count: count}, Capacity: b.capacity * float64(count)}
	switch {
	case count == b.owned:
		o.Cost = b.keep - b.refund
	case count < b.owned:
		o.Cost = b.once - b.refund + b.keep*float64(count)/float64(b.owned)
	default:
		o.Cost = b.once - b.refund + b.keep + b.price*float64(count-b.owned)
	}
	return o
}

// needed is the size of the first bundle with a capacity, or one more than the largest.
func (b bundles) needed(capacity float64) int {
	count := int(max(1, min(math.Floor(capacity/b.capacity), float64(b.most)+1)))
	for count <= b.most && b.capacity*float64(count) < capacity {
		count++
	}
	return count
}

// smallest returns the first bundle with a capacity, and the installed one if that is larger.
func (b bundles) smallest(capacity float64) []Option {
	var options []Option
	count := b.needed(capacity)
	if count <= b.most {
		options = append(options, b.option(count))
	}
	if count < b.owned {
		options = append(options, b.option(b.owned))
	}
	return options
}

// sizes lists the bundles up to the first with enough capacity, and the installed one. If those are
// more than steps, it lists about that many, in a geometric series that begins with every size.
func (b bundles) sizes(enough float64, steps int) []int {
	last := min(b.needed(enough), b.most)
	var sizes []int
	for count := 1; count < last; {
		sizes = append(sizes, count)
		ratio := math.Pow(float64(last)/float64(count), 1/float64(max(steps-len(sizes), 1)))
		if last <= steps {
			ratio = 1
		}
		count = max(count+1, int(float64(count)*ratio))
	}
	sizes = append(sizes, last)
	if b.owned > 0 {
		// The installed size is a step of its own, since it breaks the rise of the cost.
		sizes = append(sizes, min(max(b.owned-1, 1), last), b.owned)
		slices.Sort(sizes)
	}
	return slices.Compact(sizes)
}

func circuitPrice(t model.LinkType, index int, km float64, listed *model.Link) (price float64, offered bool) {
	if km > t.MaxKm {
		return 0, false
	}
	if listed != nil && listed.Offers != nil {
		i := slices.IndexFunc(listed.Offers, func(o model.Offer) bool { return o.Type == index })
		if i < 0 {
			return 0, false
		}
		if cost := listed.Offers[i].Cost; cost != nil {
			return *cost, true
		}
	}
	price, start := t.FixedCost, 0.0
	for _, band := range t.Bands {
		price += band.PerKm * max(0, min(km, band.UpToKm)-start)
		start = band.UpToKm
	}
	return price, len(t.Bands) == 0 || km <= start
}
