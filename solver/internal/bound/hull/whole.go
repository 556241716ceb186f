package hull

import "math"

// mostWholeFactor limits the multiple of a facet that FindWhole tries.
const mostWholeFactor = 12

// FindWhole is Find for a cut without relief, with the least multiple of the facet that has whole
// prices. It reports false if there is no small one.
func (f *Finder) FindWhole(cut Cut, links Counts) (Facet, bool) {
	f.cut = cut
	if !f.list() {
		return Facet{}, false
	}
	// Scaling the links down until they fall short finds the facet that they are nearest to.
	for _, share := range []float64{0.97, 0.85, 0.7} {
		var fewer Counts
		for class := range cut.Capacities {
			fewer[class] = share*links[class] + 1e-5
		}
		if prices, short := f.prices(&fewer, 0, 1); short > 0 {
			whole, ok := wholeMultiple(prices)
			facet := f.facet(whole, true)
			return facet, ok && facet.Least > 0
		}
	}
	return Facet{}, false
}

func wholeMultiple(prices Counts) (whole Counts, ok bool) {
	for factor := 1.0; factor <= mostWholeFactor && !ok; factor++ {
		ok = true
		for class, price := range prices {
			whole[class] = math.Round(price * factor)
			ok = ok && math.Abs(whole[class]-price*factor) < 1e-6
		}
	}
	return whole, ok
}
