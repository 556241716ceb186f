package instance

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// catalogue knows which pairs may be linked and what is listed or installed on them.
type catalogue struct {
	*Instance
	listed    map[[2]int]*model.Link
	installed map[[2]int]*model.InstalledLink
	// named holds, for each location, the other ends of its listed and installed links.
	named [][]int
	// located holds, for each level, the locations with coordinates that declare it.
	located [3][]int
	// steps limits the sizes of one link type on one link.
	steps int
}

func (in *Instance) addLinks() {
	c := newCatalogue(in)
	pinned := map[int]int{}
	for _, pin := range in.PinnedParents {
		pinned[pin.Location] = pin.Parent
	}
	// Aggregation comes first: a location that cannot reach the backbone is no parent.
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		for u := range in.Sites {
			site := &in.Sites[u]
			if !site.Levels.Has(level) {
				continue
			}
			site.Uplinks[level] = c.uplinks(u, level, in.Usable(1))
			if parent, ok := pinned[u]; ok {
				site.Uplinks[level] = slices.DeleteFunc(site.Uplinks[level], func(l Uplink) bool { return l.Parent != parent })
			}
			if in.UplinkCount(u, level) == 2 {
				site.Backups[level] = c.uplinks(u, level, in.UsableAfterFailure(1))
				site.requireTwoParents(level)
			}
			if len(site.Uplinks[level]) == 0 {
				site.Levels &^= model.LevelsOf(level)
			}
			in.HasBackups = in.HasBackups || len(site.Backups[level]) > 0
		}
	}
	for u, site := range in.Sites {
		if site.Levels.Has(model.Aggregation) {
			in.Aggregators = append(in.Aggregators, u)
		}
		if site.Levels.Has(model.Backbone) {
			in.Hubs = append(in.Hubs, u)
			c.addEdges(u)
		}
	}
}

// requireTwoParents drops the primaries and backups that leave no other parent for the other.
func (s *Site) requireTwoParents(level model.Level) {
	alone := func(others []Uplink) func(Uplink) bool {
		return func(l Uplink) bool {
			return !slices.ContainsFunc(others, func(other Uplink) bool { return other.Parent != l.Parent })
		}
	}
	s.Uplinks[level] = slices.DeleteFunc(s.Uplinks[level], alone(s.Backups[level]))
	s.Backups[level] = slices.DeleteFunc(s.Backups[level], alone(s.Uplinks[level]))
}

func newCatalogue(in *Instance) *catalogue {
	c := &catalogue{
		Instance: in, listed: map[[2]int]*model.Link{}, installed: map[[2]int]*model.InstalledLink{},
		named: make([][]int, len(in.Sites)),
	}
	name := func(a, b int) { c.named[a], c.named[b] = append(c.named[a], b), append(c.named[b], a) }
	for i, l := range in.Links {
		c.listed[pairOf(l.A, l.B)] = &in.Links[i]
		name(l.A, l.B)
		if l.Required {
			in.Required = append(in.Required, pairOf(l.A, l.B))
		}
	}
	for i, l := range in.Installed.Links {
		c.installed[pairOf(l.A, l.B)] = &in.Installed.Links[i]
		name(l.A, l.B)
		in.BaseCost += c.linkRemoval(&l)
	}
	for u, location := range in.Locations {
		for _, level := range []model.Level{model.Aggregation, model.Backbone} {
			if location.HasCoordinates && location.Levels.Has(level) && !in.ListedOnly {
				c.located[level] = append(c.located[level], u)
			}
		}
	}
	c.steps = c.stepsPerType()
	return c
}

// reachable returns the locations of a level to which u may have a link, ascending.
func (c *catalogue) reachable(u int, level model.Level) []int {
	found := append(c.generated(u, level), c.named[u]...)
	slices.Sort(found)
	return slices.DeleteFunc(slices.Compact(found), func(v int) bool {
		listed := c.listed[pairOf(u, v)]
		return !c.Sites[v].Levels.Has(level) || listed != nil && listed.Forbidden
	})
}

func (c *catalogue) generated(u int, level model.Level) []int {
	here := c.Locations[u]
	if !here.HasCoordinates {
		return nil
	}
	pool := slices.DeleteFunc(slices.Clone(c.located[level]), func(v int) bool { return v == u })
	if len(pool) <= c.Nearest || level == model.Backbone && here.Levels.Has(model.Backbone) {
		return pool
	}
	if c.Nearest == 0 {
		return nil
	}
	away := make([]float64, len(pool))
	for i, v := range pool {
		away[i] = greatCircleKm(here, c.Locations[v])
	}
	// Locations as far away as the last of the nearest count too.
	reach := slices.Sorted(slices.Values(away))[c.Nearest-1] + 1e-9
	var near []int
	for i, v := range pool {
		if away[i] <= reach {
			near = append(near, v)
		}
	}
	return near
}

// uplinks lists u's possible parents, for links of which it may fill the usable share.
func (c *catalogue) uplinks(u int, level model.Level, usable float64) []Uplink {
	var uplinks []Uplink
	for above := level + 1; above <= model.Backbone; above++ {
		for _, v := range c.reachable(u, above) {
			if options := c.options(u, v, level, above, usable); len(options) > 0 {
				uplinks = append(uplinks, Uplink{Parent: v, ParentLevel: above, DelayMs: c.delayMs(u, v), Options: options})
			}
		}
	}
	slices.SortStableFunc(uplinks, func(a, b Uplink) int { return cmp.Compare(LeastCost(a.Options), LeastCost(b.Options)) })
	return uplinks
}

func (c *catalogue) addEdges(b int) {
	for _, a := range c.reachable(b, model.Backbone) {
		if a > b {
			break
		}
		edge := Edge{A: a, B: b, Km: c.km(a, b), DelayMs: c.delayMs(a, b)}
		edge.Options = c.options(a, b, model.Backbone, model.Backbone, c.Usable(1))
		if len(edge.Options) == 0 {
			continue
		}
		if l := c.listed[pairOf(a, b)]; l != nil {
			edge.Required = l.Required
			edge.PinnedWeight, edge.PinnedReverseWeight = fromLowerEnd(l.A, l.B, l.PinnedWeight, l.PinnedReverseWeight)
		}
		if l := c.installed[pairOf(a, b)]; l != nil && l.Weight > 0 {
			edge.InstalledWeight, edge.InstalledReverseWeight = fromLowerEnd(l.A, l.B, l.Weight, l.ReverseWeight)
			edge.WeightChangeCost = l.WeightChangeCost
		}
		c.edgeAt[pairOf(a, b)] = len(c.Edges)
		c.Sites[a].Edges = append(c.Sites[a].Edges, len(c.Edges))
		c.Sites[b].Edges = append(c.Sites[b].Edges, len(c.Edges))
		c.Edges = append(c.Edges, edge)
	}
}

// fromLowerEnd returns the weights of a link from a to b as seen from the lower of the two.
func fromLowerEnd(a, b, weight, reverse int) (int, int) {
	reverse = cmp.Or(reverse, weight)
	if a > b {
		return reverse, weight
	}
	return weight, reverse
}

func (c *catalogue) delayMs(a, b int) float64 {
	if l := c.listed[pairOf(a, b)]; l != nil && l.DelayMs != nil {
		return *l.DelayMs
	}
	return c.km(a, b) * model.DelayMsPerKm
}

func (c *catalogue) km(a, b int) float64 {
	if l := c.listed[pairOf(a, b)]; l != nil && l.Km != nil {
		return *l.Km
	}
	if p, q := c.Locations[a], c.Locations[b]; p.HasCoordinates && q.HasCoordinates {
		return cmp.Or(c.RouteFactor, 1) * greatCircleKm(p, q)
	}
	return 0
}

func greatCircleKm(a, b model.Location) float64 {
	const radius, radian = 6371, math.Pi / 180
	p, q := a.Latitude*radian, b.Latitude*radian
	along, across := math.Sin((q-p)/2), math.Sin((b.Longitude-a.Longitude)*radian/2)
	return 2 * radius * math.Asin(math.Sqrt(min(1, along*along+math.Cos(p)*math.Cos(q)*across*across)))
}
