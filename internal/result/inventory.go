package result

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/solver"
)

// item is a router or a link.
type item struct {
	kind           Kind
	location, peer string
	hardware       string
	// size tells an upgrade from a downgrade. It is 0 if unknown, as are weights and level.
	size    float64
	weights weights
	level   string
	cost    float64
}

// weights are a link's from its first end and from its second. A reverse of 0 is the same.
type weights struct{ forward, reverse int }

func (w weights) String() string {
	if w.reverse == 0 || w.reverse == w.forward {
		return strconv.Itoa(w.forward)
	}
	return fmt.Sprintf("%d/%d", w.forward, w.reverse)
}

// weightsFrom returns a link's weights as seen from one of its ends.
func (it item) weightsFrom(end string) weights {
	w := weights{it.weights.forward, cmp.Or(it.weights.reverse, it.weights.forward)}
	if end != it.location {
		return weights{w.reverse, w.forward}
	}
	return w
}

// inventory holds routers by their location, and links by their ends in either order.
type inventory map[[2]string]item

func keyOf(location, peer string) [2]string {
	return [2]string{min(location, peer), max(location, peer)}
}

func (it item) key() [2]string { return keyOf(it.location, it.peer) }

func (v inventory) add(it item) { v[it.key()] = it }

func linkItem(kind Kind, from, to string, c Circuits, w weights, cost float64) item {
	capacity, _ := rate.Parse(string(c.Capacity))
	return item{kind: kind, location: from, peer: to, hardware: c.Hardware(), size: capacity, weights: w, cost: cost}
}

// reweighted reports whether a link has known weights both before and after, and they differ.
func reweighted(old, it item) bool {
	was, is := old.weightsFrom(it.location), it.weightsFrom(it.location)
	return was != is && was.forward != 0 && is.forward != 0
}

// Hardware names the type, and the count if it is not 1.
func (c Circuits) Hardware() string {
	if c.Count == 1 {
		return c.Type
	}
	return fmt.Sprintf("%d x %s", c.Count, c.Type)
}

func inventoryOf(r *Result) inventory {
	v := inventory{}
	for _, n := range r.Backbone.Nodes {
		v.add(item{kind: Router, location: n.Name, hardware: n.Router, level: "Backbone", cost: n.RouterCost})
	}
	for _, s := range r.Aggregation {
		v.add(item{kind: Router, location: s.Name, hardware: s.Router, level: "Aggregation", cost: s.RouterCost})
	}
	for _, l := range r.Backbone.Links {
		v.add(linkItem(BackboneLink, l.From, l.To, l.Circuits, weights{l.OSPFWeight, l.ReverseOSPFWeight}, l.Cost))
	}
	for _, s := range slices.Concat(r.Aggregation, r.Access) {
		v.add(linkItem(Uplink, s.Name, s.Parent, s.Circuits, weights{}, s.Cost))
		if s.Backup != nil {
			v.add(linkItem(BackupUplink, s.Name, s.Backup.Parent, s.Backup.Circuits, weights{}, s.Backup.Cost))
		}
	}
	return v
}

// changesFromInstalled lists a moved uplink as one to add and one to retire, as they are paid for.
func changesFromInstalled(p *solver.Problem, r *Result) []Change {
	fees, planned := feesOf(p), inventoryOf(r)
	sizeRouters(p, fees.installed, planned)
	return fees.price(compare(fees.installed, planned), fees.installed, planned)
}

// sizeRouters adds the capacities that results do not state.
func sizeRouters(p *solver.Problem, inventories ...inventory) {
	capacities := map[string]float64{}
	for _, router := range p.Routers {
		capacities[router.Name] = router.Capacity
	}
	for _, v := range inventories {
		for _, it := range v {
			if it.kind == Router {
				it.size = capacities[it.hardware]
				v.add(it)
			}
		}
	}
}

var roles = map[Kind]string{Uplink: "primary", BackupUplink: "backup"}

func compare(before, after inventory) []Change {
	changes := []Change{}
	for key, old := range before {
		if _, stays := after[key]; !stays {
			changes = append(changes, old.change(Retire, old.hardware, ""))
		}
	}
	for key, it := range after {
		old, existed := before[key]
		switch {
		case !existed:
			changes = append(changes, it.change(Add, "", it.hardware))
		case old.hardware != it.hardware:
			changes = append(changes, it.change(swap(old.size, it.size), old.hardware, it.hardware))
		case old.level != it.level && old.level != "":
			changes = append(changes, it.change(Move, old.level, it.level))
		}
		if reweighted(old, it) {
			changes = append(changes, it.change(Reweight, old.weightsFrom(it.location).String(), it.weightsFrom(it.location).String()))
		}
		if old.kind != it.kind && old.location == it.location && roles[old.kind] != "" && roles[it.kind] != "" {
			it.kind = Uplink
			changes = append(changes, it.change(Reassign, roles[old.kind], roles[after[key].kind]))
		}
	}
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(slices.Index(kinds, a.Kind)-slices.Index(kinds, b.Kind),
			cmp.Compare(a.Location, b.Location), cmp.Compare(a.Peer, b.Peer), cmp.Compare(a.Action, b.Action))
	})
	return changes
}

func (it item) change(action Action, before, after string) Change {
	return Change{Action: action, Kind: it.kind, Location: it.location, Peer: it.peer, Before: before, After: after}
}

func swap(before, after float64) Action {
	switch {
	case before == 0 || after == 0 || before == after:
		return Replace
	case before < after:
		return Upgrade
	}
	return Downgrade
}

// withMoves joins a location's retired and added uplink of the same role.
func withMoves(changes []Change) []Change {
	type role struct {
		kind     Kind
		location string
	}
	joined, first := changes[:0], map[role]int{}
	for _, c := range changes {
		replaces := roles[c.Kind] != "" && (c.Action == Add || c.Action == Retire)
		at, paired := first[role{c.Kind, c.Location}]
		if !replaces || !paired {
			if replaces {
				first[role{c.Kind, c.Location}] = len(joined)
			}
			joined = append(joined, c)
			continue
		}
		retired, added := joined[at], c
		if retired.Action == Add {
			retired, added = added, retired
		}
		joined[at] = Change{
			Action: Move, Kind: c.Kind, Location: c.Location, Peer: added.Peer,
			Before: fmt.Sprintf("%s (%s)", retired.Peer, retired.Before), After: fmt.Sprintf("%s (%s)", added.Peer, added.After),
		}
		if retired.Cost != nil && added.Cost != nil {
			joined[at].Cost = new(*retired.Cost + *added.Cost)
		}
	}
	return joined
}
