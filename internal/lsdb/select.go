package lsdb

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/topology"
)

// Options choose among the LSAs of the dumps. Each may be empty.
type Options struct {
	Area, Process, VRF string
}

const defaultVRF = "default"

// chosen returns the LSAs in force: the newest of each, of one VRF, in the order of their areas and IDs.
func (d *Database) chosen(options Options, n *topology.Network) ([]*lsa, error) {
	lsas := slices.Clone(d.lsas)
	vrf := func(l *lsa) string { return cmp.Or(l.vrf, defaultVRF) }
	if vrfs := distinct(lsas, vrf); options.VRF == "" && len(vrfs) > 1 {
		options.VRF = defaultVRF
		n.NoteEach(slices.DeleteFunc(vrfs, func(name string) bool { return name == defaultVRF }), "only the default VRF is read; --vrf chooses another")
	}
	process := func(l *lsa) string { return l.process }
	area := func(l *lsa) string { return l.area }
	for _, filter := range []struct {
		flag, wanted string
		of           func(*lsa) string
	}{{"vrf", options.VRF, vrf}, {"process", options.Process, process}, {"area", areaName(options.Area), area}} {
		present := distinct(lsas, filter.of)
		if filter.wanted != "" && !slices.Contains(present, filter.wanted) {
			return nil, fmt.Errorf("no LSA belongs to the %s %s; set --%[1]s to one of: %[3]s", filter.flag, filter.wanted, cmp.Or(inventory.Some(present), "none"))
		}
		lsas = slices.DeleteFunc(lsas, func(l *lsa) bool { return filter.wanted != "" && filter.of(l) != filter.wanted })
	}
	if processes := distinct(lsas, process); len(processes) > 1 {
		n.NoteEach(processes, "several OSPF processes are taken for one network; --process chooses one")
	}
	lsas = newest(lsas, n)
	if !slices.ContainsFunc(lsas, func(l *lsa) bool { return l.kind == routerLSA }) {
		return nil, errors.New("there is no router LSA; add the output of `show ip ospf database router`")
	}
	if areas := distinct(lsas, area); len(areas) > 1 {
		n.NoteEach(areas, "%d areas are joined into one, in which every path is the shortest. OSPF prefers a path within an area "+
			"and goes between areas through the backbone area, so real loads may differ; --area chooses one", len(areas))
	}
	return lsas, nil
}

// distinct returns the values that are not empty, in order.
func distinct(lsas []*lsa, of func(*lsa) string) []string {
	values := map[string]bool{}
	for _, l := range lsas {
		values[of(l)] = true
	}
	delete(values, "")
	return slices.Sorted(maps.Keys(values))
}

func (l *lsa) withdrawn() bool {
	const doNotAge = 0x8000
	return l.age&^doNotAge >= maxAge
}

func newest(lsas []*lsa, n *topology.Network) []*lsa {
	identity := func(a, b *lsa) int {
		return cmp.Or(cmp.Compare(a.area, b.area), cmp.Compare(a.kind, b.kind), compareIDs(a.id, b.id), compareIDs(a.origin, b.origin))
	}
	slices.SortStableFunc(lsas, func(a, b *lsa) int {
		return cmp.Or(identity(a, b), cmp.Compare(b.sequence, a.sequence), len(b.links)-len(a.links), cmp.Compare(b.age, a.age))
	})
	var withdrawn, partial []string
	lsas = slices.DeleteFunc(slices.CompactFunc(lsas, func(a, b *lsa) bool { return identity(a, b) == 0 }), func(l *lsa) bool {
		switch {
		case l.withdrawn():
			withdrawn = append(withdrawn, l.id)
		case l.linkCount >= 0 && l.linkCount != len(l.links):
			partial = append(partial, fmt.Sprintf("%s (%d of %d)", l.id, len(l.links), l.linkCount))
		}
		return l.withdrawn()
	})
	n.NoteEach(withdrawn, "LSAs at their maximum age are left out")
	n.NoteEach(partial, "the dump is incomplete, since these LSAs do not show as many links as they count")
	return lsas
}

func compareIDs(a, b string) int {
	return cmp.Or(cmp.Compare(addressNumber(a), addressNumber(b)), cmp.Compare(a, b))
}
