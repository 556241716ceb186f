package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// headroom is how far all traffic can grow, in proportion, before one of a kind of links reaches its
// limit. Routes do not depend on loads, so every load grows in that proportion too.
type headroom struct {
	kind, link string
	// growth is a share, and negative if the link is past its limit.
	growth, limit float64
	cause         model.Failure
	// required tells that the plan holds these links to the limit.
	required bool
}

func (h *headroom) consider(link func() string, load, capacity float64, cause model.Failure) {
	if load <= 0 {
		return
	}
	if growth := h.limit*capacity/load - 1; h.link == "" || growth < h.growth {
		h.link, h.growth, h.cause = link(), growth, cause
	}
}

func (h headroom) exceeded() bool { return (1+h.growth)*(1+model.Slack) < 1 }

// text rounds down, so that the growth that it names does fit.
func (h headroom) text() string {
	const noise = 1e-6
	switch points := max(0, 100*h.growth) + noise; {
	case h.exceeded():
		return "none"
	case points < 10:
		return "+" + number(math.Floor(10*points)/10) + "%"
	default:
		return "+" + count(int(min(points, 1e9))) + "%"
	}
}

func (v *view) headrooms() []headroom {
	p, e, intact := v.Problem, v.Evaluation, model.Failure{}
	protected := p.Survivability == model.Protected
	backbone := headroom{kind: "Backbone links", limit: p.MaxUtilization, required: true}
	uplinks := headroom{kind: "Uplinks", limit: p.MaxUtilization, required: true}
	backups := headroom{kind: "Backups, when they take over", limit: p.FailureUtilization, required: true}
	rerouted := headroom{kind: "Backbone links, after a failure", limit: p.FailureUtilization, required: protected}
	moved := headroom{kind: "Uplinks, after a failure", limit: p.FailureUtilization, required: protected}
	for i, l := range v.Design.Links {
		use, name := e.Links[i], func() string { return "link " + v.linkName(l) }
		backbone.consider(name, busierLoad(use), use.Capacity, intact)
		rerouted.consider(name, use.WorstLoad, use.Capacity, use.WorstFailure)
	}
	for u, site := range v.Design.Sites {
		if site.Level == model.Backbone {
			continue
		}
		use, name := e.Uplinks[u], func() string { return "uplink " + v.pairName(u, site.Parent) }
		uplinks.consider(name, busierLoad(use), use.Capacity, intact)
		if use.WorstFailure != intact {
			moved.consider(name, use.WorstLoad, use.Capacity, use.WorstFailure)
		}
		if site.HasBackup() {
			use, name := e.Backups[u], func() string { return "backup " + v.pairName(u, site.Backup.Parent) }
			backups.consider(name, busierLoad(use), use.Capacity, intact)
			if use.WorstLoad > busierLoad(use) {
				moved.consider(name, use.WorstLoad, use.Capacity, use.WorstFailure)
			}
		}
	}
	return slices.DeleteFunc([]headroom{backbone, uplinks, backups, rerouted, moved}, func(h headroom) bool { return h.link == "" })
}

func busierLoad(use model.LinkUse) float64 { return max(use.Forward, use.Backward) }

// growthFigure is the least headroom among the limits that the plan sets.
func (v *view) growthFigure() []figure {
	required := slices.DeleteFunc(v.headrooms(), func(h headroom) bool { return !h.required })
	if len(required) == 0 {
		return nil
	}
	h := slices.MinFunc(required, func(a, b headroom) int { return cmp.Compare(a.growth, b.growth) })
	detail := fmt.Sprintf("until %s reaches %s", h.link, limitText(h.limit))
	if h.exceeded() {
		detail = fmt.Sprintf("%s is past %s", h.link, limitText(h.limit))
	}
	if h.cause.Kind != model.NoFailure {
		detail += " after a failure"
	}
	return []figure{{"Room for more traffic", h.text(), detail, h.exceeded()}}
}

// Headroom is the room for growth, by kind of link.
func (v *view) Headroom() table {
	t := table{
		ID: "headroom", Title: "How much more traffic fits", Fold: longFold,
		Note:     "With all traffic growing alike, on top of the growth assumed.",
		Headings: []string{"On", "Room", "First to reach its limit"},
	}
	for _, h := range v.headrooms() {
		room, first := numeric(h.text(), h.growth), h.link
		room.Alarming = h.exceeded()
		if h.cause.Kind != model.NoFailure {
			first += ", if " + v.failureName(h.cause) + " fails"
		}
		t.Rows = append(t.Rows, []cell{text(h.kind), room, {Text: first, Failure: v.failureIndex[h.cause]}})
	}
	return t
}
