package verify

import (
	"fmt"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// rounding is the share by which a few rates, summed in another order, may differ.
	rounding = 1e-14
	// alike is the same for the loads of a whole network.
	alike = 1e-12
)

// peak is the highest load of a link over some matrices, directions and failures.
type peak struct {
	load     float64
	matrix   int
	backward bool
	// outage is nil in the intact network.
	outage *outage
}

// raise keeps the higher load. Of loads that are all but equal, the cause that is listed first stays.
func (p *peak) raise(other peak) {
	load := max(p.load, other.load)
	switch {
	case other.load > p.load*(1+alike):
		*p = other
	case other.load*(1+alike) >= p.load && p.outage != nil && other.outage != nil && other.outage.number < p.outage.number:
		*p = other
	}
	p.load = load
}

// highest returns the peak of a link's loads, which are given for each matrix.
func highest(forward, backward []float64) (top peak) {
	for k := range forward {
		top.raise(peak{load: forward[k], matrix: k})
		top.raise(peak{load: backward[k], matrix: k, backward: true})
	}
	return top
}

// withinLimit is the one tolerance of the verifier and the searches. A value that overflowed to NaN is
// not within any limit.
func withinLimit(value, limit float64) bool { return value <= limit*(1+model.Slack) }

// checkLoad holds the peak of a link from u to v against a share of its capacity.
func (a *audit) checkLoad(what string, u, v int, use *model.LinkUse, worst peak, share float64) {
	if withinLimit(worst.load, use.Capacity*share) {
		return
	}
	a.needed[use] = max(a.needed[use], worst.load/share)
	if worst.backward {
		u, v = v, u
	}
	when := ""
	if worst.outage != nil {
		when = a.after(worst.outage.Failure) + ", "
	}
	used := words.Percent(worst.load / use.Capacity)
	if used == words.Percent(share) {
		used = "just over " + used
	}
	a.fault(model.Overloaded, "%s%s from %s to %s is overloaded%s: it carries %s, %s of its %s, and the limit is %s",
		when, what, a.name(u), a.name(v), a.inMatrix(worst.matrix), words.Rate(worst.load), used, words.Rate(use.Capacity), words.Percent(share))
}

// inMatrix names one of several matrices.
func (a *audit) inMatrix(k int) string {
	if len(a.p.FurtherTraffic) == 0 {
		return ""
	}
	if name := a.p.Matrices()[k].Name; name != "" {
		return " by the traffic of " + words.Name(name)
	}
	return fmt.Sprintf(" by matrix number %d", k+1)
}
