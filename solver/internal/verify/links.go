package verify

import (
	"cmp"
	"fmt"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// terms is what the plan says about one pair of locations. Either part may be nil.
type terms struct {
	listed    *model.Link
	installed *model.InstalledLink
	built     bool
}

// ledger prices the links of a design.
type ledger struct {
	*audit
	atlas *atlas
	terms map[pair]terms
}

// builtLink is a link on any level, with its parts in the design and in the result.
type builtLink struct {
	lower, upper int
	circuits     *model.Circuits
	use          *model.LinkUse
}

// builtLinks yields the uplinks and backups, and then the backbone links.
func (a *audit) builtLinks(yield func(builtLink) bool) {
	for u := range a.d.Sites {
		site := &a.d.Sites[u]
		if site.Level != model.Backbone && !yield(builtLink{u, site.Parent, &site.Uplink, &a.result.Uplinks[u]}) {
			return
		}
		if site.HasBackup() && !yield(builtLink{u, site.Backup.Parent, &site.Backup.Circuits, &a.result.Backups[u]}) {
			return
		}
	}
	for i := range a.d.Links {
		if link := &a.d.Links[i]; !yield(builtLink{link.A, link.B, &link.Circuits, &a.result.Links[i]}) {
			return
		}
	}
}

func (a *audit) priceLinks() {
	l := newLedger(a)
	cost := &a.result.Cost
	byLevel := [...]*float64{model.Access: &cost.AccessLinks, model.Aggregation: &cost.AggregationLinks, model.Backbone: &cost.BackboneLinks}
	for link := range a.builtLinks {
		if a.ctx.Err() != nil {
			return
		}
		*link.use = l.book(link.lower, link.upper, *link.circuits)
		*byLevel[a.d.Sites[link.lower].Level] += link.use.Cost
	}
	for _, link := range a.d.Links {
		l.checkWeights(link)
	}
	l.checkWeightChanges()
	for _, link := range a.p.Links {
		if link.Required && !l.terms[pairOf(link.A, link.B)].built {
			a.fault(model.NotAllowed, "the required %s is missing", a.linkName(link.A, link.B))
		}
	}
	for _, link := range a.p.Installed.Links {
		if !l.terms[pairOf(link.A, link.B)].built {
			cost.Removals += link.RemoveCost
		}
	}
}

func newLedger(a *audit) *ledger {
	l := &ledger{a, newAtlas(a.p), make(map[pair]terms, len(a.p.Links))}
	for i, link := range a.p.Links {
		l.terms[pairOf(link.A, link.B)] = terms{listed: &a.p.Links[i]}
	}
	for i, link := range a.p.Installed.Links {
		key := pairOf(link.A, link.B)
		l.terms[key] = terms{listed: l.terms[key].listed, installed: &a.p.Installed.Links[i]}
	}
	return l
}

// book checks that a link may be built and returns its length, delay, cost and capacity.
func (l *ledger) book(lower, upper int, circuits model.Circuits) model.LinkUse {
	t, named := l.terms[pairOf(lower, upper)]
	if named {
		l.terms[pairOf(lower, upper)] = terms{t.listed, t.installed, true}
	} else if !l.atlas.generates(lower, upper, l.d.Sites[upper].Level) {
		l.fault(model.NotAllowed, "%s is not a candidate link", l.linkName(lower, upper))
	}
	if t.listed != nil && t.listed.Forbidden {
		l.fault(model.NotAllowed, "%s is forbidden", l.linkName(lower, upper))
	}
	linkType := &l.p.LinkTypes[circuits.Type]
	if level := l.d.Sites[lower].Level; !linkType.Levels.Has(level) {
		l.fault(model.NotAllowed, "%s: the type %s does not serve the %s level", l.linkName(lower, upper), words.Name(linkType.Name), level)
	}
	use := model.LinkUse{Km: l.atlas.km(lower, upper) * cmp.Or(l.p.RouteFactor, 1), Capacity: linkType.Capacity * float64(circuits.Count)}
	if t.listed != nil && t.listed.Km != nil {
		use.Km = *t.listed.Km
	}
	use.DelayMs = use.Km * model.DelayMsPerKm
	if t.listed != nil && t.listed.DelayMs != nil {
		use.DelayMs = *t.listed.DelayMs
	}
	var refusal string
	use.Cost, refusal = l.quote(t, circuits, use.Km)
	if refusal != "" {
		l.fault(model.NotAllowed, "%s%s", l.linkName(lower, upper), refusal)
	}
	return use
}

// quote prices a bundle. Owned circuits are never bought again. If the bundle is not on offer, the
// refusal says why, in words that follow the link's name.
func (l *ledger) quote(t terms, circuits model.Circuits, km float64) (cost float64, refusal string) {
	owned := 0
	switch have := t.installed; {
	case have != nil && have.Circuits == circuits:
		return have.KeepCost, ""
	case have != nil && have.Type == circuits.Type:
		owned = min(have.Count, circuits.Count)
		cost = have.ChangeCost + have.KeepCost*(float64(owned)/float64(have.Count))
	case have != nil:
		cost = have.ChangeCost
	case t.listed != nil:
		cost = t.listed.SetupCost
	}
	if owned == circuits.Count {
		return cost, ""
	}
	each, refusal := l.buy(circuits, km, t.listed)
	return cost + each*float64(circuits.Count-owned), refusal
}

// buy prices one new circuit of a bundle. One that is not on offer is priced by the tariff.
func (l *ledger) buy(circuits model.Circuits, km float64, listed *model.Link) (each float64, refusal string) {
	linkType := &l.p.LinkTypes[circuits.Type]
	each, reach := tariff(linkType, km)
	offer, offered := offerOf(listed, circuits.Type)
	if offer != nil {
		each, reach = *offer, linkType.MaxKm
	}
	switch {
	case !offered:
		refusal = fmt.Sprintf(": the type %s is not among its options", words.Name(linkType.Name))
	case km > reach:
		refusal = fmt.Sprintf(" is %.1f km long, and the type %s is offered up to %g km", km, words.Name(linkType.Name), reach)
	case circuits.Count > linkType.MaxParallel:
		refusal = fmt.Sprintf(" bundles %d circuits of %s, maxParallel is %d", circuits.Count, words.Name(linkType.Name), linkType.MaxParallel)
	}
	return each, refusal
}

// tariff returns the price of one circuit and the longest distance at which it holds.
func tariff(t *model.LinkType, km float64) (price, reach float64) {
	price, reach = t.FixedCost, t.MaxKm
	priced := 0.0
	for _, band := range t.Bands {
		if end := min(km, band.UpToKm); end > priced {
			price, priced = price+band.PerKm*(end-priced), end
		}
	}
	if n := len(t.Bands); n > 0 {
		reach = min(reach, t.Bands[n-1].UpToKm)
	}
	return price, reach
}

// offerOf returns a type's own price on a link, if it has one, and whether the link takes the type.
func offerOf(listed *model.Link, linkType int) (price *float64, offered bool) {
	if listed == nil || listed.Offers == nil {
		return nil, true
	}
	for _, offer := range listed.Offers {
		if offer.Type == linkType {
			return offer.Cost, true
		}
	}
	return nil, false
}
