package diagnose

import "github.com/netplanner/netplanner/solver/model"

// The limits of a quick diagnosis: about 200 MB, and a second or two.
const (
	mostOptions = 3_000_000
	mostSteps   = 300_000_000
	mostDemands = 1_500_000
	// An instance shares sizeBudget among its links and types, within these limits on each.
	sizeBudget, fewestSizes, mostSizes = 200_000, 36, 260
)

// Affordable reports whether listing a problem's choices and running Obvious on them stays within
// the limits of a quick diagnosis. It estimates from above, in time linear in the problem.
func Affordable(p *model.Problem) bool {
	var hubs, aggregators, demands, risks float64
	for _, l := range p.Locations {
		if l.Levels.Has(model.Backbone) {
			hubs++
		}
		if l.Levels.Has(model.Aggregation) {
			aggregators++
		}
	}
	locations, routers, types := float64(len(p.Locations)), float64(len(p.Routers)), float64(len(p.LinkTypes))
	for _, t := range p.Matrices() {
		demands += locations + float64(len(t.Pairs)+len(t.Exits))
	}
	for _, risk := range p.SharedRisks {
		risks += float64(len(risk.Links))
	}
	// Nearest is no limit here, since any number of parents may be equally near.
	listed := float64(len(p.Links) + len(p.Installed.Links))
	access, trunks := listed, listed
	if !p.ListedOnly {
		access += locations * (hubs + aggregators)
		trunks += hubs * (hubs/2 + 2*aggregators)
	}
	sizes := sizesPerLink(p)
	// A candidate weighs about as much as two options, and an uplink may be a backup too.
	options := 2*access*(types+2) + trunks*(sizes+2) + locations*routers
	steps := 2*access*types*types + trunks*sizes*sizes + 10*locations*hubs +
		min(access, locations*aggregators)*hubs + locations*routers*routers + 20*risks
	return options <= mostOptions && steps <= mostSteps && demands <= mostDemands
}

// sizesPerLink is no less than the options of one link between two routers.
func sizesPerLink(p *model.Problem) (sizes float64) {
	hubs, owned := 0, 0
	for _, l := range p.Locations {
		if l.Levels.Has(model.Backbone) && l.HasCoordinates && !p.ListedOnly {
			hubs++
		}
	}
	for _, l := range p.Installed.Links {
		owned = max(owned, l.Count)
	}
	links := hubs*hubs/2 + len(p.Links) + len(p.Installed.Links)
	most := min(fewestSizes+sizeBudget/max(links*len(p.LinkTypes), 1), mostSizes)
	for _, t := range p.LinkTypes {
		sizes += float64(min(t.MaxParallel, most))
	}
	return sizes + float64(min(owned, most))
}
