package hull

import "math"

// MaxClasses is the most capacities that a Cut tells apart.
const MaxClasses = 6

// Counts holds a number of links, or a price, for each capacity.
type Counts [MaxClasses]float64

// Dot sums the products.
func (c *Counts) Dot(d *Counts) float64 {
	return c[0]*d[0] + c[1]*d[1] + c[2]*d[2] + c[3]*d[3] + c[4]*d[4] + c[5]*d[5]
}

// Cut describes what the links across a cut must achieve.
type Cut struct {
	// Capacities descend.
	Capacities []float64
	MinLinks   int
	// Usable is the share of the summed capacity that traffic may take. If UsableWithoutLargest is
	// positive, traffic must also fit that share of what is left after losing the largest link.
	Usable, UsableWithoutLargest float64
	// Traffic falls from its full amount as more relief is bought.
	Traffic Curve
}

// mix is a whole number of links of each capacity, and the least relief with which they suffice.
type mix struct {
	links  Counts
	relief float64
}

// Finder holds the memory for finding inequalities. The zero value is ready.
type Finder struct {
	cut   Cut
	mixes []mix
	// growth thins out large counts, so that the list stays short.
	growth float64
	steps  int
}

const maxSteps = 1500

// list finds mixes such that every valid choice of links has at least the links and the relief of
// one of them.
func (f *Finder) list() bool {
	for _, f.growth = range []float64{0, 0.1, 0.3, 1, 4} {
		f.mixes, f.steps = f.mixes[:0], 0
		f.extend(Counts{}, 0, 0, 0, 0)
		if f.steps <= maxSteps {
			return len(f.mixes) > 0
		}
	}
	return false
}

// extend lists the counts of one class after those of the larger ones. A range of counts may be
// listed as one mix that has the fewest links of the range and the capacity of the most.
func (f *Finder) extend(links Counts, class int, count, total, largest float64) {
	capacity, last := f.cut.Capacities[class], class == len(f.cut.Capacities)-1
	fewest := 0.0
	if last {
		floor := f.cut.Traffic[len(f.cut.Traffic)-1].Y
		fewest = max(0, float64(f.cut.MinLinks)-count, math.Floor((floor/f.cut.Usable-total)/capacity))
	}
	for first := fewest; f.steps <= maxSteps; f.steps++ {
		most := fewest
		if class > 0 || fewest > 100 {
			most += math.Floor((fewest - first) * f.growth)
		}
		links[class] = fewest
		if most > 0 {
			largest = max(largest, capacity)
		}
		sum := total + most*capacity
		relief := math.Inf(1)
		if count+most >= float64(f.cut.MinLinks) {
			relief = f.cut.Traffic.FirstAtMost(f.cut.carries(sum, largest))
		}
		switch {
		case relief == 0:
			f.mixes = append(f.mixes, mix{links, 0})
			return
		case !last:
			f.extend(links, class+1, count+most, sum, largest)
		case !math.IsInf(relief, 1):
			f.mixes = append(f.mixes, mix{links, relief})
		}
		fewest = most + 1
	}
}

func (c *Cut) carries(total, largest float64) float64 {
	if c.UsableWithoutLargest > 0 {
		return min(total*c.Usable, (total-largest)*c.UsableWithoutLargest)
	}
	return total * c.Usable
}

// MetBy reports whether the whole parts of the links alone carry the full traffic.
func (c *Cut) MetBy(links Counts) bool {
	count, total, largest := 0.0, 0.0, 0.0
	for class, capacity := range c.Capacities {
		if whole := math.Floor(links[class] + 1e-6); whole > 0 {
			count, total, largest = count+whole, total+whole*capacity, max(largest, capacity)
		}
	}
	return count >= float64(c.MinLinks) && c.carries(total, largest) >= c.Traffic[0].Y
}
