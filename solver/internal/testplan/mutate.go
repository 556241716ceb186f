package testplan

import (
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Mutate makes one random change to a design. The indices stay in range; any rule may break.
func Mutate(p *model.Problem, d *model.Design, random *rand.Rand) {
	if p.Objective == model.MinUtilization && random.IntN(4) > 0 && len(d.Links) > 0 {
		reweigh(p, &d.Links[random.IntN(len(d.Links))], random)
		return
	}
	u, v := random.IntN(len(d.Sites)), random.IntN(len(d.Sites))
	circuits := model.Circuits{Type: random.IntN(len(p.LinkTypes)), Count: 1 + random.IntN(3)}
	site, i := &d.Sites[u], random.IntN(len(d.Links)+1)
	switch move := random.IntN(9); {
	case move == 0 && site.Level != model.Backbone:
		site.Parent, site.Uplink = v, circuits
	case move == 1 && site.Level != model.Access:
		site.Router = random.IntN(len(p.Routers))
	case move == 2:
		*site = model.Site{Level: model.Access, Router: model.None, Parent: v, Uplink: circuits}
		if p.UplinkCount(u, model.Access) == 2 {
			site.Backup = model.Backup{Parent: random.IntN(len(d.Sites)), Circuits: circuits}
		}
		d.Links = slices.DeleteFunc(d.Links, func(l model.BackboneLink) bool { return l.A == u || l.B == u })
	case move == 3 && site.HasBackup():
		site.Backup = model.Backup{Parent: v, Circuits: circuits}
	case move == 4 && site.HasBackup():
		site.Parent, site.Uplink, site.Backup = site.Backup.Parent, site.Backup.Circuits, model.Backup{Parent: site.Parent, Circuits: site.Uplink}
	case i == len(d.Links):
		d.Links = append(d.Links, model.BackboneLink{A: u, B: v, Circuits: circuits, Weight: 1 + random.IntN(12)})
	case move == 5:
		d.Links = slices.Delete(d.Links, i, i+1)
	case move == 6:
		d.Links[i].Circuits = circuits
	default:
		reweigh(p, &d.Links[i], random)
	}
}

// reweigh favours small weights, which tie.
func reweigh(p *model.Problem, l *model.BackboneLink, random *rand.Rand) {
	weight := 1 + random.IntN(1+random.IntN(12))
	if p.Weights == model.PerDirection && random.IntN(2) == 0 {
		l.ReverseWeight = weight
	} else {
		l.Weight = weight
	}
}
