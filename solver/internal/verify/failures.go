package verify

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/netplanner/netplanner/solver/model"
)

// checkFailures simulates the outages, and then judges them in their order.
func (a *audit) checkFailures(n *network, outages []outage, batches []batch, progress *progress) {
	a.simulate(n, batches, progress)
	if a.ctx.Err() != nil {
		return
	}
	links := make([]peak, len(a.d.Links))
	primaries, backups := make([]peak, len(a.d.Sites)), make([]peak, len(a.d.Sites))
	for _, b := range batches {
		for i, top := range b.peaks {
			links[i].raise(top)
		}
	}
	for i := range outages {
		o := &outages[i]
		a.judge(n, o)
		if a.options.Analyze {
			a.record(o)
		}
		for _, load := range o.moved {
			load.outage = o
			if load.backup {
				backups[load.location].raise(load.peak)
			} else {
				primaries[load.location].raise(load.peak)
			}
		}
	}
	for i, l := range a.d.Links {
		a.checkPeak("the backbone link", l.A, l.B, &a.result.Links[i], links[i])
		if a.p.Survivability == model.Protected {
			a.result.Utilization = max(a.result.Utilization, links[i].load/a.result.Links[i].Capacity)
		}
	}
	a.checkUplinkPeaks(primaries, backups)
}

func (a *audit) simulate(n *network, batches []batch, progress *progress) {
	var next atomic.Int64
	work := func() {
		s := newSimulator(a, n, progress)
		for i := int(next.Add(1)) - 1; i < len(batches); i = int(next.Add(1)) - 1 {
			s.run(&batches[i])
		}
	}
	// Each helper holds a batch in memory.
	const mostHelpers = 3
	var helpers sync.WaitGroup
	if a.options.Analyze {
		for range min(runtime.GOMAXPROCS(0)-1, len(batches)-1, mostHelpers) {
			helpers.Go(work)
		}
	}
	work()
	helpers.Wait()
}

// judge names the rules, but for loads, that a failure breaks. One tie tells enough about it.
func (a *audit) judge(n *network, o *outage) {
	protected := a.p.Survivability == model.Protected
	if o.apart != nil && (protected || a.p.Survivability == model.Biconnected && o.Kind == model.NodeFailure) {
		a.fault(model.Disconnected, "%s, the backbone has no path from %s to %s",
			a.after(o.Failure), a.name(n.locations[o.apart[0]]), a.name(n.locations[o.apart[1]]))
	}
	for _, u := range o.stranded {
		a.fault(model.Disconnected, "%s, %s is cut off although it has two uplinks", a.after(o.Failure), a.name(u))
	}
	switch {
	case !protected || a.p.Routing != model.UniquePaths:
	case o.tie != nil:
		a.fault(model.TiedPaths, "%s, %s", a.after(o.Failure), a.describeTie(n.backbone, o.tie))
	case o.exitTie != nil:
		a.fault(model.TiedPaths, "%s, %s", a.after(o.Failure), a.describeExitTie(n, o.exitTie))
	}
}

// record comes while result.Utilization is still that of the intact network.
func (a *audit) record(o *outage) {
	if o.apart != nil {
		a.result.Cutoffs = append(a.result.Cutoffs, o.Failure)
	}
	impact := o.impact
	impact.Failure, impact.Utilization = o.Failure, o.utilization
	if !o.binding {
		impact.Utilization = a.result.Utilization
	}
	for _, load := range o.moved {
		use := &a.result.Uplinks[load.location]
		if load.backup {
			use = &a.result.Backups[load.location]
		}
		impact.Utilization = max(impact.Utilization, load.load/use.Capacity)
	}
	a.result.Impacts = append(a.result.Impacts, impact)
}

func (a *audit) checkUplinkPeaks(primaries, backups []peak) {
	for u, site := range a.d.Sites {
		if site.Level != model.Backbone {
			a.checkPeak("the uplink", u, site.Parent, &a.result.Uplinks[u], primaries[u])
		}
		if !site.HasBackup() {
			continue
		}
		// Up to the primary's intact load, the backup has been checked.
		backup, worst := &a.result.Backups[u], backups[u]
		if withinLimit(worst.load, max(backup.Forward, backup.Backward)) {
			worst = peak{}
		}
		a.checkPeak("the backup", u, site.Backup.Parent, backup, worst)
		if a.options.Analyze && backup.WorstFailure.Kind == model.NoFailure {
			backup.WorstFailure = model.Failure{Kind: model.UplinkFailure, Index: u}
		}
	}
}

// checkPeak takes a link's highest load over all failures.
func (a *audit) checkPeak(what string, u, v int, use *model.LinkUse, worst peak) {
	if a.p.Survivability == model.Protected {
		a.checkLoad(what, u, v, use, worst, a.p.FailureUtilization)
	}
	if !a.options.Analyze {
		return
	}
	use.WorstLoad = max(use.Forward, use.Backward)
	// Loads after a failure are differences, and leave traces of rounding on idle links.
	if worst.outage != nil && !withinLimit(worst.load, use.WorstLoad+alike*use.Capacity) {
		use.WorstLoad, use.WorstFailure = worst.load, worst.outage.Failure
	}
}
