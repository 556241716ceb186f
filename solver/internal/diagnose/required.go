package diagnose

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// requiredLinks reports required links that cannot be built, alone or together.
func (q *inquiry) requiredLinks() {
	partners := make([][]int, len(q.Sites))
	for _, l := range q.Links {
		if !l.Required {
			continue
		}
		partners[l.A], partners[l.B] = append(partners[l.A], l.B), append(partners[l.B], l.A)
		if l.Forbidden {
			q.add("RequiredLink", "the link %s - %s is both required and forbidden", q.name(l.A), q.name(l.B))
		} else if q.EdgeBetween(l.A, l.B) == model.None && !q.mayAttach(l.A, l.B) && !q.mayAttach(l.B, l.A) {
			q.add("RequiredLink", "the required link %s - %s cannot be built: its ends cannot both be Backbone, nor one the other's parent, "+
				"with a link type on offer that is large enough", q.name(l.A), q.name(l.B))
		}
	}
	for u, others := range partners {
		hub := q.bestRouter(u, model.Backbone)
		most := max(hub.MaxChildren+hub.MaxBackboneLinks, q.mostUplinks(u)+q.bestRouter(u, model.Aggregation).MaxChildren)
		if len(others) > most {
			q.add("RequiredLink", "%s has %d required links, to %s, but can take %d at most", q.name(u), len(others), q.names(others), most)
		}
	}
}

func (q *inquiry) mostUplinks(u int) int {
	if site := &q.Sites[u]; len(site.Backups[model.Access])+len(site.Backups[model.Aggregation]) > 0 {
		return 2
	}
	return 1
}

func (q *inquiry) mayAttach(u, parent int) bool {
	return slices.ContainsFunc(q.waysUp(u), func(l instance.Uplink) bool { return l.Parent == parent })
}
