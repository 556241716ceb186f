package export

import (
	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/solver/model"
)

// Installed returns the design as the installed network of the next plan. What stays keeps its
// costs. What is new gets keepShare of its price as its keepCost: 0 if it is bought, 1 if it is rented.
func (n Network) Installed(keepShare float64) v1alpha1.InstalledNetwork {
	var installed v1alpha1.InstalledNetwork
	before := map[int]model.InstalledRouter{}
	for _, r := range n.Problem.Installed.Routers {
		before[r.Location] = r
	}
	for u, site := range n.Design.Sites {
		if site.Level == model.Access {
			continue
		}
		old, had := before[u]
		r := v1alpha1.InstalledRouter{
			Location: n.Name(u), Router: n.Problem.Routers[site.Router].Name, Level: v1alpha1.Level(site.Level.String()),
			KeepCost: round(keepShare*n.Problem.Routers[site.Router].Cost, 2), ChangeCost: old.ChangeCost, RemoveCost: old.RemoveCost,
		}
		if had && old.Router == site.Router {
			r.KeepCost = old.KeepCost
		}
		installed.Routers = append(installed.Routers, r)
	}
	prices := n.newPricer()
	for _, l := range n.Links() {
		price := prices.of(l)
		link := v1alpha1.InstalledLink{
			From: n.Name(l.A), To: n.Name(l.B), Type: n.Problem.LinkTypes[l.Type].Name, OSPFWeight: int32(l.Weight),
			KeepCost:   round(price.keeping+keepShare*price.circuits, 2),
			ChangeCost: price.old.ChangeCost, RemoveCost: price.old.RemoveCost, WeightChangeCost: price.old.WeightChangeCost,
		}
		if l.Count > 1 {
			link.Count = int32(l.Count)
		}
		if forward, reverse := l.Weights(); reverse != forward {
			link.ReverseOSPFWeight = int32(reverse)
		}
		installed.Links = append(installed.Links, link)
	}
	return installed
}

// linkPrice splits the cost of a link.
type linkPrice struct {
	// old is zero if no link is installed here.
	old model.InstalledLink
	// kept counts the installed circuits that stay, and keeping is their cost.
	kept    int
	keeping float64
	// circuits is the price of the added ones. The rest of the cost is paid once, for the work.
	circuits float64
}

type pricer struct {
	installed map[[2]int]model.InstalledLink
	setup     map[[2]int]float64
}

func pair(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

func (n Network) newPricer() pricer {
	p := pricer{installed: map[[2]int]model.InstalledLink{}, setup: map[[2]int]float64{}}
	for _, l := range n.Problem.Installed.Links {
		p.installed[pair(l.A, l.B)] = l
	}
	for _, l := range n.Problem.Links {
		p.setup[pair(l.A, l.B)] = l.SetupCost
	}
	return p
}

func (p pricer) of(l Link) linkPrice {
	old, had := p.installed[pair(l.A, l.B)]
	price, work := linkPrice{old: old}, old.ChangeCost
	if !had {
		work = p.setup[pair(l.A, l.B)]
	}
	if had && old.Type == l.Type {
		price.kept = min(old.Count, l.Count)
		price.keeping = old.KeepCost * float64(price.kept) / float64(old.Count)
	}
	if l.Count > price.kept {
		price.circuits = max(0, l.Cost-price.keeping-work)
	}
	return price
}
