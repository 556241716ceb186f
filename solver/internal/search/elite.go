package search

import "slices"

// elite holds the best layouts, best first, no two with the same backbone nodes.
type elite []*layout

func (e *elite) admit(n *network) {
	l := &layout{}
	n.save(l)
	if twin := slices.IndexFunc(*e, l.sameHubs); twin != none {
		if (*e)[twin].score.beats(l.score) {
			return
		}
		*e = slices.Delete(*e, twin, twin+1)
	}
	at := 0
	for at < len(*e) && (*e)[at].score.beats(l.score) {
		at++
	}
	*e = slices.Insert(*e, at, l)
	*e = (*e)[:min(len(*e), eliteSize)]
}

// draw picks a layout. The better ones are likelier, and those far behind the best are left alone.
func (e elite) draw(w *walker) *layout {
	l := e[min(int(2*w.random.ExpFloat64()), len(e)-1)]
	if best := e[0].score; best.valid() && (!l.score.valid() || l.score.cost > best.cost+w.scales.hubCost) {
		return e[0]
	}
	return l
}
