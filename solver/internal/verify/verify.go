// Package verify judges a design from the problem alone. It shares no logic with the searches and
// bounds, so that a fault in them cannot hide itself.
package verify

import (
	"context"
	"fmt"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// faultsPerKind keeps the account of a hopeless design small.
const faultsPerKind = 200

// Options say how much Run works out.
type Options struct {
	// Analyze adds what every single failure loads and loses, and uses all cores for it.
	Analyze bool
	// OnProgress, if set, is told the share of the work that is done, one call at a time.
	OnProgress func(done float64)
}

// Run evaluates any design, however broken, against a problem that passes Problem.Check. Its only
// error is that of the context.
func Run(ctx context.Context, p *model.Problem, d *model.Design, options Options) (*model.Evaluation, error) {
	if d == nil {
		return Refusal(nil, "there is no design"), nil
	}
	a := newAudit(ctx, p, d, options)
	if a.wellFormed() {
		a.checkHardware()
		a.checkTraffic()
		if options.Analyze && len(p.FurtherTraffic) > 0 {
			a.result.Peak = a.sizeForPeak()
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	a.countUnlisted(&a.result.Faults)
	a.countUnlisted(&a.result.Overloads)
	return a.result, nil
}

// Design is Run to the end, without the analysis.
func Design(p *model.Problem, d *model.Design) *model.Evaluation {
	e, _ := Run(context.Background(), p, d, Options{})
	return e
}

// WithFailures is Run to the end, with the analysis.
func WithFailures(p *model.Problem, d *model.Design) *model.Evaluation {
	e, _ := Run(context.Background(), p, d, Options{Analyze: true})
	return e
}

// Refusal is the evaluation of a design that cannot be judged at all.
func Refusal(d *model.Design, why string) *model.Evaluation {
	e := blank(d)
	e.Faults = []model.Fault{{Kind: model.Malformed, Message: why}}
	return e
}

func blank(d *model.Design) *model.Evaluation {
	if d == nil {
		return &model.Evaluation{}
	}
	return &model.Evaluation{
		Uplinks: make([]model.LinkUse, len(d.Sites)), Backups: make([]model.LinkUse, len(d.Sites)),
		RouterCosts: make([]float64, len(d.Sites)), Links: make([]model.LinkUse, len(d.Links)),
	}
}

// audit is one evaluation under way. Once its context ends, its steps return early with figures
// that mean nothing.
type audit struct {
	ctx     context.Context
	p       *model.Problem
	d       *model.Design
	options Options
	result  *model.Evaluation
	found   map[model.FaultKind]int
	// needed is the least capacity that would do for each overloaded link of the result.
	needed map[*model.LinkUse]float64
}

func newAudit(ctx context.Context, p *model.Problem, d *model.Design, options Options) *audit {
	return &audit{
		ctx: ctx, p: p, d: d, options: options, result: blank(d),
		found: map[model.FaultKind]int{}, needed: map[*model.LinkUse]float64{},
	}
}

// checkHardware checks and prices all that does not depend on traffic. Costs are only ever added, so
// that a huge one that is not paid cannot swallow the others.
func (a *audit) checkHardware() {
	a.checkLevels()
	a.priceLinks()
	a.checkRouters()
	if a.p.Objective == model.MinUtilization {
		a.checkAsInstalled()
	}
	c := &a.result.Cost
	c.Total = c.Routers + c.Sites + c.BackboneLinks + c.AggregationLinks + c.AccessLinks + c.Removals + c.WeightChanges
}

func (a *audit) checkTraffic() {
	a.loadUplinks()
	n := newNetwork(a.ctx, a.p, a.d)
	outages := a.outages(n)
	progress := &progress{report: a.options.OnProgress}
	batches := a.batches(n, outages)
	progress.total = len(n.locations) * (1 + len(batches))
	a.checkIntact(n, progress)
	if a.ctx.Err() == nil {
		a.checkFailures(n, outages, batches, progress)
	}
}

func (a *audit) fault(kind model.FaultKind, format string, args ...any) {
	list := &a.result.Faults
	if kind == model.Overloaded && a.p.Objective == model.MinUtilization {
		list = &a.result.Overloads
	}
	a.found[kind]++
	if a.found[kind] <= faultsPerKind {
		*list = append(*list, model.Fault{Kind: kind, Message: fmt.Sprintf(format, args...)})
	}
}

func (a *audit) countUnlisted(list *[]model.Fault) {
	for _, f := range *list {
		if more := a.found[f.Kind] - faultsPerKind; more > 0 {
			message := fmt.Sprintf("%s of the kind %s not listed", words.Count(more, "more fault"), f.Kind)
			*list = append(*list, model.Fault{Kind: f.Kind, Message: message})
			delete(a.found, f.Kind)
		}
	}
}

func (a *audit) name(u int) string { return words.Name(a.p.Locations[u].Name) }

func (a *audit) linkName(u, v int) string { return "link " + a.name(u) + " - " + a.name(v) }

// pair is an unordered pair of locations.
type pair [2]int

func pairOf(u, v int) pair { return pair{min(u, v), max(u, v)} }
