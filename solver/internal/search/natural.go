package search

import (
	"math"
	"slices"
)

// addNaturalWeights gives each edge a weight in proportion to its delay, if delays are limited, or to
// its price for one bit per second, if there are exits. Shortest paths are then fast or cheap on any
// backbone, so that a move of links can be judged before its weights are tuned.
func (c *catalog) addNaturalWeights() {
	length := func(e *edge) float64 { return e.rate }
	if c.limitsDelay() {
		length = func(e *edge) float64 { return e.DelayMs }
	} else if len(c.Exits) == 0 {
		return
	}
	var nearest []float64
	for _, near := range c.near {
		if len(near) > 0 {
			nearest = append(nearest, length(&c.edges[near[min(1, len(near)-1)].edge]))
		}
	}
	slices.Sort(nearest)
	if len(nearest) == 0 || nearest[len(nearest)/2] == 0 {
		return
	}
	scale := naturalWeightShare * float64(c.weightRange) / nearest[len(nearest)/2]
	c.naturalWeights = make([]float64, len(c.edges))
	for e := range c.edges {
		c.naturalWeights[e] = math.Min(scale*length(&c.edges[e]), 2*float64(c.weightRange))
	}
}

func (c *catalog) limitsDelay() bool { return c.MaxDelayMs > 0 || len(c.DelayLimits) > 0 }

// naturalWeight adds enough noise to part the paths of equal edges, where the range has room for it.
func (w *walker) naturalWeight(e int) int {
	return 1 + int(w.naturalWeights[e]+naturalWeightNoise*float64(w.weightRange)*w.random.Float64())
}

// takeNaturalWeights gives every link its natural weight.
func (w *walker) takeNaturalWeights() {
	for _, e := range w.backbone.Links.Members {
		w.build(e, w.naturalWeight(e))
	}
	w.force()
}
