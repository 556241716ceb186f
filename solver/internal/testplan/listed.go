package testplan

import (
	"fmt"

	"github.com/netplanner/netplanner/solver/model"
)

// eachPair visits every unordered pair of locations once, in either direction.
func (d *dice) eachPair(visit func(a, b int)) {
	for b := range d.p.Locations {
		for a := range b {
			if d.chance(0.5) {
				visit(a, b)
			} else {
				visit(b, a)
			}
		}
	}
}

func (d *dice) links() {
	share, pinned := oneOf(d, 0, 0.2, 0.5), oneOf(d, 0, 0, 0, 0.3, 0.9)
	if d.p.ListedOnly {
		share = 0.8
	}
	d.eachPair(func(a, b int) {
		located := d.p.Locations[a].HasCoordinates && d.p.Locations[b].HasCoordinates
		inBackbone := max(a, b) < d.hubs
		l := model.Link{A: a, B: b}
		switch {
		case inBackbone && d.hubs == 5 && d.chance(0.2): // sparser, for the brute force's sake
			l.Forbidden = true
		case inBackbone && d.chance(pinned):
			l.PinnedWeight = oneOf(d, 1, 1, 2, 3, 4, 10, 100)
		case d.chance(share) || !located && d.chance(0.8):
			d.terms(&l)
		default:
			return
		}
		d.p.Links = append(d.p.Links, l)
	})
}

func (d *dice) terms(l *model.Link) {
	l.Forbidden = d.chance(0.1)
	l.Required = !l.Forbidden && min(l.A, l.B) < d.hubs && d.chance(0.08)
	if d.chance(0.3) {
		l.Km = new(d.between(0, 500))
	}
	if d.chance(0.3) {
		l.SetupCost = d.price(0, 40)
	}
	if !d.chance(0.3) {
		return
	}
	l.Offers = []model.Offer{}
	for t := range d.p.LinkTypes {
		if d.chance(0.7) {
			l.Offers = append(l.Offers, model.Offer{Type: t, Cost: oneOf(d, nil, new(d.price(0, 120)))})
		}
	}
}

func (d *dice) installed() {
	have := &d.p.Installed
	for u := range d.p.Locations {
		if u < d.hubs && d.chance(0.5) || d.chance(0.1) {
			have.Routers = append(have.Routers, model.InstalledRouter{
				Location: u, Router: d.IntN(len(d.p.Routers)),
				KeepCost: d.price(0, 30), ChangeCost: d.price(0, 20), RemoveCost: d.price(0, 40),
			})
		}
	}
	weighted := 0
	d.eachPair(func(a, b int) {
		share := 0.3
		if d.features.Has(WeightChangeLimit) && max(a, b) < d.hubs {
			share = 0.8
		}
		if !d.chance(share) {
			return
		}
		l := model.InstalledLink{
			A: a, B: b, Circuits: model.Circuits{Type: d.IntN(len(d.p.LinkTypes)), Count: oneOf(d, 1, 1, 2, 4)},
			KeepCost: d.price(0, 50), ChangeCost: d.price(0, 20), RemoveCost: d.price(0, 30),
		}
		if max(a, b) < d.hubs && weighted < 4 && d.chance(0.8) {
			l.Weight, l.WeightChangeCost = oneOf(d, 1, 1, 2, 3, 10), d.price(0, 15)
			weighted++
		}
		have.Links = append(have.Links, l)
	})
}

func (d *dice) risksAndPins() {
	for i := range oneOf(d, 0, 0, 1, 2) {
		risk := model.SharedRisk{Name: fmt.Sprintf("duct%d", i)}
		d.eachPair(func(a, b int) {
			if len(risk.Links) < 2 && max(a, b) <= d.hubs && d.chance(0.25) {
				risk.Links = append(risk.Links, [2]int{a, b})
			}
		})
		d.p.SharedRisks = append(d.p.SharedRisks, risk)
	}
	if last := len(d.p.Locations) - 1; d.chance(0.15) && last >= 3 {
		d.p.PinnedParents = []model.PinnedParent{{Location: last, Parent: d.IntN(min(last, d.hubs+1))}}
	}
}
