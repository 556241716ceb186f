package measure

import (
	"reflect"
	"testing"
)

// stored is a matrix as version 1 wrote it. Clusters hold such bytes, so they must always read.
const stored = "NPTM\x01\x03\x01a\x01b\x05Köln\x02\x01\x06\x41\x73\x12\xd0\x00\x00\x00\x00\x3f\xe0\x00\x00\x00\x00\x00\x00"

var storedMatrix = Matrix{Names: []string{"a", "b", "Köln"}, Pairs: []Pair{{0, 1, 20e6}, {2, 1, 0.5}}}

func TestStoredForm(t *testing.T) {
	if data, _ := storedMatrix.MarshalBinary(); string(data) != stored {
		t.Errorf("wrote %q", data)
	}
	var m Matrix
	if err := m.UnmarshalBinary([]byte(stored)); err != nil || !reflect.DeepEqual(m, storedMatrix) {
		t.Errorf("read %+v, %v", m, err)
	}
	for size := range len(stored) {
		if err := m.UnmarshalBinary([]byte(stored[:size])); err == nil {
			t.Errorf("accepted the first %d bytes", size)
		}
	}
}

var eachMatrix = Matrix{
	Names: []string{"a", "b", "c"}, Pairs: []Pair{{0, 1, 60}, {1, 2, 40.5}},
	Snapshots: []Snapshot{{"day", []Pair{{0, 1, 60}}}, {"night", []Pair{{0, 1, 10}, {1, 2, 40.5}}}},
}

func TestSnapshotsAreStoredExactly(t *testing.T) {
	data, _ := eachMatrix.MarshalBinary()
	var m Matrix
	if err := m.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(m, eachMatrix) {
		t.Errorf("read %+v, %v", m, err)
	}
	for size := range data {
		if err := m.UnmarshalBinary(data[:size]); err == nil {
			t.Errorf("accepted the first %d bytes", size)
		}
	}
}

func TestDriftUnderEach(t *testing.T) {
	later := eachMatrix
	later.Snapshots = []Snapshot{{"night", eachMatrix.Snapshots[1].Pairs}, {"next day", []Pair{{0, 1, 60}}}, {"quiet", []Pair{{1, 2, 5}}}}
	if got := DriftPercent(&eachMatrix, &later); got != 0 {
		t.Errorf("traffic that was planned for drifts by %v", got)
	}
	later.Snapshots = []Snapshot{{"both at once", []Pair{{0, 1, 60}, {1, 2, 30}}}}
	if got := DriftPercent(&eachMatrix, &later); got != 50 {
		t.Errorf("peaks that now coincide drift by %v; want 50", got)
	}
}

func TestDriftPercent(t *testing.T) {
	before := &Matrix{Names: []string{"a", "b", "c"}, Pairs: []Pair{{0, 1, 60}, {1, 2, 40}}}
	for want, after := range map[float64]*Matrix{
		0:   {Names: []string{"c", "b", "a"}, Pairs: []Pair{{1, 0, 40}, {2, 1, 60}}},
		20:  {Names: before.Names, Pairs: []Pair{{0, 1, 50}, {1, 2, 50}}},
		80:  {Names: []string{"a", "b", "d"}, Pairs: []Pair{{0, 1, 60}, {1, 2, 40}}},
		100: nil,
	} {
		if got := DriftPercent(before, after); got != want {
			t.Errorf("drift to %v is %v; want %v", after, got, want)
		}
	}
	if DriftPercent(nil, nil) != 0 || DriftPercent(nil, before) != 100 {
		t.Error("drift from no traffic is wrong")
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	f.Add([]byte(stored))
	each, _ := eachMatrix.MarshalBinary()
	f.Add(each)
	f.Fuzz(func(t *testing.T, data []byte) {
		var m Matrix
		if m.UnmarshalBinary(data) != nil {
			return
		}
		for _, p := range m.Pairs {
			if n := int32(len(m.Names)); p.From >= n || p.To >= n || p.From == p.To || !(p.Rate >= 0) {
				t.Errorf("read %+v among %d names", p, n)
			}
		}
	})
}
