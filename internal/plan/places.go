package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
)

// place is a latitude and a longitude in degrees.
type place [2]float64

func placeOf(l v1alpha1.Location) place { return place{*l.Latitude, *l.Longitude} }

func (a place) kmTo(b place) float64 {
	const earthRadiusKm, radians = 6371, math.Pi / 180
	north, east := math.Sin((b[0]-a[0])*radians/2), math.Sin((b[1]-a[1])*radians/2)
	haversine := north*north + math.Cos(a[0]*radians)*math.Cos(b[0]*radians)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(max(haversine, 0), 1)))
}

// KmBetween is the great circle between two locations that have coordinates.
func KmBetween(a, b v1alpha1.Location) float64 { return placeOf(a).kmTo(placeOf(b)) }

// IsPlaced reports whether a location has coordinates.
func IsPlaced(l v1alpha1.Location) bool { return l.Latitude != nil && l.Longitude != nil }

func placeNotes(spec *v1alpha1.NetworkPlanSpec) []string {
	var notes, atZero []string
	var placed []v1alpha1.Location
	for _, l := range spec.Locations {
		switch {
		case !IsPlaced(l):
		case placeOf(l) == place{}:
			atZero = append(atZero, fmt.Sprintf("%q", l.Name))
		default:
			placed = append(placed, l)
		}
	}
	if len(atZero) > 0 {
		notes = append(notes, "latitude 0 and longitude 0 is in the sea, and often stands for an unknown place: "+inventory.Some(atZero))
	}
	if far := outliers(placed); len(far) > 0 {
		notes = append(notes, "check the coordinates of what lies far from all other locations: "+inventory.Some(far))
	}
	if free := linksWithoutLength(spec); len(free) > 0 {
		notes = append(notes, "links with no km and an end without coordinates count as 0 km, and so pay nothing for distance: "+inventory.Some(free))
	}
	return notes
}

// outliers describes the locations that are much farther from their nearest neighbour than most are
// from the middle, or that would join the others with their coordinates swapped.
func outliers(placed []v1alpha1.Location) []string {
	const fewest, mostTried = 3, 200
	if len(placed) < fewest {
		return nil
	}
	medianOf := func(value func(place) float64) float64 {
		values := make([]float64, len(placed))
		for i, l := range placed {
			values[i] = value(placeOf(l))
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	middle := place{medianOf(func(p place) float64 { return p[0] }), medianOf(func(p place) float64 { return p[1] })}
	radius := medianOf(middle.kmTo)
	farKm := min(max(1000, 3*radius), max(250, 8*radius))
	var far []string
	tried := 0
	for i, l := range placed {
		here := placeOf(l)
		if middle.kmTo(here) <= farKm || tried == mostTried {
			continue
		}
		tried++
		nearest := math.Inf(1)
		for j, other := range placed {
			if j != i {
				nearest = min(nearest, here.kmTo(placeOf(other)))
			}
		}
		switch swapped := middle.kmTo(place{here[1], here[0]}); {
		case math.Abs(here[1]) <= 90 && swapped < farKm && 4*swapped < middle.kmTo(here):
			far = append(far, fmt.Sprintf("%q (%.0f km; are latitude and longitude swapped?)", l.Name, middle.kmTo(here)))
		case nearest > farKm:
			far = append(far, fmt.Sprintf("%q (%.0f km)", l.Name, nearest))
		}
	}
	return far
}

// linksWithoutLength lists the candidate links that a tariff by distance would price at 0 km.
func linksWithoutLength(spec *v1alpha1.NetworkPlanSpec) []string {
	if !slices.ContainsFunc(spec.Hardware.LinkTypes, func(t v1alpha1.LinkType) bool { return len(t.DistanceCost) > 0 }) {
		return nil
	}
	unplaced := map[string]bool{}
	for _, l := range spec.Locations {
		unplaced[l.Name] = !IsPlaced(l)
	}
	var free []string
	for _, l := range spec.Links {
		priced := len(l.Options) > 0 && !slices.ContainsFunc(l.Options, func(o v1alpha1.LinkOption) bool { return o.Cost == nil })
		if (unplaced[l.From] || unplaced[l.To]) && l.Km == nil && !l.Forbidden && !priced {
			free = append(free, fmt.Sprintf("%q to %q", l.From, l.To))
		}
	}
	return free
}
