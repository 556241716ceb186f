package plan

import (
	"cmp"
	"math"

	"k8s.io/apimachinery/pkg/util/validation/field"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// builder fills a problem and checks what the schema cannot: rates and cross-references.
type builder struct {
	*faults
	spec                          *v1alpha1.NetworkPlanSpec
	problem                       *solver.Problem
	locations, routers, linkTypes index
	exits                         index
}

// Build returns the problem of a spec that meets the schema and whose locations are resolved.
// The matrix may be nil. An error names each faulty field, one a line.
func Build(spec *v1alpha1.NetworkPlanSpec, measured *measure.Matrix) (*solver.Problem, error) {
	spec, _ = JoinNamesakes(spec)
	f := &faults{}
	b := builder{faults: f, spec: spec, problem: &solver.Problem{}, routers: f.newIndex("router"), linkTypes: f.newIndex("link type")}
	b.locations = f.locationNames(spec.Locations)
	b.addRules()
	b.addRouters()
	b.addLinkTypes()
	b.addLocations()
	b.addExits()
	b.addLinks()
	b.addSharedRisks()
	b.addInstalled()
	b.addTraffic(measured)
	b.limitSize()
	if err := f.err(); err != nil {
		return nil, err
	}
	return b.problem, nil
}

func limit(count *int32) int { return int(ptr.Deref(count, model.Unlimited)) }

var levels = map[v1alpha1.Level]model.Level{
	v1alpha1.LevelAccess: model.Access, v1alpha1.LevelAggregation: model.Aggregation, v1alpha1.LevelBackbone: model.Backbone,
}

func levelSet(names []v1alpha1.Level, fallback model.Levels) model.Levels {
	var set model.Levels
	for _, name := range names {
		set |= model.LevelsOf(levels[name])
	}
	return cmp.Or(set, fallback)
}

func (b *builder) addRouters() {
	for i, r := range b.spec.Hardware.Routers {
		path := specPath.Child("hardware", "routers").Index(i)
		b.routers.add(path.Child("name"), r.Name, i)
		b.problem.Routers = append(b.problem.Routers, model.Router{
			Name: r.Name, Levels: levelSet(r.Levels, model.LevelsOf(model.Backbone)), Cost: r.Cost,
			Capacity:    b.rate(path.Child("capacity"), r.Capacity, math.Inf(1)),
			MaxChildren: limit(r.MaxChildren), MaxBackboneLinks: limit(r.MaxBackboneLinks),
		})
	}
}

func (b *builder) addLinkTypes() {
	for i, t := range b.spec.Hardware.LinkTypes {
		path := specPath.Child("hardware", "linkTypes").Index(i)
		b.linkTypes.add(path.Child("name"), t.Name, i)
		capacity := b.rate(path.Child("capacity"), t.Capacity, 1)
		if capacity == 0 || t.Capacity == "" {
			b.addf(path.Child("capacity"), "must be above 0")
		}
		b.problem.LinkTypes = append(b.problem.LinkTypes, model.LinkType{
			Name: t.Name, Capacity: capacity, Levels: levelSet(t.Levels, model.AllLevels), FixedCost: t.FixedCost,
			Bands: b.bands(path.Child("distanceCost"), t.DistanceCost),
			MaxKm: ptr.Deref(t.MaxKm, math.Inf(1)), MaxParallel: int(max(t.MaxParallel, 1)),
		})
	}
}

func (b *builder) bands(path *field.Path, bands []v1alpha1.DistanceBand) []model.Band {
	var out []model.Band
	for i, band := range bands {
		end := ptr.Deref(band.UpToKm, math.Inf(1))
		switch {
		case band.UpToKm == nil && i < len(bands)-1:
			b.addf(path.Index(i).Child("upToKm"), "only the last band may omit it")
			return nil
		case i > 0 && end <= out[i-1].UpToKm:
			b.addf(path.Index(i).Child("upToKm"), "%g is not past the previous band's %g", end, out[i-1].UpToKm)
		}
		out = append(out, model.Band{UpToKm: end, PerKm: band.PerKm})
	}
	return out
}

// locationNames checks that every name and alias leads to one location, and indexes the names.
func (f *faults) locationNames(locations []v1alpha1.Location) index {
	path, names := specPath.Child("locations"), f.newIndex("location")
	if len(locations) == 0 {
		f.addf(path, "the plan needs at least one location, here or through locationsFrom")
	}
	for i, location := range locations {
		names.add(path.Index(i).Child("name"), location.Name, i)
	}
	aliases := map[string]int{}
	for i, location := range locations {
		for j, alias := range location.Aliases {
			owner, taken := names.byName[alias]
			if !taken {
				owner, taken = aliases[alias]
			}
			if taken && owner != i {
				f.addf(path.Index(i).Child("aliases").Index(j), "%q already stands for %q", alias, locations[owner].Name)
			}
			aliases[alias] = i
		}
	}
	return names
}

func (b *builder) addLocations() {
	for i, l := range b.spec.Locations {
		path := specPath.Child("locations").Index(i)
		if (l.Latitude == nil) != (l.Longitude == nil) {
			b.addf(path, "%q needs both latitude and longitude, or neither", l.Name)
		}
		location := model.Location{
			Name: l.Name, Levels: levelSet(l.Levels, model.LevelsOf(model.Access)), SiteCost: l.SiteCost, Uplinks: int(l.Uplinks),
			HasCoordinates: l.Latitude != nil, Latitude: ptr.Deref(l.Latitude, 0), Longitude: ptr.Deref(l.Longitude, 0),
		}
		if l.Routers != nil {
			location.Routers = make([]int, len(l.Routers))
		}
		for j, name := range l.Routers {
			location.Routers[j] = b.routers.find(path.Child("routers").Index(j), name)
		}
		b.problem.Locations = append(b.problem.Locations, location)
		if l.Parent == "" {
			continue
		}
		parent := b.locations.find(path.Child("parent"), l.Parent)
		if parent == i {
			b.addf(path.Child("parent"), "%q cannot be its own parent", l.Name)
		}
		b.problem.PinnedParents = append(b.problem.PinnedParents, model.PinnedParent{Location: i, Parent: parent})
	}
}
