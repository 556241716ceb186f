package plan

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
)

// sameTownKm is how near two entries of one name must be to count as one location.
const sameTownKm = 25

// JoinNamesakes makes one location of plain access sites that share a name and a town, as the
// buildings of a campus do in a large inventory. It stands at the last entry's coordinates and has
// the traffic of all. The notes say so. Any other repeated name, such as an entry that was pasted
// twice, is left for Build to refuse. Build and NewCollector call it themselves.
func JoinNamesakes(spec *v1alpha1.NetworkPlanSpec) (_ *v1alpha1.NetworkPlanSpec, notes []string) {
	const shown = 5
	joined := *spec
	joined.Locations = make([]v1alpha1.Location, 0, len(spec.Locations))
	index := make(map[string]int, len(spec.Locations))
	var names []string
	for _, l := range spec.Locations {
		if i, repeated := index[l.Name]; repeated {
			if both, ok := join(joined.Locations[i], l); ok {
				joined.Locations[i], names = both, append(names, strconv.Quote(l.Name))
				continue
			}
		}
		index[l.Name], joined.Locations = len(joined.Locations), append(joined.Locations, l)
	}
	if len(names) == 0 {
		return spec, nil
	}
	if len(names) > shown {
		names = append(names[:shown], fmt.Sprintf("%d more", len(names)-shown))
	}
	return &joined, []string{fmt.Sprintf("access sites that share a name within %d km count as one location with the traffic of all; "+
		"rename them to give each its own link: %s", sameTownKm, strings.Join(names, ", "))}
}

func join(first, last v1alpha1.Location) (v1alpha1.Location, bool) {
	if !isPlainSite(first) || !isPlainSite(last) {
		return last, false
	}
	var f faults
	sum := func(a, b v1alpha1.Rate) v1alpha1.Rate {
		return v1alpha1.Rate(rate.Format(f.rate(specPath, a, 0) + f.rate(specPath, b, 0)))
	}
	last.Traffic = v1alpha1.LocationTraffic{Out: sum(first.Traffic.Out, last.Traffic.Out), In: sum(first.Traffic.In, last.Traffic.In)}
	km := KmBetween(first, last)
	return last, km > 0 && km <= sameTownKm && f.count == 0
}

// isPlainSite reports whether a location has coordinates, perhaps traffic, and nothing else.
func isPlainSite(l v1alpha1.Location) bool {
	plain := v1alpha1.Location{Name: l.Name, Latitude: l.Latitude, Longitude: l.Longitude, Traffic: l.Traffic}
	return l.Latitude != nil && l.Longitude != nil && reflect.DeepEqual(l, plain)
}
