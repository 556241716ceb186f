package verify

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// sizeForPeak prices the design for the one matrix of each pair's highest rate, on the same routing.
func (a *audit) sizeForPeak() *model.PeakSizing {
	p := *a.p
	p.Traffic, p.FurtherTraffic = a.peakMatrix(), nil
	peak := newAudit(a.ctx, &p, a.d, Options{})
	peak.checkHardware()
	peak.checkTraffic()
	cost, unfit := peak.costOfEnlarging()
	// What an overloaded design lacks even for its own matrices is no saving.
	own, _ := a.costOfEnlarging()
	return &model.PeakSizing{Cost: cost, Savings: cost - own, Unfit: unfit, Utilization: peak.result.Utilization}
}

// costOfEnlarging returns the total once each link and router that is too small is the cheapest that
// will do, and counts those for which nothing will.
func (a *audit) costOfEnlarging() (cost float64, unfit int) {
	d := a.d.Clone()
	// With this audit's result, the copy's links have the loads that were found.
	enlarged := &audit{ctx: a.ctx, p: a.p, d: d, result: a.result}
	ledger := newLedger(enlarged)
	for l := range enlarged.builtLinks {
		if need, overloaded := a.needed[l.use]; overloaded && !ledger.enlarge(l, need) {
			unfit++
		}
	}
	linked := newAudit(a.ctx, a.p, d, Options{})
	linked.priceLinks()
	unfit += linked.enlargeRouters()
	priced := newAudit(a.ctx, a.p, d, Options{})
	priced.checkHardware()
	return priced.result.Cost.Total, unfit
}

func (a *audit) peakMatrix() model.Traffic {
	peak := model.Traffic{Send: a.p.Traffic.Send, Receive: a.p.Traffic.Receive}
	pairs, exits := map[[2]int]int{}, map[[2]int]int{}
	for _, t := range a.p.Matrices() {
		if a.ctx.Err() != nil {
			break
		}
		for i, d := range t.Pairs {
			// Matrices mostly list the same pairs in the same order, which spares the map.
			if i >= len(peak.Pairs) || peak.Pairs[i].From != d.From || peak.Pairs[i].To != d.To {
				i = slot(pairs, [2]int{d.From, d.To}, &peak.Pairs, d)
			}
			peak.Pairs[i].Rate = max(peak.Pairs[i].Rate, d.Rate)
		}
		for _, d := range t.Exits {
			i := slot(exits, [2]int{d.Exit, d.Location}, &peak.Exits, d)
			peak.Exits[i].Out, peak.Exits[i].In = max(peak.Exits[i].Out, d.Out), max(peak.Exits[i].In, d.In)
		}
	}
	return peak
}

// slot returns the place of a key in a list, to which it adds the entry if the key is new.
func slot[T any](index map[[2]int]int, key [2]int, list *[]T, entry T) int {
	i, known := index[key]
	if !known {
		i = len(*list)
		index[key] = i
		*list = append(*list, entry)
	}
	return i
}

// enlarge gives a link the cheapest bundle on offer with the capacity, and reports whether there is one.
func (l *ledger) enlarge(link builtLink, capacity float64) bool {
	t, least := l.terms[pairOf(link.lower, link.upper)], math.Inf(1)
	for i, linkType := range l.p.LinkTypes {
		count := math.Ceil(capacity / linkType.Capacity / (1 + model.Slack))
		if !linkType.Levels.Has(l.d.Sites[link.lower].Level) || !(count <= model.Unlimited) {
			continue
		}
		choices := []model.Circuits{{Type: i, Count: int(count)}}
		if t.installed != nil && t.installed.Type == i && t.installed.Count > int(count) {
			choices = append(choices, t.installed.Circuits)
		}
		for _, circuits := range choices {
			if cost, refusal := l.quote(t, circuits, link.use.Km); refusal == "" && cost < least {
				least, *link.circuits = cost, circuits
			}
		}
	}
	return !math.IsInf(least, 1)
}

// enlargeRouters replaces the routers whose links outgrow them, and counts those that nothing can.
func (a *audit) enlargeRouters() (unfit int) {
	installed := a.installedRouters()
	for u, used := range a.portsInUse() {
		site := &a.d.Sites[u]
		if site.Level == model.Access || used.fit(&a.p.Routers[site.Router]) {
			continue
		}
		least := math.Inf(1)
		for i := range a.p.Routers {
			router := &a.p.Routers[i]
			cost := routerCost(router, i, installed[u])
			if router.Levels.Has(site.Level) && a.mayStandAt(u, i, installed[u]) && used.fit(router) && cost < least {
				least, site.Router = cost, i
			}
		}
		if math.IsInf(least, 1) {
			unfit++
		}
	}
	return unfit
}
