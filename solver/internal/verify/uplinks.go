package verify

import "github.com/netplanner/netplanner/solver/model"

// loadUplinks puts on each uplink the traffic that leaves and enters the subtree below it. A backup
// must carry the same.
func (a *audit) loadUplinks() {
	peaks := make([]peak, len(a.d.Sites))
	branch := make([]int, len(a.d.Sites))
	var present [3]bool
	for u, site := range a.d.Sites {
		branch[u], present[site.Level] = u, true
	}
	if present[model.Access] {
		a.loadLevel(model.Access, branch, peaks)
	}
	if present[model.Aggregation] {
		for u, site := range a.d.Sites {
			if site.Level == model.Access && a.d.Sites[site.Parent].Level == model.Aggregation {
				branch[u] = site.Parent
			}
		}
		a.loadLevel(model.Aggregation, branch, peaks)
	}
	for u, site := range a.d.Sites {
		primary, backup := &a.result.Uplinks[u], &a.result.Backups[u]
		if site.Level != model.Backbone {
			a.checkLoad("the uplink", u, site.Parent, primary, peaks[u], a.p.MaxUtilization)
		}
		if site.HasBackup() {
			backup.Forward, backup.Backward = primary.Forward, primary.Backward
			peaks[u].outage = &outage{Failure: model.Failure{Kind: model.UplinkFailure, Index: u}}
			a.checkLoad("the backup", u, site.Backup.Parent, backup, peaks[u], a.p.FailureUtilization)
		}
	}
}

// loadLevel loads the uplinks of one level. branch maps each location to the top of its subtree.
func (a *audit) loadLevel(level model.Level, branch []int, peaks []peak) {
	send, allSend := sumBy(branch, len(branch), a.p.Traffic.Send)
	receive, allReceive := sumBy(branch, len(branch), a.p.Traffic.Receive)
	out, in := make([]float64, len(branch)), make([]float64, len(branch))
	for k, t := range a.p.Matrices() {
		if a.ctx.Err() != nil {
			return
		}
		for u := range branch {
			out[u] = send[u] * max(0, allReceive-receive[u])
			in[u] = receive[u] * max(0, allSend-send[u])
		}
		for _, d := range t.Pairs {
			if from, to := branch[d.From], branch[d.To]; from != to {
				out[from] += d.Rate
				in[to] += d.Rate
			}
		}
		for _, d := range t.Exits {
			out[branch[d.Location]] += d.Out
			in[branch[d.Location]] += d.In
		}
		for u, site := range a.d.Sites {
			if site.Level == level {
				use := &a.result.Uplinks[u]
				use.Forward, use.Backward = max(use.Forward, out[u]), max(use.Backward, in[u])
				peaks[u].raise(peak{load: out[u], matrix: k})
				peaks[u].raise(peak{load: in[u], matrix: k, backward: true})
			}
		}
	}
}
