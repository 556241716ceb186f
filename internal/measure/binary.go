package measure

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// The binary form is the magic, a version, the names and the pairs. Version 2 adds the snapshots.
const (
	magic            = "NPTM"
	plainVersion     = 1
	snapshotsVersion = 2
)

// MarshalBinary writes the names, the steps from pair to pair, and the rates, each as one block,
// which compresses well. Equal matrices give equal bytes.
func (m *Matrix) MarshalBinary() ([]byte, error) {
	version := byte(plainVersion)
	if len(m.Snapshots) > 0 {
		version = snapshotsVersion
	}
	data := append(make([]byte, 0, 16*len(m.Names)+9*len(m.Pairs)+32), magic...)
	data = binary.AppendUvarint(append(data, version), uint64(len(m.Names)))
	for _, name := range m.Names {
		data = appendText(data, name)
	}
	data = m.appendPairs(data, m.Pairs, appendFloat)
	if version == plainVersion {
		return data, nil
	}
	data = binary.AppendUvarint(data, uint64(len(m.Snapshots)))
	for _, snapshot := range m.Snapshots {
		data = m.appendPairs(appendText(data, snapshot.Name), snapshot.Pairs, appendCompact)
	}
	return data, nil
}

func (m *Matrix) appendPairs(data []byte, pairs []Pair, appendRate func([]byte, float64) []byte) []byte {
	if !slices.IsSortedFunc(pairs, comparePairs) {
		pairs = slices.SortedFunc(slices.Values(pairs), comparePairs)
	}
	data = binary.AppendUvarint(data, uint64(len(pairs)))
	previous := 0
	for _, p := range pairs {
		cell := int(p.From)*len(m.Names) + int(p.To)
		data = binary.AppendUvarint(data, uint64(cell-previous))
		previous = cell
	}
	for _, p := range pairs {
		data = appendRate(data, p.Rate)
	}
	return data
}

func appendText(data []byte, text string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(text))), text...)
}

func appendFloat(data []byte, bps float64) []byte {
	return binary.BigEndian.AppendUint64(data, math.Float64bits(bps))
}

const largestCompactRate = 1 << 53

// appendCompact writes a whole rate, as most are, as a varint, and any other as 0 and its bits.
func appendCompact(data []byte, bps float64) []byte {
	if bps >= 1 && bps <= largestCompactRate && bps == math.Trunc(bps) {
		return binary.AppendUvarint(data, uint64(bps))
	}
	return appendFloat(append(data, 0), bps)
}

var errDamaged = errors.New("the stored traffic matrix is damaged or of a newer version")

// UnmarshalBinary reads what MarshalBinary wrote.
func (m *Matrix) UnmarshalBinary(data []byte) error {
	data, ok := bytes.CutPrefix(data, []byte(magic))
	d := decoder{data: data, ok: ok}
	version := d.number(snapshotsVersion)
	read := Matrix{Names: make([]string, d.number(min(len(d.data), math.MaxUint16)))}
	for i := range read.Names {
		read.Names[i] = d.text()
	}
	read.Pairs = d.pairs(len(read.Names), d.float)
	if version == snapshotsVersion {
		for range d.number(len(d.data) / 2) {
			read.Snapshots = append(read.Snapshots, Snapshot{Name: d.text(), Pairs: d.pairs(len(read.Names), d.compact)})
		}
	}
	if !d.ok || version < plainVersion || len(d.data) > 0 {
		return errDamaged
	}
	*m = read
	return nil
}

// decoder yields zeros once it has met damage.
type decoder struct {
	data []byte
	ok   bool
}

// number reads a whole number, which counts as damage if it is above the limit.
func (d *decoder) number(limit int) int {
	n, size := binary.Uvarint(d.data)
	d.ok = d.ok && size > 0 && limit >= 0 && n <= uint64(limit)
	if !d.ok {
		return 0
	}
	d.data = d.data[size:]
	return int(n)
}

func (d *decoder) take(size int) []byte {
	d.ok = d.ok && size <= len(d.data)
	if !d.ok {
		return make([]byte, size)
	}
	taken := d.data[:size]
	d.data = d.data[size:]
	return taken
}

func (d *decoder) text() string { return string(d.take(d.number(len(d.data)))) }

func (d *decoder) float() float64 {
	bps := math.Float64frombits(binary.BigEndian.Uint64(d.take(8)))
	d.ok = d.ok && bps >= 0 && !math.IsInf(bps, 0)
	return bps
}

func (d *decoder) compact() float64 {
	if whole := d.number(largestCompactRate); whole > 0 {
		return float64(whole)
	}
	return d.float()
}

func (d *decoder) pairs(names int, rate func() float64) []Pair {
	pairs := make([]Pair, d.number(len(d.data)/2))
	cell := 0
	for i := range pairs {
		step := d.number(names*names - 1 - cell)
		cell += step
		if step == 0 || cell/names == cell%names {
			d.ok = false
			return nil
		}
		pairs[i].From, pairs[i].To = int32(cell/names), int32(cell%names)
	}
	for i := range pairs {
		pairs[i].Rate = rate()
	}
	return pairs
}
