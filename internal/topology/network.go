// Package topology turns a network that an importer has read into a plan with spec.installed.
package topology

import (
	"fmt"

	"github.com/netplanner/netplanner/internal/inventory"
)

// Network is routers and the circuits between them, as far as a file tells.
type Network struct {
	Nodes    []Node
	Circuits []Circuit
	// Notes tell what was assumed or left out.
	Notes []string
}

// Node is a router.
type Node struct {
	// ID is unique. Name may be empty or repeated.
	ID, Name            string
	Latitude, Longitude *float64
	// Aliases are the addresses under which measurements may know it.
	Aliases []string
}

// Circuit joins two nodes, given by their index. A pair may have several.
type Circuit struct {
	A, B int
	// Count is the number of members of an aggregated interface. 0 counts as 1.
	Count int
	// Capacity is that of each member, or 0 if it is unknown.
	Capacity float64
	// Weight is from A to B. Both are 0 in a network that has no weights.
	Weight, ReverseWeight int
	// Pinned weights cannot be tuned link by link.
	Pinned      bool
	Km, DelayMs *float64
}

// Notef adds a note.
func (n *Network) Notef(format string, args ...any) {
	n.Notes = append(n.Notes, fmt.Sprintf(format, args...))
}

// NoteEach adds a note that ends with some of the items, unless there are none.
func (n *Network) NoteEach(items []string, format string, args ...any) {
	if len(items) > 0 {
		n.Notef("%s: %s", fmt.Sprintf(format, args...), inventory.Some(items))
	}
}

// reversed is the same circuit from its other end.
func (c Circuit) reversed() Circuit {
	c.A, c.B = c.B, c.A
	c.Weight, c.ReverseWeight = c.ReverseWeight, c.Weight
	return c
}

func (c Circuit) pair() [2]int { return [2]int{min(c.A, c.B), max(c.A, c.B)} }

// pairs groups the indices of the circuits by their ends, in the order of each group's first.
func (n *Network) pairs() [][]int {
	var groups [][]int
	index := map[[2]int]int{}
	for i, c := range n.Circuits {
		at, known := index[c.pair()]
		if !known {
			at = len(groups)
			index[c.pair()] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], i)
	}
	return groups
}

// ends names a circuit in a note, once the nodes have their names.
func (n *Network) ends(c Circuit) string {
	return n.Nodes[c.A].Name + " - " + n.Nodes[c.B].Name
}
