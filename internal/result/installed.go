package result

import (
	"cmp"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// installedLink is an installed link with the part that it plays today. A is an uplink's lower end.
type installedLink struct {
	model.InstalledLink
	kind Kind
}

// installedLinks needs no whole network: a plan may state only a part of what is installed.
func installedLinks(p *solver.Problem) []installedLink {
	levels := make(map[int]model.Level, len(p.Installed.Routers))
	for _, r := range p.Installed.Routers {
		serves := p.Routers[r.Router].Levels
		switch allowed := cmp.Or(serves&p.Locations[r.Location].Levels, serves); {
		case r.Level != model.Access:
			levels[r.Location] = r.Level
		case allowed.Has(model.Backbone):
			levels[r.Location] = model.Backbone
		default:
			levels[r.Location] = model.Aggregation
		}
	}
	var links []installedLink
	attached := map[int]bool{}
	for _, l := range p.Installed.Links {
		link := installedLink{l, Uplink}
		switch {
		case l.Weight > 0 || levels[l.A] == model.Backbone && levels[l.B] == model.Backbone:
			link.kind = BackboneLink
		case levels[l.A] != levels[l.B]:
			if levels[l.A] > levels[l.B] {
				link.A, link.B = l.B, l.A
			}
			if attached[link.A] {
				link.kind = BackupUplink
			}
			attached[link.A] = true
		}
		links = append(links, link)
	}
	return links
}
