package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// Encode returns the point of a valid design, against which rows can be audited. It reports false if
// the relaxation lacks one of the design's choices.
func (r *Relaxation) Encode(d *model.Design) ([]float64, bool) {
	x := make([]float64, len(r.Cost))
	taken := make([]int, len(r.clients))
	for u, c := range r.clients {
		site := d.Sites[u]
		at := slices.IndexFunc(r.choices[c.first:c.end], func(ch choice) bool {
			return ch.level == site.Level && (ch.option == nil || r.builds(d, ch, site.Parent, site.Uplink))
		})
		if at < 0 {
			return nil, false
		}
		taken[u] = c.first + at
		if r.choices[taken[u]].column != model.None {
			x[r.choices[taken[u]].column] = 1
		}
		if !site.HasBackup() {
			continue
		}
		at = slices.IndexFunc(r.backupsOf(u), func(b choice) bool {
			return b.level == site.Level && r.builds(d, b, site.Backup.Parent, site.Backup.Circuits)
		})
		if at < 0 {
			return nil, false
		}
		x[r.backupsOf(u)[at].column] = 1
	}
	for exit, total := range r.loads.total {
		for hub := 0; hub < r.hubs && total > 0; hub++ {
			r.eachExitLoad(exit, hub, func(choice int, rate float64) {
				if taken[r.choices[choice].client] == choice {
					x[r.loadColumn(exit, hub)] += rate / total
				}
			})
		}
	}
	for _, p := range r.pools {
		for _, u := range p.clients {
			if surcharge := r.surcharge(taken[u]); surcharge > 0 {
				x[p.column] += surcharge / p.spread
			}
		}
	}
	for _, p := range r.parents {
		for i, router := range r.in.Sites[p.location].Routers[p.level] {
			if r.opens(d, &p) && d.Sites[p.location].Router == router.Router {
				x[p.open], x[p.routers[i]] = 1, 1
			}
		}
	}
	for _, l := range d.Links {
		e := slices.IndexFunc(r.edges, func(e edge) bool { return e.A == min(l.A, l.B) && e.B == max(l.A, l.B) })
		if e < 0 {
			return nil, false
		}
		k := slices.IndexFunc(r.edges[e].Options, func(o instance.Option) bool { return o.Circuits == l.Circuits })
		if k < 0 {
			return nil, false
		}
		x[r.edges[e].first+k] = 1
	}
	return x, true
}

func (r *Relaxation) builds(d *model.Design, ch choice, to int, circuits model.Circuits) bool {
	parent := &r.parents[ch.parent]
	return ch.option.Circuits == circuits && parent.location == to && r.opens(d, parent)
}

func (r *Relaxation) opens(d *model.Design, p *parent) bool {
	site := &d.Sites[p.location]
	return site.Level == p.level && (p.level == model.Backbone || p.hub == model.None || r.parents[p.hub].location == site.Parent)
}

// Ends returns the locations that an edge joins.
func (r *Relaxation) Ends(edge int) (a, b int) { return r.edges[edge].A, r.edges[edge].B }
