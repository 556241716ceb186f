package verify

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// weights are those of a link in both directions.
type weights struct{ forward, reverse int }

// weightsFrom returns the weights that an entry from a states, as seen from the location u.
func weightsFrom(u, a, forward, reverse int) weights {
	reverse = cmp.Or(reverse, forward)
	if u != a {
		return weights{reverse, forward}
	}
	return weights{forward, reverse}
}

func (w weights) String() string {
	if w.forward == w.reverse {
		return strconv.Itoa(w.forward)
	}
	return fmt.Sprintf("%d (%d in reverse)", w.forward, w.reverse)
}

func (l *ledger) checkWeights(link model.BackboneLink) {
	t := l.terms[pairOf(link.A, link.B)]
	w := weightsFrom(link.A, link.A, link.Weight, link.ReverseWeight)
	if min(w.forward, w.reverse) < 1 || max(w.forward, w.reverse) > model.MaxWeight {
		l.fault(model.NotAllowed, "%s has the OSPF weight %s, outside 1 to %d", l.linkName(link.A, link.B), w, model.MaxWeight)
	}
	if w.forward != w.reverse && l.p.Weights == model.Symmetric {
		l.fault(model.NotAllowed, "%s has the OSPF weight %s, which needs backbone.weights: PerDirection", l.linkName(link.A, link.B), w)
	}
	if pin := t.listed; pin != nil && pin.PinnedWeight != 0 {
		if pinned := weightsFrom(link.A, pin.A, pin.PinnedWeight, pin.PinnedReverseWeight); pinned != w {
			l.fault(model.NotAllowed, "%s has the OSPF weight %s but is pinned to %s", l.linkName(link.A, link.B), w, pinned)
		}
	}
	if old := t.installed; old != nil && old.Weight != 0 && weightsFrom(link.A, old.A, old.Weight, old.ReverseWeight) != w {
		l.result.Cost.WeightChanges += old.WeightChangeCost
		l.result.ChangedWeights++
	}
}

func (l *ledger) checkWeightChanges() {
	if most := l.p.MaxWeightChanges; most != nil && l.result.ChangedWeights > *most {
		l.fault(model.NotAllowed, "the design changes the weights of %s, maxWeightChanges is %d",
			words.Count(l.result.ChangedWeights, "installed link"), *most)
	}
}
