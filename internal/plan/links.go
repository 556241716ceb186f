package plan

import (
	"slices"

	"k8s.io/apimachinery/pkg/util/validation/field"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/solver/model"
)

// ends looks up two different locations.
func (b *builder) ends(path *field.Path, from, to string) (int, int) {
	if from == to {
		b.addf(path, "from and to are both %q", from)
	}
	return b.locations.find(path.Child("from"), from), b.locations.find(path.Child("to"), to)
}

// listedPairs remembers where each undirected pair of a list first stood.
type listedPairs map[[2]int]*field.Path

// endsOnce looks up the ends of a link that its list may hold only once.
func (b *builder) endsOnce(seen listedPairs, path *field.Path, from, to string) (int, int) {
	u, v := b.ends(path, from, to)
	pair := [2]int{min(u, v), max(u, v)}
	if earlier, twice := seen[pair]; twice && pair[0] != model.None {
		b.addf(path, "%q and %q are already joined by %s; links are undirected", from, to, earlier)
	} else {
		seen[pair] = path
	}
	return u, v
}

func (b *builder) addLinks() {
	seen := listedPairs{}
	for i, l := range b.spec.Links {
		path := specPath.Child("links").Index(i)
		link := model.Link{
			Km: l.Km, DelayMs: l.DelayMs, Offers: b.offers(path.Child("options"), l.Options), SetupCost: l.SetupCost,
			Required: l.Required, Forbidden: l.Forbidden, PinnedWeight: int(l.OSPFWeight), PinnedReverseWeight: int(l.ReverseOSPFWeight),
		}
		link.A, link.B = b.endsOnce(seen, path, l.From, l.To)
		if l.Required && l.Forbidden {
			b.addf(path, "cannot be both required and forbidden")
		}
		b.checkWeights(path, l.OSPFWeight, l.ReverseOSPFWeight)
		b.problem.Links = append(b.problem.Links, link)
	}
}

// checkWeights checks the two weights of a pinned or an installed link.
func (b *builder) checkWeights(path *field.Path, forward, reverse int32) {
	switch {
	case reverse == 0 || reverse == forward:
	case forward == 0:
		b.addf(path.Child("reverseOspfWeight"), "needs an ospfWeight beside it")
	case b.problem.Weights == model.Symmetric:
		b.addf(path.Child("reverseOspfWeight"), "%d differs from ospfWeight, %d; set spec.backbone.weights to PerDirection", reverse, forward)
	}
}

func (b *builder) offers(path *field.Path, options []v1alpha1.LinkOption) []model.Offer {
	if options == nil {
		return nil
	}
	offers := make([]model.Offer, 0, len(options))
	for i, option := range options {
		linkType := b.linkTypes.find(path.Index(i).Child("type"), option.Type)
		if !slices.ContainsFunc(offers, func(o model.Offer) bool { return o.Type == linkType }) {
			offers = append(offers, model.Offer{Type: linkType, Cost: option.Cost})
		} else if linkType != model.None {
			b.addf(path.Index(i).Child("type"), "%q is offered twice", option.Type)
		}
	}
	return offers
}

func (b *builder) addSharedRisks() {
	names := b.newIndex("shared risk")
	for i, r := range b.spec.SharedRisks {
		path, risk, seen := specPath.Child("sharedRisks").Index(i), model.SharedRisk{Name: r.Name}, listedPairs{}
		names.add(path.Child("name"), r.Name, i)
		for j, link := range r.Links {
			u, v := b.endsOnce(seen, path.Child("links").Index(j), link.From, link.To)
			risk.Links = append(risk.Links, [2]int{u, v})
		}
		b.problem.SharedRisks = append(b.problem.SharedRisks, risk)
	}
}
