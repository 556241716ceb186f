package plan

import (
	"slices"

	"k8s.io/apimachinery/pkg/util/validation/field"

	"github.com/netplanner/netplanner/solver/model"
)

func (b *builder) addExits() {
	b.exits = b.newIndex("exit")
	for i, given := range b.spec.Exits {
		path := specPath.Child("exits").Index(i)
		b.exits.add(path.Child("name"), given.Name, i)
		for _, l := range b.spec.Locations {
			if l.Name == given.Name || slices.Contains(l.Aliases, given.Name) {
				b.addf(path.Child("name"), "%q already stands for the location %q", given.Name, l.Name)
			}
		}
		b.problem.Exits = append(b.problem.Exits, model.Exit{Name: given.Name, Locations: b.exitLocations(path.Child("locations"), given.Locations)})
	}
	const rounding = 1e-9
	if share := b.exitShare(); share > 1+rounding {
		b.addf(specPath.Child("exits"), "their sharePercent adds up to %.10g, which is more than 100", 100*share)
	}
}

func (b *builder) exitLocations(path *field.Path, names []string) []int {
	if len(names) == 0 {
		b.addf(path, "an exit needs at least one location")
	}
	var locations []int
	for i, name := range names {
		switch u := b.locations.find(path.Index(i), name); {
		case u == model.None:
		case slices.Contains(locations, u):
			b.addf(path.Index(i), "%q is listed twice", name)
		case b.problem.Locations[u].Levels != model.LevelsOf(model.Backbone):
			b.addf(path.Index(i), "%q is an exit's location, so it needs levels: [Backbone]", name)
		default:
			locations = append(locations, u)
		}
	}
	return locations
}

// exitShare is the share of every location's totals that the exits take.
func (b *builder) exitShare() float64 {
	share := 0.0
	for _, exit := range b.spec.Exits {
		share += exit.SharePercent / 100
	}
	return share
}

// endpoints looks up the ends of a demand, one of which may be an exit.
func (b *builder) endpoints(path *field.Path, from, to string) (model.Endpoint, model.Endpoint) {
	find := func(path *field.Path, name string) model.Endpoint {
		if i, ok := b.exits.byName[name]; ok {
			return model.Endpoint{Index: i, IsExit: true}
		}
		return model.Endpoint{Index: b.locations.find(path, name)}
	}
	if from == to {
		b.addf(path, "from and to are both %q", from)
	}
	source, target := find(path.Child("from"), from), find(path.Child("to"), to)
	if source.IsExit && target.IsExit && from != to {
		b.addf(path, "%q and %q are both exits; name the location at which the traffic enters or leaves", from, to)
	}
	return source, target
}
