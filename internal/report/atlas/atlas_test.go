package atlas

import (
	"bytes"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func TestTheStoredWorldIsWhatEncodeWrites(t *testing.T) {
	if !bytes.Equal(Encode(Load()), stored) {
		t.Error("world.bin does not survive decoding and encoding; write it again with hack/basemap")
	}
}

func TestLandAndSeaAreWhereTheyBelong(t *testing.T) {
	world := Load()
	for name, place := range map[string]struct {
		latitude, longitude float64
		land                bool
	}{
		"Leeds": {53.8, -1.55, true}, "Alice Springs": {-23.7, 133.9, true}, "Denver": {39.7, -105, true},
		"Chukotka, past the 180th meridian": {67, -177, true}, "Antarctica": {-80, 40, true},
		"the North Sea": {56, 3, false}, "the Caspian": {42, 50.5, false}, "the Norwegian Sea": {67, 0, false},
	} {
		rings := 0
		for _, ring := range world.Land {
			for _, turn := range []float64{-360, 0, 360} {
				if planar.RingContains(orb.Ring(ring), orb.Point{place.longitude + turn, place.latitude}) {
					rings++
				}
			}
		}
		if land := rings%2 == 1; land != place.land {
			t.Errorf("%s lies within %d rings", name, rings)
		}
	}
}
