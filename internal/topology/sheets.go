package topology

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

// directory finds nodes by their ID, or else by their name.
type directory map[string][]int

func (n *Network) directory() directory {
	d := directory{}
	for u, node := range n.Nodes {
		if node.Name != "" {
			d[node.Name] = append(d[node.Name], u)
		}
	}
	for u, node := range n.Nodes {
		d[node.ID] = []int{u}
	}
	return d
}

var errUnknownNode = errors.New("is not in the network")

func (d directory) find(key string) (int, error) {
	switch nodes := d[key]; len(nodes) {
	case 0:
		return 0, fmt.Errorf("%s %w", textfile.Quote(key), errUnknownNode)
	case 1:
		return nodes[0], nil
	default:
		return 0, fmt.Errorf("%d nodes are called %s; write the ID", len(nodes), textfile.Quote(key))
	}
}

// AddPlaces takes names and coordinates from a sheet.
func (n *Network) AddPlaces(doc *textfile.Document, options inventory.Options) error {
	places, notes, err := inventory.ReadPlaces(doc, options)
	if err != nil {
		return err
	}
	n.Notes = append(n.Notes, notes...)
	nodes, lines := n.directory(), map[int]int{}
	var unused []string
	for _, place := range places {
		// The cell may be a list of aliases, or an address with its prefix length.
		keys := append([]string{cmp.Or(place.ID, place.Name)}, strings.FieldsFunc(strings.ReplaceAll(place.ID, "/32", ""), func(r rune) bool {
			return strings.ContainsRune(",;| \n", r)
		})...)
		known := slices.IndexFunc(keys, func(key string) bool { return nodes[key] != nil })
		if known < 0 {
			unused = append(unused, keys[0])
			continue
		}
		u, err := nodes.find(keys[known])
		if err != nil {
			return doc.Errorf(place.Line, "%w", err)
		}
		if lines[u] > 0 {
			return doc.Errorf(place.Line, "describes the same router as line %d", lines[u])
		}
		lines[u] = place.Line
		node := &n.Nodes[u]
		node.Name = cmp.Or(place.Name, node.Name)
		node.Latitude, node.Longitude = cmp.Or(place.Latitude, node.Latitude), cmp.Or(place.Longitude, node.Longitude)
	}
	if len(lines) == 0 {
		return doc.Errorf(0, "names none of the network's nodes, whose IDs are like %s", textfile.Quote(n.Nodes[0].ID))
	}
	n.NoteEach(unused, "%s: rows of nodes that the network lacks are not used", doc.Name)
	return nil
}

// AddCapacities takes capacities, lengths and delays from a sheet of links.
func (n *Network) AddCapacities(doc *textfile.Document, options inventory.Options) error {
	sheet, err := inventory.ReadLinks(doc, options)
	if err != nil {
		return err
	}
	n.Notes = append(n.Notes, sheet.Notes...)
	rows, err := n.rowsByPair(sheet)
	if err != nil {
		return err
	}
	used := map[int]bool{}
	for _, group := range n.pairs() {
		described := rows[n.Circuits[group[0]].pair()]
		if len(described) == 0 {
			continue
		}
		if err := n.describe(group, described); err != nil {
			return sheet.Errorf(described[0].Line, "%w", err)
		}
		for _, row := range described {
			used[row.Line] = true
		}
	}
	if len(used) == 0 {
		return doc.Errorf(0, "names none of the network's links; from and to are names, or IDs like %s", textfile.Quote(n.Nodes[0].ID))
	}
	var unused []string
	for _, row := range sheet.Rows {
		if !used[row.Line] {
			unused = append(unused, row.From+" - "+row.To)
		}
	}
	n.NoteEach(unused, "%s: rows of links that the network lacks are not used", doc.Name)
	if slices.ContainsFunc(sheet.Rows, func(row inventory.Link) bool { return row.OSPFWeight > 0 }) {
		n.Notef("%s: only capacities, lengths and delays are taken from it, and no weights", doc.Name)
	}
	return nil
}

func (n *Network) rowsByPair(sheet *inventory.Links) (map[[2]int][]inventory.Link, error) {
	nodes, rows := n.directory(), map[[2]int][]inventory.Link{}
	for _, row := range sheet.Rows {
		a, errA := nodes.find(row.From)
		b, errB := nodes.find(row.To)
		if err := cmp.Or(errA, errB); errors.Is(err, errUnknownNode) {
			continue
		} else if err != nil {
			return nil, sheet.Errorf(row.Line, "%w", err)
		}
		if named, known := rate.OfCircuit(row.Type); row.Capacity == 0 && known && !named.Vague {
			row.Capacity = named.Bps * float64(named.Count)
		}
		pair := Circuit{A: a, B: b}.pair()
		rows[pair] = append(rows[pair], row)
	}
	return rows, nil
}

// describe gives the circuits of one pair the figures of its rows. The larger capacity goes with
// the lower weight. Rows that are alike are shared out, as the members of aggregated interfaces.
func (n *Network) describe(group []int, rows []inventory.Link) error {
	if len(rows) != len(group) {
		members := 0
		for _, row := range rows {
			if row.Capacity != rows[0].Capacity {
				return fmt.Errorf("the pair has %d links in the network and %d rows of different capacities; write one row for each link", len(group), len(rows))
			}
			members += int(max(row.Count, 1))
			rows[0].Km, rows[0].DelayMs = inventory.Larger(rows[0].Km, row.Km), inventory.Larger(rows[0].DelayMs, row.DelayMs)
		}
		if members > 1 && members%len(group) != 0 {
			return fmt.Errorf("the pair's %d circuits cannot be shared among its %d links in the network; write one row for each link", members, len(group))
		}
		each := rows[0]
		each.Count = int32(max(members/len(group), 1))
		rows = slices.Repeat([]inventory.Link{each}, len(group))
	}
	slices.SortStableFunc(rows, func(a, b inventory.Link) int {
		return cmp.Compare(b.Capacity*float64(max(b.Count, 1)), a.Capacity*float64(max(a.Count, 1)))
	})
	slices.SortStableFunc(group, func(i, j int) int {
		return n.Circuits[i].Weight + n.Circuits[i].ReverseWeight - n.Circuits[j].Weight - n.Circuits[j].ReverseWeight
	})
	for i, row := range rows {
		c := &n.Circuits[group[i]]
		c.Capacity, c.Count = cmp.Or(row.Capacity, c.Capacity), int(row.Count)
		c.Km, c.DelayMs = cmp.Or(row.Km, c.Km), cmp.Or(row.DelayMs, c.DelayMs)
	}
	return nil
}
