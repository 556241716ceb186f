package lsdb

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/topology"
	"github.com/netplanner/netplanner/solver/model"
)

// maxCircuits bounds the mesh that stands for large shared networks.
const maxCircuits = 500_000

// port is a router's end of a link.
type port struct {
	router int
	link
}

// scoped is a router, or a designated router's address, within an area.
type scoped struct{ area, id string }

// builder finds the adjacencies that both ends confirm, which are those that OSPF uses.
type builder struct {
	*topology.Network
	index map[string]int
	// toNeighbour holds the point-to-point ports of a router, by neighbour.
	toNeighbour map[scoped]map[string][]port
	onNetwork   map[scoped][]port
	// attached holds the routers that a network's LSA lists.
	attached map[scoped]map[string]bool
	oneSided []string
	missing  map[string]bool
}

// Network returns the routers, named by their IDs, and the circuits between them.
func (d *Database) Network(options Options) (*topology.Network, error) {
	b := builder{
		Network: &topology.Network{}, index: map[string]int{}, toNeighbour: map[scoped]map[string][]port{},
		onNetwork: map[scoped][]port{}, attached: map[scoped]map[string]bool{}, missing: map[string]bool{},
	}
	lsas, err := d.chosen(options, b.Network)
	if err != nil {
		return nil, err
	}
	networks := b.gather(lsas)
	for _, l := range lsas {
		if l.kind == routerLSA {
			b.addPointToPoint(l)
		}
	}
	if err := b.addTransit(networks); err != nil {
		return nil, err
	}
	b.NoteEach(slices.SortedFunc(maps.Keys(b.missing), compareIDs), "neighbours whose router LSA is not in the dump are left out")
	b.NoteEach(b.oneSided, "links that only one end announces are left out, as OSPF leaves them out")
	b.limitWeights()
	return b.Network, nil
}

// gather adds the routers, and returns the transit networks in order.
func (b *builder) gather(lsas []*lsa) (networks []scoped) {
	var virtualLinks []string
	for _, l := range lsas {
		if l.kind == networkLSA {
			key := scoped{l.area, l.id}
			if b.attached[key] == nil {
				b.attached[key] = map[string]bool{}
			}
			for _, id := range l.attached {
				b.attached[key][id] = true
			}
			continue
		}
		if _, known := b.index[l.id]; !known {
			b.index[l.id] = len(b.Nodes)
			node := topology.Node{ID: l.id, Aliases: []string{l.id}}
			// A router that looks up names prints them as the advertising router.
			if addressNumber(l.origin) == 0 {
				node.Name = l.origin
			}
			b.Nodes = append(b.Nodes, node)
		}
		neighbours := map[string][]port{}
		b.toNeighbour[scoped{l.area, l.id}] = neighbours
		for _, link := range l.links {
			switch end, network := (port{b.index[l.id], link}), (scoped{l.area, link.id}); link.kind {
			case pointToPoint:
				neighbours[link.id] = append(neighbours[link.id], end)
			case transit:
				if b.onNetwork[network] == nil {
					networks = append(networks, network)
				}
				b.onNetwork[network] = append(b.onNetwork[network], end)
			case virtual:
				virtualLinks = append(virtualLinks, l.id+" to "+link.id)
			}
		}
	}
	b.NoteEach(virtualLinks, "virtual links are no circuits and are left out")
	return networks
}

func (b *builder) addCircuit(from, to port, pinned bool) {
	b.Circuits = append(b.Circuits, topology.Circuit{A: from.router, B: to.router, Weight: from.metric, ReverseWeight: to.metric, Pinned: pinned})
}

// addPointToPoint matches each port with the neighbour's whose address is nearest, and so in its subnet.
func (b *builder) addPointToPoint(l *lsa) {
	neighbours := b.toNeighbour[scoped{l.area, l.id}]
	for _, id := range slices.SortedFunc(maps.Keys(neighbours), compareIDs) {
		theirs, present := b.toNeighbour[scoped{l.area, id}]
		if !present {
			b.missing[id] = true
			continue
		}
		own, back := neighbours[id], theirs[l.id]
		for id != l.id && len(own) > 0 && len(back) > 0 {
			i, j := nearestPorts(own, back)
			b.addCircuit(own[i], back[j], false)
			own, back = slices.Delete(own, i, i+1), slices.Delete(back, j, j+1)
		}
		if len(own) > 0 {
			b.oneSided = append(b.oneSided, l.id+" to "+id)
		}
		// The neighbour is left with the ports that found no match.
		neighbours[id] = nil
		if _, listed := theirs[l.id]; listed {
			theirs[l.id] = back
		}
	}
}

// nearestPorts goes through the shorter list, so that a port without a partner takes no other's.
func nearestPorts(own, back []port) (i, j int) {
	if len(back) < len(own) {
		j, i = nearestPorts(back, own)
		return i, j
	}
	address := addressNumber(own[0].data)
	for k, p := range back {
		if addressNumber(p.data)^address < addressNumber(back[j].data)^address {
			j = k
		}
	}
	return 0, j
}

// addTransit joins every two routers on a network. A node for the network itself would need
// weights of 0 on its way out.
func (b *builder) addTransit(networks []scoped) error {
	var shared, unconfirmed []string
	for _, network := range networks {
		ports := b.confirmedPorts(network)
		if b.attached[network] == nil {
			unconfirmed = append(unconfirmed, network.id)
		}
		if len(ports) > 2 {
			shared = append(shared, fmt.Sprintf("%s (%d routers)", network.id, len(ports)))
		}
		if len(b.Circuits)+len(ports)*(len(ports)-1)/2 > maxCircuits {
			return fmt.Errorf("the transit networks come to more than %d links", maxCircuits)
		}
		for i, from := range ports {
			for _, to := range ports[i+1:] {
				b.addCircuit(from, to, len(ports) > 2)
			}
		}
	}
	b.NoteEach(unconfirmed, "transit networks whose network LSA is not in the dump join the routers that name them")
	b.NoteEach(shared, "a transit network of three routers or more becomes a link between every two. These share their routers' ports, "+
		"so their weights are pinned, and a port carries the sum of its links' loads")
	return nil
}

// confirmedPorts returns the ports of the routers that the network's LSA lists, if there is one.
func (b *builder) confirmedPorts(network scoped) []port {
	listed := b.attached[network]
	for id := range listed {
		if _, present := b.toNeighbour[scoped{network.area, id}]; !present {
			b.missing[id] = true
		}
	}
	ports := slices.DeleteFunc(b.onNetwork[network], func(p port) bool {
		id := b.Nodes[p.router].ID
		if listed != nil && !listed[id] {
			b.oneSided = append(b.oneSided, id+" to the network of "+network.id)
		}
		return listed != nil && !listed[id]
	})
	if len(ports) == 1 {
		b.oneSided = append(b.oneSided, b.Nodes[ports[0].router].ID+" to the network of "+network.id)
	}
	return ports
}

// limitWeights brings metrics into a plan's range. The highest ones take a link out of use on
// purpose, which tuning must not undo.
func (b *builder) limitWeights() {
	var drained, free []string
	for i, c := range b.Circuits {
		name := b.Nodes[c.A].ID + " - " + b.Nodes[c.B].ID
		if max(c.Weight, c.ReverseWeight) > model.MaxWeight {
			drained = append(drained, name)
			b.Circuits[i].Pinned = true
		}
		if min(c.Weight, c.ReverseWeight) == 0 {
			free = append(free, name)
		}
		b.Circuits[i].Weight = min(max(c.Weight, 1), model.MaxWeight)
		b.Circuits[i].ReverseWeight = min(max(c.ReverseWeight, 1), model.MaxWeight)
	}
	b.NoteEach(drained, "metrics above %[1]d, as on a drained link, are pinned at %[1]d", model.MaxWeight)
	b.NoteEach(free, "metrics of 0 become 1")
}

// InferCapacities gives each circuit that has no capacity the one for which a router would choose
// its cost. Of two costs the higher counts, which gives the smaller capacity.
func InferCapacities(n *topology.Network, reference float64) {
	var uneven, saturated, inferred int
	for i, c := range n.Circuits {
		cost := max(c.Weight, c.ReverseWeight)
		if cost == model.MaxWeight {
			cost = min(c.Weight, c.ReverseWeight)
		}
		if c.Capacity > 0 || cost == model.MaxWeight {
			continue
		}
		// Costs are whole numbers, so more digits would mean nothing.
		n.Circuits[i].Capacity, _ = strconv.ParseFloat(strconv.FormatFloat(reference/float64(cost), 'e', 2, 64), 64)
		inferred++
		if c.Weight != c.ReverseWeight {
			uneven++
		}
		if cost == 1 {
			saturated++
		}
	}
	if inferred > 0 {
		n.Notef("the capacities of %d links are the reference bandwidth of %s divided by their cost, which is wrong wherever a cost was set by hand",
			inferred, rate.Human(reference))
	}
	if uneven > 0 {
		n.Notef("where the two costs of a link differ, the higher gives its capacity (links: %d)", uneven)
	}
	if saturated > 0 {
		n.Notef("a link of cost 1 may be faster than the reference bandwidth (links: %d)", saturated)
	}
}
