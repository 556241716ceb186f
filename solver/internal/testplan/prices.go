package testplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// bundle is one way to build a link.
type bundle struct {
	model.Circuits
	cost, capacity float64
}

func joins(a, b, u, v int) bool { return a == u && b == v || a == v && b == u }

// listing returns the plan's entry for a pair, or a blank one.
func listing(p *model.Problem, u, v int) (l model.Link, found bool) {
	if i := slices.IndexFunc(p.Links, func(l model.Link) bool { return joins(l.A, l.B, u, v) }); i >= 0 {
		return p.Links[i], true
	}
	return l, false
}

func installedAt(p *model.Problem, u, v int) int {
	return slices.IndexFunc(p.Installed.Links, func(l model.InstalledLink) bool { return joins(l.A, l.B, u, v) })
}

// inService returns the link installed on a pair, or a blank one.
func inService(p *model.Problem, u, v int) (l model.InstalledLink, found bool) {
	if i := installedAt(p, u, v); i >= 0 {
		return p.Installed.Links[i], true
	}
	return l, false
}

func length(p *model.Problem, u, v int) (km float64) {
	if entry, _ := listing(p, u, v); entry.Km != nil {
		return *entry.Km
	}
	return distance(p.Locations[u], p.Locations[v]) * cmp.Or(p.RouteFactor, 1)
}

func delay(p *model.Problem, u, v int) (ms float64) {
	if entry, _ := listing(p, u, v); entry.DelayMs != nil {
		return *entry.DelayMs
	}
	return length(p, u, v) / 200
}

// distance uses Vincenty's formula on the sphere, unlike the code under test.
func distance(a, b model.Location) float64 {
	if !a.HasCoordinates || !b.HasCoordinates {
		return 0
	}
	sinA, cosA := math.Sincos(a.Latitude * math.Pi / 180)
	sinB, cosB := math.Sincos(b.Latitude * math.Pi / 180)
	sin, cos := math.Sincos((b.Longitude - a.Longitude) * math.Pi / 180)
	return 6371 * math.Atan2(math.Hypot(cosB*sin, cosA*sinB-sinA*cosB*cos), sinA*sinB+cosA*cosB*cos)
}

func generated(p *model.Problem, u, v int, above model.Level) bool {
	from, to := p.Locations[u], p.Locations[v]
	if p.ListedOnly || !from.HasCoordinates || !to.HasCoordinates {
		return false
	}
	rank := 0
	for w, rival := range p.Locations {
		if w != u && rival.HasCoordinates && rival.Levels.Has(above) && distance(from, rival) < distance(from, to)-1e-9 {
			rank++
		}
	}
	return rank < p.Nearest || above == model.Backbone && from.Levels.Has(model.Backbone)
}

// bundles lists every way to link u on a level to v on the level above, cheapest first.
func bundles(p *model.Problem, u, v int, level, above model.Level) []bundle {
	entry, listed := listing(p, u, v)
	have, installed := inService(p, u, v)
	if entry.Forbidden || !listed && !installed && !generated(p, u, v, above) {
		return nil
	}
	once := entry.SetupCost
	if installed {
		once = have.ChangeCost
	}
	var all []bundle
	for i, t := range p.LinkTypes {
		each, owned := quote(t, i, length(p, u, v), entry.Offers), 0
		if have.Type == i {
			owned = have.Count
		}
		for count := 1; t.Levels.Has(level) && count <= max(t.MaxParallel, owned); count++ {
			b := bundle{Circuits: model.Circuits{Type: i, Count: count}, capacity: t.Capacity * float64(count)}
			switch {
			case count == owned:
				b.cost = have.KeepCost
			case p.Objective == model.MinUtilization:
				continue
			case count < owned:
				b.cost = once + have.KeepCost*float64(count)/float64(owned)
			case owned > 0:
				b.cost = once + have.KeepCost + each*float64(count-owned)
			default:
				b.cost = once + each*float64(count)
			}
			if !math.IsInf(b.cost, 1) {
				all = append(all, b)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b bundle) int { return cmp.Compare(a.cost, b.cost) })
	return all
}

// quote is the price of one new circuit, or +Inf.
func quote(t model.LinkType, index int, km float64, offers []model.Offer) float64 {
	at := slices.IndexFunc(offers, func(o model.Offer) bool { return o.Type == index })
	switch {
	case km > t.MaxKm, offers != nil && at < 0:
		return math.Inf(1)
	case at >= 0 && offers[at].Cost != nil:
		return *offers[at].Cost
	case len(t.Bands) > 0 && km > t.Bands[len(t.Bands)-1].UpToKm:
		return math.Inf(1)
	}
	price, left, from := t.FixedCost, km, 0.0
	for _, band := range t.Bands {
		stretch := min(left, band.UpToKm-from)
		price, left, from = price+stretch*band.PerKm, left-stretch, band.UpToKm
	}
	return price
}

// routerPrice is the cost of a model at a location, or +Inf.
func routerPrice(p *model.Problem, u, router int, level model.Level) float64 {
	if !p.Routers[router].Levels.Has(level) {
		return math.Inf(1)
	}
	price := p.Routers[router].Cost
	if fits := p.Locations[u].Routers; fits != nil && !slices.Contains(fits, router) || p.Objective == model.MinUtilization {
		price = math.Inf(1)
	}
	for _, have := range p.Installed.Routers {
		if have.Location == u && have.Router == router {
			return have.KeepCost
		} else if have.Location == u {
			return price + have.ChangeCost
		}
	}
	return price + p.Locations[u].SiteCost
}
