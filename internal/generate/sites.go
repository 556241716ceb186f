package generate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// placeSites puts the first sites at the centres of the first towns, and the rest around the towns
// that are served.
func placeSites(rng *rand.Rand, count, centres, served int) []v1alpha1.Location {
	sites := make([]v1alpha1.Location, 0, count)
	for _, t := range towns[:min(centres, len(towns))] {
		sites = append(sites, v1alpha1.Location{Name: t.name, Latitude: ptr.To(t.latitude), Longitude: ptr.To(t.longitude)})
	}
	inTown := map[string]int{}
	for len(sites) < count {
		t := pick(rng, towns[:min(served, len(towns))])
		inTown[t.name]++
		sites = append(sites, near(rng, t, fmt.Sprintf("%s-%d", t.name, inTown[t.name])))
	}
	return sites
}

func pick(rng *rand.Rand, among []town) town {
	total := 0.0
	for _, t := range among {
		total += t.weight
	}
	left := rng.Float64() * total
	for _, t := range among {
		if left -= t.weight; left < 0 {
			return t
		}
	}
	return among[0]
}

// near places a site in a town or, half of the time, in its region. Regions lean inland.
func near(rng *rand.Rand, t town, name string) v1alpha1.Location {
	const kmPerDegree, midLatitude, midLongitude = 111.2, 51.0, 10.2
	km, inland := 4.0, 0.0
	if rng.IntN(2) == 0 {
		km, inland = 17, 0.08
	}
	latitude := t.latitude + inland*(midLatitude-t.latitude) + rng.NormFloat64()*km/kmPerDegree
	longitude := t.longitude + inland*(midLongitude-t.longitude) + rng.NormFloat64()*km/kmPerDegree/math.Cos(t.latitude*math.Pi/180)
	return v1alpha1.Location{Name: name, Latitude: ptr.To(math.Round(latitude*1e3) / 1e3), Longitude: ptr.To(math.Round(longitude*1e3) / 1e3)}
}
