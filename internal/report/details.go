package report

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// The tables of the appendix: every link, exit, delay limit and router.

func (v *view) backboneLinks() table {
	t := table{
		ID: "links", Title: "Backbone links", Fold: longFold,
		Note:     "The worst case is the highest utilisation after any one failure.",
		Headings: []string{"Link", "Circuits", "Capacity", "km", "Cost", "Weight", "Utilisation", "Worst case", "Caused by"},
	}
	if v.Map.HasTwoWeights() {
		t.Note += " Of two weights, the first is from the link's first end."
	}
	uses := v.Evaluation.Links
	for _, i := range descending(len(uses), func(i int) float64 { return uses[i].Utilization() }) {
		l, use := v.Design.Links[i], uses[i]
		t.Rows = append(t.Rows, []cell{
			text(v.linkName(l)), text(v.circuits(l.Circuits)), bitRate(use.Capacity), amount(use.Km), v.money(use.Cost),
			weightCell(l.Weights()), utilization(use.Utilization(), v.limit()),
			share(worstUtilization(use), v.failureLimit()), v.failureCell(use.WorstFailure),
		})
	}
	return t
}

// descending returns the indices below n, from the largest key down.
func descending(n int, key func(int) float64) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(b), key(a)) })
	return order
}

func (v *view) exits() table {
	t := table{
		ID: "exits", Title: "Exits", Fold: longFold,
		Note:     "Each backbone router uses the nearest location of an exit, and the next nearest if that fails.",
		Headings: []string{"Exit", "Location", "Traffic out", "Traffic in", "Nearest for"},
	}
	for _, use := range v.Evaluation.Exits {
		t.Rows = append(t.Rows, []cell{
			text(v.Problem.Exits[use.Exit].Name), text(v.Network.Name(use.Location)), bitRate(use.Out), bitRate(use.In), text(v.someNames(use.Nodes)),
		})
	}
	return t
}

func (v *view) delays() table {
	t := table{
		ID: "delays", Title: "Delay limits", Fold: shortFold,
		Note:     "One way, on the slowest path in use in the intact network. The tightest come first.",
		Headings: []string{"From", "To", "Delay", "Limit"},
	}
	name := func(end model.Endpoint) cell {
		if end.IsExit {
			return text(v.Problem.Exits[end.Index].Name)
		}
		return text(v.Network.Name(end.Index))
	}
	limits, delays := v.Problem.DelayLimits, v.Evaluation.LimitedDelays
	for _, i := range descending(len(delays), func(i int) float64 { return delays[i] - limits[i].MaxMs }) {
		actual := delay(delays[i])
		actual.Alarming = delays[i] > limits[i].MaxMs*(1+model.Slack)
		t.Rows = append(t.Rows, []cell{name(limits[i].From), name(limits[i].To), actual, delay(limits[i].MaxMs)})
	}
	return t
}

func (v *view) routers() table {
	t := table{
		ID: "routers", Title: "Routers", Fold: longFold,
		Headings: []string{"Location", "Level", "Model", "Attached locations", "Backbone links", "Link capacity", "Cost"},
	}
	children, degree, attached := map[int]float64{}, map[int]float64{}, map[int]float64{}
	for i, l := range v.Design.Links {
		for _, u := range []int{l.A, l.B} {
			degree[u]++
			attached[u] += v.Evaluation.Links[i].Capacity
		}
	}
	for _, l := range v.lowerLinks() {
		children[l.parent]++
		attached[l.location] += l.Capacity
		attached[l.parent] += l.Capacity
	}
	for _, r := range v.Map.Routers {
		u, s := r.Location, v.Design.Sites[r.Location]
		t.Rows = append(t.Rows, []cell{
			text(r.Name), text(s.Level.String()), text(v.Problem.Routers[s.Router].Name),
			amount(children[u]), amount(degree[u]), bitRate(attached[u]), v.money(v.Evaluation.RouterCosts[u]),
		})
	}
	return t
}

// lowerLink is an uplink or a backup.
type lowerLink struct {
	location, parent int
	backup           bool
	model.Circuits
	model.LinkUse
}

// lowerLinks lists the dearest uplink first, and each backup after its primary.
func (v *view) lowerLinks() []lowerLink {
	var links []lowerLink
	e := v.Evaluation
	for _, u := range descending(len(v.Design.Sites), func(u int) float64 { return e.Uplinks[u].Cost }) {
		site := v.Design.Sites[u]
		if site.Level != model.Backbone {
			links = append(links, lowerLink{u, site.Parent, false, site.Uplink, e.Uplinks[u]})
		}
		if site.HasBackup() {
			links = append(links, lowerLink{u, site.Backup.Parent, true, site.Backup.Circuits, e.Backups[u]})
		}
	}
	return links
}

func (v *view) uplinks() table {
	t := table{
		ID: "uplinks", Title: "Uplinks", Fold: shortFold,
		Note:     "The link from each location below the backbone to its parent.",
		Headings: []string{"Location", "Level", "Parent", "Circuits", "Capacity", "Load", "km", "Cost", "Utilisation"},
	}
	if v.backupCount() > 0 {
		t.Note += " A backup shows the load that it takes over. The worst case is after any one failure."
		t.Headings = append(t.Headings, "Worst case")
	}
	for _, l := range v.lowerLinks() {
		parent, limit := v.Network.Name(l.parent), v.limit()
		if l.backup {
			parent, limit = parent+" (backup)", v.failureLimit()
		}
		row := []cell{
			text(v.Network.Name(l.location)), text(v.Design.Sites[l.location].Level.String()), text(parent), text(v.circuits(l.Circuits)),
			bitRate(l.Capacity), bitRate(busierLoad(l.LinkUse)), amount(l.Km), v.money(l.Cost), utilization(l.Utilization(), limit),
			share(worstUtilization(l.LinkUse), max(limit, v.failureLimit())),
		}
		t.Rows = append(t.Rows, row[:len(t.Headings)])
	}
	return t
}
