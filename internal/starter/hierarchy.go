package starter

import (
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
)

type rank int

const (
	access rank = iota
	aggregation
	backbone
)

var levelOfRank = [...]v1alpha1.Level{v1alpha1.LevelAccess, v1alpha1.LevelAggregation, v1alpha1.LevelBackbone}

// hierarchy is the level at which each site serves in a network that is given by its links.
type hierarchy struct {
	sites      []v1alpha1.Location
	index      map[string]int
	neighbours [][]int
	rank       []rank
	notes      []string
}

// newHierarchy lets each site take its level. Below the backbone a plan has trees with backups, so
// a site whose links do not fit that, as in an access ring, moves up.
func newHierarchy(sites []v1alpha1.Location, links []inventory.Link) *hierarchy {
	h := &hierarchy{sites: sites, index: map[string]int{}, neighbours: make([][]int, len(sites)), rank: make([]rank, len(sites))}
	for u, site := range sites {
		h.index[site.Name] = u
	}
	for _, link := range links {
		if u, v := h.index[link.From], h.index[link.To]; !slices.Contains(h.neighbours[u], v) {
			h.neighbours[u], h.neighbours[v] = append(h.neighbours[u], v), append(h.neighbours[v], u)
		}
	}
	var unlinked, raised []string
	for u, site := range sites {
		h.rank[u] = h.firstRank(u)
		if len(h.neighbours[u]) == 0 {
			unlinked = append(unlinked, site.Name)
		}
	}
	for u := h.misfit(); u >= 0; u = h.misfit() {
		h.rank[u] = backbone
	}
	for u := range sites {
		if h.rank[u] != backbone || may(sites[u], v1alpha1.LevelBackbone) {
			continue
		}
		if len(sites[u].Levels) > 0 || sites[u].Parent != "" {
			raised = append(raised, sites[u].Name)
		}
		sites[u].Parent = ""
		allow(&sites[u], v1alpha1.LevelBackbone)
	}
	if len(raised) > 0 {
		h.notes = append(h.notes, "sites whose links do not fit a level below the backbone may be Backbone, and serve as that: "+inventory.Some(raised))
	}
	if len(unlinked) > 0 {
		h.notes = append(h.notes, "solve will connect the sites that have no link, but verify needs one for each: "+inventory.Some(unlinked))
	}
	return h
}

// firstRank is the highest level that a site states, or else Backbone for one with several neighbours.
func (h *hierarchy) firstRank(u int) rank {
	switch site, degree := h.sites[u], len(h.neighbours[u]); {
	case degree == 0:
		return access
	case site.Parent == "" && (may(site, v1alpha1.LevelBackbone) || len(site.Levels) == 0 && degree > 1):
		return backbone
	case may(site, v1alpha1.LevelAggregation):
		return aggregation
	}
	return access
}

// above returns the neighbours on a higher level.
func (h *hierarchy) above(u int) []int {
	return slices.DeleteFunc(slices.Clone(h.neighbours[u]), func(v int) bool { return h.rank[v] <= h.rank[u] })
}

// misfit returns a site that has to move into the backbone, or -1.
func (h *hierarchy) misfit() int {
	for u, neighbours := range h.neighbours {
		if h.rank[u] == backbone || len(neighbours) == 0 {
			continue
		}
		// Of two neighbours on one level, the one with more links is the likelier parent.
		peer := slices.IndexFunc(neighbours, func(v int) bool { return h.rank[v] == h.rank[u] })
		if peer >= 0 && len(h.neighbours[neighbours[peer]]) > len(neighbours) {
			return neighbours[peer]
		}
		if uplinks := len(h.above(u)); peer >= 0 || uplinks == 0 || uplinks > 2 {
			return u
		}
	}
	// Uplinks carry no transit, so a site that alone joins two pieces of the backbone is part of it.
	piece := h.pieces(-1)
	for _, level := range []rank{aggregation, access} {
		for u := range h.sites {
			if h.rank[u] != level {
				continue
			}
			for _, parent := range h.above(u) {
				if piece[u] != 0 && piece[u] != piece[parent] {
					return u
				}
				piece[u] = piece[parent]
			}
		}
	}
	return -1
}

// pieces numbers, from 1, the connected pieces of the backbone without one site. Other sites have 0.
func (h *hierarchy) pieces(without int) []int {
	piece, count := make([]int, len(h.sites)), 0
	open := func(u int) bool { return u != without && h.rank[u] == backbone && piece[u] == 0 }
	for start := range h.sites {
		if !open(start) {
			continue
		}
		count++
		piece[start] = count
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, v := range h.neighbours[queue[0]] {
				if open(v) {
					piece[v] = count
					queue = append(queue, v)
				}
			}
		}
	}
	return piece
}

func (h *hierarchy) isBiconnected() bool {
	nodes := 0
	for u := range h.sites {
		if h.rank[u] != backbone {
			continue
		}
		nodes++
		if slices.Max(h.pieces(u)) > 1 {
			return false
		}
	}
	return nodes >= 3
}
