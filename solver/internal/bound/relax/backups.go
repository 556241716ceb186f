package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// addBackups gives each way to build a second uplink a column.
func (a *assembly) addBackups() {
	for u := range a.clients {
		c := &a.clients[u]
		c.firstBackup = len(a.backups)
		if !a.surelyHub(u) {
			a.listBackups(u)
		}
		c.endBackup = len(a.backups)
		if c.endBackup > c.firstBackup {
			a.dualHomed = append(a.dualHomed, u)
		}
	}
}

func (a *assembly) listBackups(u int) {
	for level, uplinks := range a.in.Sites[u].Backups {
		for _, uplink := range uplinks {
			for _, p := range a.parentsAt(uplink.ParentLevel, uplink.Parent) {
				for i := range uplink.Options {
					option := &uplink.Options[i]
					a.parents[p].standbys = append(a.parents[p].standbys, len(a.backups))
					a.backups = append(a.backups, choice{u, a.column(option.Cost), p, model.Level(level), option, uplink.DelayMs})
				}
			}
		}
	}
}

func (r *Relaxation) backupsOf(u int) []choice {
	return r.backups[r.clients[u].firstBackup:r.clients[u].endBackup]
}

// needsBackup reports whether a client that takes the choice has a second uplink.
func (r *Relaxation) needsBackup(ch *choice) bool { return r.in.UplinkCount(ch.client, ch.level) == 2 }

// backUpOnce gives a client one backup if it takes a level with two uplinks, and none otherwise.
func (a *assembly) backUpOnce(u int) {
	c := &a.clients[u]
	for _, level := range []model.Level{model.Access, model.Aggregation} {
		terms := 0
		for i := c.first; i < c.end; i++ {
			if ch := &a.choices[i]; ch.level == level && a.needsBackup(ch) {
				a.addChoice(&a.sum, i, -1)
				terms++
			}
		}
		for _, b := range a.backupsOf(u) {
			if b.level == level {
				a.sum.Add(b.column, 1)
				terms++
			}
		}
		if terms > 0 {
			a.rows = append(a.rows, a.sum.Equal(0))
		}
	}
}

// separateParents lets a client use a parent only if it is open, and for one of its two uplinks at most.
func (a *assembly) separateParents(u int) {
	backups := slices.Clone(a.backupsOf(u))
	if len(backups) == 0 {
		return
	}
	primaries := map[int][]int{}
	for i := a.clients[u].first; i < a.clients[u].end; i++ {
		primaries[a.choices[i].parent] = append(primaries[a.choices[i].parent], i)
	}
	slices.SortStableFunc(backups, func(x, y choice) int { return x.parent - y.parent })
	for k, b := range backups {
		a.sum.Add(b.column, 1)
		if k+1 < len(backups) && backups[k+1].parent == b.parent {
			continue
		}
		for _, i := range primaries[b.parent] {
			a.addChoice(&a.sum, i, 1)
		}
		a.sum.Add(a.parents[b.parent].open, -1)
		a.lazy = append(a.lazy, a.sum.AtMost(0, nil))
	}
}

// rehomes reports whether a client that takes the choice turns to its backup when a hub fails.
func (r *Relaxation) rehomes(ch *choice, failedHub int) bool {
	return ch.parent == failedHub && ch.option != nil && r.needsBackup(ch)
}

// rehoming returns the share of a client that turns to its backup when a hub fails.
func (p *Point) rehoming(u, failedHub int) (share float64) {
	for i := p.clients[u].first; i < p.clients[u].end; i++ {
		if p.taken[i] > 0 && p.rehomes(&p.choices[i], failedHub) {
			share += p.taken[i]
		}
	}
	return share
}

// likeliestBackup returns the backup that the point takes most, or nil if it takes none.
func (p *Point) likeliestBackup(u int) (best *choice) {
	most := tolerance
	backups := p.backupsOf(u)
	for i := range backups {
		if taken := p.x[backups[i].column]; taken > most {
			best, most = &backups[i], taken
		}
	}
	return best
}
