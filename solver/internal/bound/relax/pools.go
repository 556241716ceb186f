package relax

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// pool is the light sites around one parent. While the backbone is undecided, the program holds only
// their summed cost. Their choices have shadow columns, which appear in no row of the program: a
// point fills them in, and rows are projected to do without them.
type pool struct {
	// The sites cost their least plus spread times the column.
	column  int
	spread  float64
	clients []int
}

// lightSites picks the sites to pool: all with one uplink but the few with the most traffic.
func (a *assembly) lightSites() []bool {
	pooled := make([]bool, len(a.in.Sites))
	if a.Decided || len(pooled) <= mostSitesUnpooled || len(a.exits) > 0 && len(pooled) <= mostSitesUnpooledWithExits {
		return pooled
	}
	required := make([]bool, len(pooled))
	for _, pair := range a.in.Required {
		required[pair[0]], required[pair[1]] = true, true
	}
	var light []int
	for u, site := range a.in.Sites {
		if (site.Levels == model.LevelsOf(model.Access) || a.canPoolHub(u)) && !required[u] && len(site.Backups[model.Access]) == 0 {
			light = append(light, u)
		}
	}
	traffic := func(u int) float64 { return a.volume(u) }
	slices.SortStableFunc(light, func(u, v int) int { return cmp.Compare(traffic(v), traffic(u)) })
	heavy := a.hubs + len(a.parents)
	if a.poolsHubs() {
		heavy = 0
	}
	for _, u := range light[min(len(light), heavy):] {
		pooled[u] = true
	}
	return pooled
}

func (a *assembly) poolsHubs() bool { return a.hubs > mostHubsUnpooled && len(a.exits) == 0 }

// canPoolHub reports whether a hub may be pooled as a site. Being its own parent is then its first and
// cheapest choice, which the program does not force on it when it is open.
func (a *assembly) canPoolHub(u int) bool {
	site := &a.in.Sites[u]
	return a.poolsHubs() && site.Levels == model.LevelsOf(model.Access, model.Backbone) &&
		instance.LeastCost(site.Uplinks[model.Access][0].Options) >= 0
}

func (a *assembly) addPools() {
	members := make([][]int, len(a.parents))
	for u, c := range a.clients {
		if c.pooled {
			nearest := a.choices[c.first].parent
			members[nearest] = append(members[nearest], u)
		}
	}
	for _, clients := range members {
		if len(clients) == 0 {
			continue
		}
		p := pool{clients: clients}
		for _, u := range clients {
			c, most := a.clients[u], 0.0
			for i := c.first; i < c.end; i++ {
				most = max(most, a.surcharge(i))
			}
			a.Offset += a.choices[c.first].cost()
			p.spread += most
		}
		p.column = a.column(p.spread)
		a.pools = append(a.pools, p)
	}
	a.firstShadow = len(a.Cost)
	for i := range a.choices {
		if a.clients[a.choices[i].client].pooled {
			a.choices[i].column = a.column(0)
		}
	}
}

// surcharge is what a pooled site's choice costs above its cheapest.
func (r *Relaxation) surcharge(index int) float64 {
	ch := &r.choices[index]
	return ch.cost() - r.choices[r.clients[ch.client].first].cost()
}

func (ch *choice) cost() float64 {
	if ch.option == nil {
		return 0
	}
	return ch.option.Cost
}

// keepInReach asks that one of a pooled site's parents be open.
func (a *assembly) keepInReach(c *client, stated map[string]bool) {
	var parents []int
	for _, ch := range a.choices[c.first:c.end] {
		parents = append(parents, ch.parent)
	}
	slices.Sort(parents)
	parents = slices.Compact(parents)
	var key []byte
	for _, p := range parents {
		key = binary.AppendUvarint(key, uint64(p))
	}
	if stated[string(key)] {
		return
	}
	stated[string(key)] = true
	for _, p := range parents {
		a.sum.Add(a.parents[p].open, 1)
	}
	a.lazy = append(a.lazy, a.sum.AtLeast(1, nil))
}

// poolCosts makes each pool pay for its sites: with no values, its bound is at least 0.
type poolCosts struct {
	collector
}

func (s *poolCosts) Separate(p *Point) []*program.Row {
	s.begin(p, minRuleViolation)
	for i := range s.pools {
		s.boundPool(i, 1)
		s.offer(s.sum.AtLeast(0, s.state))
	}
	s.Effort += (len(s.shadows.open) + len(s.shadows.closed)) / 200
	return s.found
}
