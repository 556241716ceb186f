package testplan

import "github.com/netplanner/netplanner/solver/model"

// Rescale multiplies all costs and all rates of a problem, as other units would. The optimum
// changes by the first factor alone, and exactly so if both are powers of two.
func Rescale(p *model.Problem, costs, rates float64) {
	for u := range p.Locations {
		scale(costs, &p.Locations[u].SiteCost)
	}
	for _, t := range p.Matrices() {
		for u := range t.Send {
			scale(rates, &t.Send[u])
		}
		for i := range t.Pairs {
			scale(rates, &t.Pairs[i].Rate)
		}
		for i := range t.Exits {
			scale(rates, &t.Exits[i].Out, &t.Exits[i].In)
		}
	}
	for i := range p.Routers {
		scale(costs, &p.Routers[i].Cost)
		scale(rates, &p.Routers[i].Capacity)
	}
	for i, t := range p.LinkTypes {
		scale(costs, &p.LinkTypes[i].FixedCost)
		scale(rates, &p.LinkTypes[i].Capacity)
		for k := range t.Bands {
			scale(costs, &t.Bands[k].PerKm)
		}
	}
	for i, l := range p.Links {
		scale(costs, &p.Links[i].SetupCost)
		for _, offer := range l.Offers {
			scale(costs, offer.Cost)
		}
	}
	for i := range p.Installed.Routers {
		r := &p.Installed.Routers[i]
		scale(costs, &r.KeepCost, &r.ChangeCost, &r.RemoveCost)
	}
	for i := range p.Installed.Links {
		l := &p.Installed.Links[i]
		scale(costs, &l.KeepCost, &l.ChangeCost, &l.RemoveCost, &l.WeightChangeCost)
	}
}

func scale(factor float64, values ...*float64) {
	for _, v := range values {
		if v != nil {
			*v *= factor
		}
	}
}
