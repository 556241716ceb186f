package model

import (
	"cmp"
	"slices"
)

// Design is an answer to a Problem.
type Design struct {
	// Sites has one entry for each location.
	Sites []Site
	Links []BackboneLink
}

// Site is what a design makes of one location.
type Site struct {
	Level Level
	// Router is None at the Access level.
	Router int
	// Parent is None, and Uplink is zero, in the backbone.
	Parent int
	Uplink Circuits
	// Backup is the second uplink. It is zero at a location that has none.
	Backup Backup
}

// Backup is the uplink that a location uses while its primary does not lead to the backbone.
type Backup struct {
	Parent int
	Circuits
}

// HasBackup reports whether the location has a second uplink.
func (s Site) HasBackup() bool { return s.Backup != Backup{} }

// Circuits is a bundle of Count circuits of one link type.
type Circuits struct{ Type, Count int }

// BackboneLink joins two backbone locations.
type BackboneLink struct {
	A, B int
	Circuits
	// Weight applies from A to B, and ReverseWeight from B to A. A ReverseWeight of 0 counts as Weight.
	Weight        int
	ReverseWeight int
}

// Weights returns the weights from A to B and from B to A.
func (l BackboneLink) Weights() (forward, reverse int) {
	return l.Weight, cmp.Or(l.ReverseWeight, l.Weight)
}

// Clone returns a copy that shares nothing with d.
func (d *Design) Clone() *Design {
	return &Design{Sites: slices.Clone(d.Sites), Links: slices.Clone(d.Links)}
}
