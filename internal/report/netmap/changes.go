package netmap

import (
	"strings"

	"github.com/netplanner/netplanner/solver/model"
)

// AddedColour is the halo of a new link.
func (*Map) AddedColour() string { return "#6ee7a0" }

// ChangedColour is the halo of a link with other circuits or another weight.
func (*Map) ChangedColour() string { return "#dcb6ff" }

// AllLinks lists a design's backbone links, and then its uplinks and backups, which have no weights.
func AllLinks(d *model.Design) []model.BackboneLink {
	links := append([]model.BackboneLink{}, d.Links...)
	for u, site := range d.Sites {
		if site.Parent != model.None {
			links = append(links, model.BackboneLink{A: u, B: site.Parent, Circuits: site.Uplink})
		}
		if site.HasBackup() {
			links = append(links, model.BackboneLink{A: u, B: site.Backup.Parent, Circuits: site.Backup.Circuits})
		}
	}
	return links
}

// Compare marks the links that are new, changed or gone since an earlier network. A weight of 0 is unknown.
func (m *Map) Compare(earlier []model.BackboneLink) {
	m.Compared = true
	unmatched := map[[2]int]model.BackboneLink{}
	for _, l := range earlier {
		unmatched[endsOf(l)] = l
	}
	uplinks := map[string]*strings.Builder{m.AddedColour(): {}, m.ChangedColour(): {}}
	for i, l := range AllLinks(m.design) {
		halo := ""
		if old, existed := unmatched[endsOf(l)]; !existed {
			halo = m.AddedColour()
		} else if old.Circuits != l.Circuits || old.Weight != 0 && l.Weight != 0 && orderedWeights(old) != orderedWeights(l) {
			halo = m.ChangedColour()
		}
		delete(unmatched, endsOf(l))
		if i < len(m.Links) {
			m.Links[i].Halo = halo
		} else if halo != "" {
			uplinks[halo].WriteString(polyline(m.Positions[l.A], m.Positions[l.B]))
		}
	}
	for _, colour := range []string{m.AddedColour(), m.ChangedColour()} {
		if path := uplinks[colour].String(); path != "" {
			m.UplinkHalos = append(m.UplinkHalos, Stroke{path, colour, m.DotSize(), 0.7})
		}
	}
	var retired strings.Builder
	for _, l := range earlier {
		if _, gone := unmatched[endsOf(l)]; gone {
			retired.WriteString(polyline(m.Positions[l.A], m.Positions[l.B]))
		}
	}
	m.Retired = retired.String()
}

func endsOf(l model.BackboneLink) [2]int { return [2]int{min(l.A, l.B), max(l.A, l.B)} }

// orderedWeights gives first the weight from the end with the lower index.
func orderedWeights(l model.BackboneLink) [2]int {
	forward, reverse := l.Weights()
	if l.A > l.B {
		return [2]int{reverse, forward}
	}
	return [2]int{forward, reverse}
}
