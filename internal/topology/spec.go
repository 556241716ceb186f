package topology

import (
	"cmp"
	"maps"
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
)

// Options settle what a network leaves open.
type Options struct {
	// Capacity, if positive, is that of the circuits that state none.
	Capacity float64
	// LargestPart leaves out whatever no path joins to the largest part of the network.
	LargestPart bool
}

const routerModel = "router"

// Spec returns a plan that has the network as its installed backbone and asks for better weights.
// It uses the network up, and adds to its notes.
func (n *Network) Spec(options Options) (v1alpha1.NetworkPlanSpec, error) {
	spec := v1alpha1.NetworkPlanSpec{
		Objective:      v1alpha1.ObjectiveUtilization,
		Hardware:       v1alpha1.Hardware{Routers: []v1alpha1.Router{{Name: routerModel}}},
		CandidateLinks: v1alpha1.CandidateLinks{ListedOnly: true},
		Backbone:       v1alpha1.BackboneRules{Survivability: v1alpha1.Connected, Routing: v1alpha1.ECMP},
	}
	n.nameNodes()
	n.dropLoops()
	if err := n.prune(options.LargestPart); err != nil {
		return spec, err
	}
	bundles := n.bundles(n.fallbackCapacity(options.Capacity))
	n.weighByCapacity(bundles)
	for _, node := range n.Nodes {
		spec.Locations = append(spec.Locations, v1alpha1.Location{
			Name: node.Name, Aliases: node.Aliases, Latitude: node.Latitude, Longitude: node.Longitude, Levels: []v1alpha1.Level{v1alpha1.LevelBackbone},
		})
		spec.Installed.Routers = append(spec.Installed.Routers, v1alpha1.InstalledRouter{Location: node.Name, Router: routerModel})
	}
	for _, b := range bundles {
		n.addLink(&spec, b)
	}
	spec.Hardware.LinkTypes = linkTypes(bundles)
	n.noteLengths(bundles)
	n.Notef("the plan assumes ECMP and has no traffic and no prices; add --traffic to verify it or to tune its weights")
	return spec, nil
}

func (n *Network) addLink(spec *v1alpha1.NetworkPlanSpec, b bundle) {
	link := v1alpha1.InstalledLink{From: n.Nodes[b.A].Name, To: n.Nodes[b.B].Name, Type: b.typeName(), OSPFWeight: int32(b.Weight)}
	if b.Count > 1 {
		link.Count = int32(b.Count)
	}
	if b.ReverseWeight != b.Weight {
		link.ReverseOSPFWeight = int32(b.ReverseWeight)
		spec.Backbone.Weights = v1alpha1.PerDirection
	}
	spec.Installed.Links = append(spec.Installed.Links, link)
	listed := v1alpha1.Link{From: link.From, To: link.To, Km: b.Km, DelayMs: b.DelayMs}
	if b.Pinned {
		listed.OSPFWeight, listed.ReverseOSPFWeight = link.OSPFWeight, link.ReverseOSPFWeight
	}
	if b.Pinned || b.Km != nil || b.DelayMs != nil {
		spec.Links = append(spec.Links, listed)
	}
}

func linkTypes(bundles []bundle) []v1alpha1.LinkType {
	widest := map[string]bundle{}
	for _, b := range bundles {
		if b.Count > widest[b.typeName()].Count {
			widest[b.typeName()] = b
		}
	}
	var types []v1alpha1.LinkType
	for _, b := range slices.SortedFunc(maps.Values(widest), func(a, b bundle) int {
		return cmp.Or(cmp.Compare(a.Capacity, b.Capacity), cmp.Compare(a.prefix, b.prefix))
	}) {
		t := v1alpha1.LinkType{Name: b.typeName(), Capacity: v1alpha1.Rate(rate.Format(b.Capacity))}
		if b.Count > 1 {
			t.MaxParallel = int32(b.Count)
		}
		types = append(types, t)
	}
	return types
}

func (n *Network) noteLengths(bundles []bundle) {
	var unplaced []string
	for _, node := range n.Nodes {
		if node.Latitude == nil {
			unplaced = append(unplaced, node.Name)
		}
	}
	n.NoteEach(unplaced, "%d of %d nodes have no coordinates, which --sites can give", len(unplaced), len(n.Nodes))
	unknown, straight := 0, 0
	for _, b := range bundles {
		switch {
		case b.Km != nil:
		case n.Nodes[b.A].Latitude == nil || n.Nodes[b.B].Latitude == nil:
			unknown++
		default:
			straight++
		}
	}
	if straight > 0 {
		n.Notef("%d of %d links state no length, so their distance is the great circle", straight, len(bundles))
	}
	if unknown > 0 {
		n.Notef("%d of %d links have no known distance and count as 0 km, which understates delays", unknown, len(bundles))
	}
}
