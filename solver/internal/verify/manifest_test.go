package verify

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// object is a part of a NetworkPlan or a result, as JSON.
type object map[string]any

// with adds a field if it applies.
func (o object) with(applies bool, key string, value any) object {
	if applies {
		o[key] = value
	}
	return o
}

func (o object) limited(key string, limit float64) object {
	return o.with(!math.IsInf(limit, 1), key, limit)
}

func (o object) weighted(forward, reverse int) object {
	return o.with(forward != 0, "ospfWeight", forward).with(reverse != 0, "reverseOspfWeight", reverse)
}

func mapped[T, U any](list []T, convert func(T) U) []U {
	converted := []U{}
	for _, item := range list {
		converted = append(converted, convert(item))
	}
	return converted
}

func levelNames(set model.Levels) []string {
	names := []string{}
	for level := model.Access; level <= model.Backbone; level++ {
		if set.Has(level) {
			names = append(names, level.String())
		}
	}
	return names
}

func ends(p *model.Problem, u, v int) object {
	return object{"from": p.Locations[u].Name, "to": p.Locations[v].Name}
}

func endName(p *model.Problem, end int) string {
	if end >= len(p.Locations) {
		return p.Exits[end-len(p.Locations)].Name
	}
	return p.Locations[end].Name
}

// specOf writes all of a problem but its traffic.
func specOf(p *model.Problem) object {
	name := func(u int) string { return p.Locations[u].Name }
	end := func(e model.Endpoint) string {
		if e.IsExit {
			return p.Exits[e.Index].Name
		}
		return name(e.Index)
	}
	return object{
		"objective": p.Objective.String(), "maxUtilizationPercent": 100 * p.MaxUtilization, "maxDelayMs": p.MaxDelayMs,
		"locations": locationsOf(p), "hardware": hardwareOf(p), "installed": installedOf(p),
		"links":          mapped(p.Links, func(l model.Link) object { return listedOf(p, l) }),
		"candidateLinks": object{"nearest": p.Nearest, "listedOnly": p.ListedOnly}.with(p.RouteFactor != 0, "routeFactor", p.RouteFactor),
		"backbone": object{
			"minNodes": p.Backbone.Min, "maxNodes": p.Backbone.Max, "survivability": p.Survivability.String(),
			"failureUtilizationPercent": 100 * p.FailureUtilization, "routing": p.Routing.String(), "weights": p.Weights.String(),
		},
		"aggregation": object{"minNodes": p.Aggregation.Min, "maxNodes": p.Aggregation.Max, "uplinks": max(p.AggregationUplinks, 1)},
		"access":      object{"uplinks": max(p.AccessUplinks, 1)},
		"exits":       mapped(p.Exits, func(e model.Exit) object { return object{"name": e.Name, "locations": mapped(e.Locations, name)} }),
		"sharedRisks": mapped(p.SharedRisks, func(r model.SharedRisk) object {
			return object{"name": r.Name, "links": mapped(r.Links, func(l [2]int) object { return ends(p, l[0], l[1]) })}
		}),
		"demands": mapped(p.DelayLimits, func(l model.DelayLimit) object {
			return object{"from": end(l.From), "to": end(l.To), "rate": 0, "maxDelayMs": l.MaxMs}
		}),
		"traffic": object{"measurements": object{"statistic": "Each"}},
	}.with(p.MaxWeightChanges != nil, "maxWeightChanges", p.MaxWeightChanges)
}

func locationsOf(p *model.Problem) []object {
	list := mapped(p.Locations, func(l model.Location) object {
		return object{"name": l.Name, "levels": levelNames(l.Levels), "siteCost": l.SiteCost}.
			with(l.HasCoordinates, "latitude", l.Latitude).with(l.HasCoordinates, "longitude", l.Longitude).
			with(l.Uplinks != 0, "uplinks", l.Uplinks).
			with(l.Routers != nil, "routers", mapped(l.Routers, func(r int) string { return p.Routers[r].Name }))
	})
	for _, pin := range p.PinnedParents {
		list[pin.Location]["parent"] = p.Locations[pin.Parent].Name
	}
	return list
}

func hardwareOf(p *model.Problem) object {
	return object{
		"routers": mapped(p.Routers, func(r model.Router) object {
			return object{
				"name": r.Name, "levels": levelNames(r.Levels), "cost": r.Cost, "maxChildren": r.MaxChildren, "maxBackboneLinks": r.MaxBackboneLinks,
			}.limited("capacity", r.Capacity)
		}),
		"linkTypes": mapped(p.LinkTypes, func(t model.LinkType) object {
			return object{
				"name": t.Name, "levels": levelNames(t.Levels), "capacity": t.Capacity, "fixedCost": t.FixedCost, "maxParallel": t.MaxParallel,
				"distanceCost": mapped(t.Bands, func(b model.Band) object { return object{"perKm": b.PerKm}.limited("upToKm", b.UpToKm) }),
			}.limited("maxKm", t.MaxKm)
		}),
	}
}

func listedOf(p *model.Problem, l model.Link) object {
	options := mapped(l.Offers, func(o model.Offer) object {
		return object{"type": p.LinkTypes[o.Type].Name}.with(o.Cost != nil, "cost", o.Cost)
	})
	return ends(p, l.A, l.B).weighted(l.PinnedWeight, l.PinnedReverseWeight).
		with(true, "setupCost", l.SetupCost).with(l.Required, "required", true).with(l.Forbidden, "forbidden", true).
		with(l.Km != nil, "km", l.Km).with(l.DelayMs != nil, "delayMs", l.DelayMs).with(l.Offers != nil, "options", options)
}

func installedOf(p *model.Problem) object {
	return object{
		"routers": mapped(p.Installed.Routers, func(r model.InstalledRouter) object {
			return object{
				"location": p.Locations[r.Location].Name, "router": p.Routers[r.Router].Name,
				"keepCost": r.KeepCost, "changeCost": r.ChangeCost, "removeCost": r.RemoveCost,
			}
		}),
		"links": mapped(p.Installed.Links, func(l model.InstalledLink) object {
			return object{
				"from": p.Locations[l.A].Name, "to": p.Locations[l.B].Name, "type": p.LinkTypes[l.Type].Name, "count": l.Count,
				"keepCost": l.KeepCost, "changeCost": l.ChangeCost, "removeCost": l.RemoveCost, "weightChangeCost": l.WeightChangeCost,
			}.weighted(l.Weight, l.ReverseWeight)
		}),
	}
}

func matricesOf(p *model.Problem) [][][3]any {
	return mapped(p.Matrices(), func(t *model.Traffic) (rows [][3]any) {
		sums := map[[2]int]float64{}
		eachDemand(p, t, func(from, to int, rate float64) { sums[[2]int{from, to}] += rate })
		for pair, rate := range sums {
			rows = append(rows, [3]any{endName(p, pair[0]), endName(p, pair[1]), rate})
		}
		return rows
	})
}

func resultOf(p *model.Problem, d *model.Design) object {
	uplink := func(parent int, c model.Circuits) object {
		return object{"parent": p.Locations[parent].Name, "type": p.LinkTypes[c.Type].Name, "count": c.Count}
	}
	levels := [3][]object{{}, {}, {}}
	for u, site := range d.Sites {
		entry := object{}
		if site.Level != model.Backbone {
			entry = uplink(site.Parent, site.Uplink).with(site.HasBackup(), "backup", uplink(site.Backup.Parent, site.Backup.Circuits))
		}
		entry["name"], entry["router"] = p.Locations[u].Name, p.Routers[max(site.Router, 0)].Name
		levels[site.Level] = append(levels[site.Level], entry)
	}
	links := mapped(d.Links, func(l model.BackboneLink) object {
		return ends(p, l.A, l.B).weighted(l.Weight, l.ReverseWeight).with(true, "type", p.LinkTypes[l.Type].Name).with(true, "count", l.Count)
	})
	return object{"backbone": object{"nodes": levels[model.Backbone], "links": links}, "aggregation": levels[model.Aggregation], "access": levels[model.Access]}
}
