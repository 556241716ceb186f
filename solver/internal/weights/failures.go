package weights

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// failure is one state in which the backbone must carry the traffic.
type failure struct {
	model.Failure
	// links are the backbone links that are down.
	links []int32
	// shifts follows the matrices. It is nil unless a location moves or is cut off from a working node.
	shifts []demandShift
	// limit is the utilisation above which a link is overloaded.
	limit float64
}

// scenario is one matrix in one state.
type scenario struct{ failure, matrix int }

func (n *Network) scenarios() int { return len(n.failures) * len(n.demands) }

func (n *Network) scenarioAt(index int) scenario {
	return scenario{index % len(n.failures), index / len(n.failures)}
}

// outage is what a failure takes: a router, or model.None, and links by their ends.
type outage struct {
	router int
	links  [][2]int
}

func (o outage) takes(u, v int) bool {
	return slices.Contains(o.links, [2]int{u, v}) || slices.Contains(o.links, [2]int{v, u})
}

// failureLister lists the failures that a Protected network must withstand.
type failureLister struct {
	*Network
	arcOf map[[2]int]int32
	below []int
	// protected marks the locations with two uplinks, and the aggregation routers that serve them.
	protected []bool
	// shifter is nil if no location has two uplinks.
	shifter *shifter
}

func (n *Network) addFailures() {
	n.failures = []failure{{limit: n.problem.MaxUtilization}}
	if n.problem.Survivability != model.Protected {
		return
	}
	l := newFailureLister(n)
	for i, link := range n.design.Links {
		l.add(model.LinkFailure, i, outage{model.None, [][2]int{{link.A, link.B}}})
	}
	for u, site := range n.design.Sites {
		if site.Level == model.Backbone || site.Level == model.Aggregation && l.servesTwoUplinks(u) {
			l.add(model.NodeFailure, u, outage{router: u})
		}
		if l.protected[u] {
			l.add(model.UplinkFailure, u, outage{model.None, [][2]int{{u, site.Parent}}})
		}
	}
	for i, risk := range n.problem.SharedRisks {
		l.add(model.RiskFailure, i, outage{model.None, risk.Links})
	}
}

func newFailureLister(n *Network) *failureLister {
	l := &failureLister{Network: n, arcOf: n.arcsByEnds(), below: n.topDown(), protected: make([]bool, len(n.nodeOf))}
	for u, site := range n.design.Sites {
		if !site.HasBackup() {
			continue
		}
		for _, v := range []int{u, site.Parent, site.Backup.Parent} {
			l.protected[v] = n.design.Sites[v].Level != model.Backbone
		}
	}
	if slices.Contains(l.protected, true) {
		l.shifter = newShifter(n)
	}
	return l
}

func (l *failureLister) servesTwoUplinks(u int) bool {
	return slices.ContainsFunc(l.design.Sites, func(s model.Site) bool {
		return s.HasBackup() && (s.Parent == u || s.Backup.Parent == u)
	})
}

func (l *failureLister) add(kind model.FailureKind, index int, o outage) {
	f := failure{Failure: model.Failure{Kind: kind, Index: index}, limit: l.problem.FailureUtilization}
	for _, ends := range o.links {
		if arc, ok := l.arcOf[ends]; ok {
			f.links = append(f.links, arc/2)
		}
	}
	if o.router != model.None && l.design.Sites[o.router].Level == model.Backbone {
		for _, out := range l.graph.Out[l.nodeOf[o.router]] {
			f.links = append(f.links, out.Arc/2)
		}
	}
	if l.shifter != nil {
		if now := l.attachments(o); !slices.Equal(now, l.nodeOf) {
			f.shifts = l.shifter.shifts(now)
		}
	}
	if len(f.links) > 0 || f.shifts != nil {
		l.failures = append(l.failures, f)
	}
}

// attachments returns the node that each location reaches during an outage, or model.None.
func (l *failureLister) attachments(o outage) []int32 {
	now := slices.Clone(l.nodeOf)
	if o.router != model.None {
		now[o.router] = model.None
	}
	for _, u := range l.below {
		site := l.design.Sites[u]
		// A shared risk relieves nothing by taking an uplink on which no protection relies.
		leads := func(parent int) bool {
			return u != o.router && now[parent] != model.None && (!l.protected[u] || !o.takes(u, parent))
		}
		switch {
		case leads(site.Parent):
			now[u] = now[site.Parent]
		case site.HasBackup() && leads(site.Backup.Parent):
			now[u] = now[site.Backup.Parent]
		default:
			now[u] = model.None
		}
	}
	return now
}

// without returns a copy of some weights or lengths in which the failed arcs are down.
func (f *failure) without(weights []int32) []int32 {
	weights = slices.Clone(weights)
	for _, link := range f.links {
		weights[2*link], weights[2*link+1] = routing.Down, routing.Down
	}
	return weights
}

// strike turns the intact routes of a matrix into those of this failure, as open changes.
func (f *failure) strike(routes *routing.Incremental, matrix int) {
	for _, link := range f.links {
		routes.SetWeight(2*link, routing.Down)
		routes.SetWeight(2*link+1, routing.Down)
	}
	if f.shifts == nil {
		return
	}
	for _, shift := range f.shifts[matrix].pairs {
		routes.AddDemand(shift.from, shift.to, shift.amount)
	}
	for _, shift := range f.shifts[matrix].exits {
		routes.AddExitDemand(shift.exit, shift.node, shift.ExitFlow)
	}
}

// survey is the outcome of some weights in every scenario.
type survey struct {
	// peaks follows scenarioAt, and tied lists the scenarios with ties that are not allowed.
	peaks []float64
	tied  []int
	peak  float64
	// overloaded is set if some scenario is past its limit.
	overloaded bool
}

func (n *Network) record(s *survey, index int, routes *routing.Incremental) {
	peak := n.peak(routes.Loads)
	s.peaks[index], s.peak = peak, max(s.peak, peak)
	s.overloaded = s.overloaded || peak > n.failures[n.scenarioAt(index).failure].limit*(1+model.Slack)
	if routes.Ties > 0 && !n.allowsTies() {
		s.tied = append(s.tied, index)
	}
}

// survey routes every scenario. It returns nil as soon as proceed says no.
func (n *Network) survey(routes *routing.Incremental, weights []int32, proceed func() bool) *survey {
	s := &survey{peaks: make([]float64, n.scenarios())}
	for matrix := range n.demands {
		routes.Reset(weights, &n.demands[matrix])
		for i := range n.failures {
			if !proceed() {
				return nil
			}
			n.failures[i].strike(routes, matrix)
			n.record(s, matrix*len(n.failures)+i, routes)
			routes.Rollback()
		}
	}
	return s
}
