package export

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/solver/model"
)

// The costs of uplinks. A backup must cost more than any way round through the primary. For an
// access site that way may lead over the backup of an aggregation router, which therefore costs less.
const (
	primaryCost           = 1
	aggregationBackupCost = model.MaxWeight / 2
	accessBackupCost      = model.MaxWeight
)

// router is a location with its ends of the links.
type router struct {
	Name  string
	Ports []port
	// Paths is the number of equal paths that the router must allow, or 0 without ECMP.
	Paths int
	// Exits names the outside networks that it reaches.
	Exits []string
}

type port struct {
	Name, Neighbor string
	Cost           int
	// Role is empty in the backbone.
	Role   string
	mapped bool
}

// costs returns the costs from A to B and from B to A.
func (l Link) costs() (forward, reverse int) {
	switch {
	case l.Level == model.Backbone:
		return l.Weights()
	case !l.IsBackup:
		return primaryCost, primaryCost
	case l.Level == model.Aggregation:
		return aggregationBackupCost, aggregationBackupCost
	}
	return accessBackupCost, accessBackupCost
}

// routers returns those of the backbone or, with uplinks, of every location. An interface that the
// map lacks is called after its neighbour.
func (n Network) routers(interfaces InterfaceMap, uplinks bool) []router {
	all, taken := make([]router, len(n.Design.Sites)), map[int]namespace{}
	connect := func(u, neighbor, cost int, role string) {
		names, mapped := interfaces[[2]int{u, neighbor}]
		if !mapped {
			if taken[u] == nil {
				taken[u] = namespace{}
			}
			names = taken[u].claim("to-"+slug(n.Name(neighbor)), maxKernelName)
		}
		for name := range strings.FieldsSeq(names) {
			all[u].Ports = append(all[u].Ports, port{name, n.Name(neighbor), cost, role, mapped})
		}
	}
	for _, l := range n.Links() {
		if l.Level == model.Backbone || uplinks {
			forward, reverse := l.costs()
			connect(l.A, l.B, forward, l.role())
			connect(l.B, l.A, reverse, l.role())
		}
	}
	var routers []router
	for u, r := range all {
		inBackbone := n.Design.Sites[u].Level == model.Backbone
		r.Name, r.Exits = n.Name(u), n.exitsAt(u)
		if inBackbone && n.Problem.Routing == model.ECMP {
			r.Paths = enoughPaths(r.Ports)
		}
		if inBackbone || uplinks {
			routers = append(routers, r)
		}
	}
	return routers
}

// enoughPaths lets every backbone link be a next hop, so that the limit holds after any failure and
// any change of weights. Junos takes only 16, 32, 64 and so on.
func enoughPaths(ports []port) int {
	links := len(slices.DeleteFunc(slices.Clone(ports), func(p port) bool { return p.Role != "" }))
	paths := 16
	for paths < links {
		paths *= 2
	}
	return paths
}

// BackupsStayIdle reports whether no path through the backbone, after whatever failure, can be as
// long as a backup's cost.
func (n Network) BackupsStayIdle() bool {
	var weights []int
	for _, l := range n.Design.Links {
		weights = append(weights, max(l.Weight, l.ReverseWeight))
	}
	slices.SortFunc(weights, func(a, b int) int { return cmp.Compare(b, a) })
	hops, margin := -1, accessBackupCost
	for _, site := range n.Design.Sites {
		if site.Level == model.Backbone {
			hops++
		}
		if site.Level == model.Aggregation && site.HasBackup() {
			margin = aggregationBackupCost
		}
	}
	// Each end of the way round has up to two primaries.
	longest := 4 * primaryCost
	for _, weight := range weights[:min(hops, len(weights))] {
		longest += weight
	}
	return !n.HasBackups() || longest < margin
}
