package export

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/netplanner/netplanner/internal/textfile"
)

// InterfaceMap names the interface that leads from one location to another. Parallel interfaces
// that are not aggregated have spaces between them.
type InterfaceMap map[[2]int]string

// WriteInterfaces writes an interface map with a row for each end of each backbone link and, in a
// design with backups, of each uplink.
func (n Network) WriteInterfaces(w io.Writer) error { return n.writeInterfaces(w, n.HasBackups()) }

// WriteAllInterfaces is WriteInterfaces with the uplinks of any design.
func (n Network) WriteAllInterfaces(w io.Writer) error { return n.writeInterfaces(w, true) }

func (n Network) writeInterfaces(w io.Writer, uplinks bool) error {
	var rows [][]any
	for _, r := range n.routers(nil, uplinks) {
		for _, p := range r.Ports {
			rows = append(rows, []any{r.Name, p.Neighbor, p.Name})
		}
	}
	return writeCSV(w, []string{"router", "neighbor", "interface"}, rows)
}

// mapColumns finds the router, the neighbour and the interface in a header.
func mapColumns(header []string) []int {
	var columns []int
	for _, words := range [][]string{
		{"router", "from", "location", "node"}, {"neighbor", "neighbour", "to", "peer"}, {"interface", "port"},
	} {
		columns = append(columns, slices.IndexFunc(header, func(cell string) bool { return slices.Contains(words, textfile.Keyword(cell)) }))
	}
	return columns
}

// ReadInterfaces reads CSV with the columns router, neighbor and interface. It may name links that
// the design does not build, so that one file serves for many designs.
func (n Network) ReadInterfaces(file textfile.File) (InterfaceMap, error) {
	doc, err := file.Decode(textfile.Verbose)
	if err != nil {
		return nil, err
	}
	table, found := doc.FindTable(func(cells []string) bool { return !slices.Contains(mapColumns(cells), -1) })
	if !found {
		return nil, doc.Errorf(1, "expected a CSV header with router, neighbor and interface; `netplanner export interfaces` writes one")
	}
	columns, locations, interfaces := mapColumns(table.Header.Cells), n.locationsByCell(), InterfaceMap{}
	for row, err := range table.Rows() {
		if err != nil {
			return nil, err
		}
		var ends [2]int
		for i := range ends {
			if ends[i], found = locations[row.Cell(columns[i])]; !found {
				return nil, table.CellErrorf(row, columns[i], "%s is not a location of the plan", table.Quote(row.Cell(columns[i])))
			}
		}
		names := strings.FieldsFunc(row.Cell(columns[2]), func(r rune) bool { return r == ' ' })
		switch name := strings.Join(names, " "); {
		case name == "":
		case slices.ContainsFunc(names, func(each string) bool { return !interfaceName.MatchString(each) }):
			return nil, table.Refuse(row, columns[2], errInterfaceName)
		case len(names) > 1 && slices.ContainsFunc(names, func(each string) bool { return !hasLetterAndDigit(each) }):
			return nil, table.Refuse(row, columns[2], errSpacedName)
		case interfaces[ends] != "" && interfaces[ends] != name:
			return nil, table.CellErrorf(row, columns[2], "an earlier row calls this interface %s; write parallel ones in one cell, with spaces between them", interfaces[ends])
		default:
			interfaces[ends] = name
		}
	}
	return interfaces, nil
}

var errSpacedName = errors.New("is no list of interface names; write each without a space, as in TenGigE0/0/0/1")

// hasLetterAndDigit tells a whole name from either half of "TenGigE 0/0/0/1".
func hasLetterAndDigit(name string) bool {
	return strings.ContainsFunc(name, unicode.IsLetter) && strings.ContainsFunc(name, unicode.IsDigit)
}

// locationsByCell knows each location by its name, and by the form that WriteInterfaces gives it.
func (n Network) locationsByCell() map[string]int {
	locations := map[string]int{}
	for u, l := range n.Problem.Locations {
		locations[strings.TrimSpace(defuse(l.Name))] = u
	}
	for u, l := range n.Problem.Locations {
		locations[l.Name] = u
	}
	return locations
}
