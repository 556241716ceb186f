package measure

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/internal/textfile"
)

// endNames are the keywords of the columns or labels that name a sender and a receiver, the preferred
// ones first. Those of one entry belong together.
var endNames = [][2][]string{
	{{"from"}, {"to"}},
	{{"source"}, {"target", "destination", "dest"}},
	{{"src"}, {"dst", "dest"}},
	{{"peersrcip", "peeripsrc"}, {"peerdstip", "peeripdst"}}, // pmacct's CSV and JSON
	{{"origin"}, {"destination"}},
	{{"sourcenode", "srcnode"}, {"targetnode", "dstnode"}},
	{{"fromsite", "sourcesite", "srcsite", "srcnetsite"}, {"tosite", "destinationsite", "dstsite", "dstnetsite"}},
	{{"sampleraddress", "exportername", "exporteraddress", "exportersite"}, {"bgpnexthop", "nexthop"}}, // goflow2 and Akvorado
	{{"srcip", "ipsrc", "srcaddr"}, {"dstip", "ipdst", "dstaddr"}},
}

const senderSide, receiverSide = 0, 1

var endSettings = [2]string{"fromLabel", "toLabel"}

func keywords(cells []string) []string {
	words := make([]string, len(cells))
	for i, cell := range cells {
		words[i] = textfile.Keyword(cell)
	}
	return words
}

// findColumns returns the columns that have one of the names, in the order of the names.
func findColumns(words []string, names ...string) []int {
	var columns []int
	for _, name := range names {
		if i := slices.Index(words, name); i >= 0 && name != "" {
			columns = append(columns, i)
		}
	}
	return columns
}

func findColumn(words []string, names ...string) int {
	return append(findColumns(words, names...), -1)[0]
}

func (c *Collector) chosenName(side int) string {
	return [2]string{c.settings.FromLabel, c.settings.ToLabel}[side]
}

// endColumn picks the column that the settings name, or else the first usual one that names a location
// in the rows, or else the first usual one. Those that go with the partner come first.
func (c *Collector) endColumn(side int, words []string, rows [][]string, partner int) int {
	if i := findColumn(words, textfile.Keyword(c.chosenName(side))); i >= 0 {
		return i
	}
	var matching, others []string
	for _, names := range endNames {
		if partner >= 0 && slices.Contains(names[1-side], words[partner]) {
			matching = append(matching, names[side]...)
		} else {
			others = append(others, names[side]...)
		}
	}
	candidates := slices.DeleteFunc(findColumns(words, append(matching, others...)...), func(i int) bool { return i == partner })
	for _, i := range candidates {
		if slices.ContainsFunc(rows, func(row []string) bool { return i < len(row) && c.names.knows(row[i]) }) {
			return i
		}
	}
	return append(candidates, -1)[0]
}

func (c *Collector) endColumns(words []string, rows [][]string) (from, to int, ok bool) {
	from = c.endColumn(senderSide, words, rows, findColumn(words, textfile.Keyword(c.settings.ToLabel)))
	to = c.endColumn(receiverSide, words, rows, from)
	return from, to, from >= 0 && to >= 0 && from != to
}

func (c *Collector) hasEnds(cells []string) bool {
	_, _, ok := c.endColumns(keywords(cells), nil)
	return ok
}

// chosenLabel tracks which files have a label that the settings name.
type chosenLabel struct {
	found bool
	// lacking is the first file without it.
	lacking string
}

// trackChosenLabels takes the keywords of a file's columns or labels.
func (c *Collector) trackChosenLabels(words []string) {
	for side := range c.chosen {
		switch name, label := c.chosenName(side), &c.chosen[side]; {
		case name == "":
		case slices.Contains(words, textfile.Keyword(name)):
			label.found = true
		case label.lacking == "":
			label.lacking = c.file.name
		}
	}
}

// checkChosenLabels lets the usual names serve only beside a file that has the chosen one, as in a mix of formats.
func (c *Collector) checkChosenLabels() error {
	for side, label := range c.chosen {
		if label.lacking == "" {
			continue
		}
		fault := fmt.Sprintf("%s: has no label or column %q, which %s names", label.lacking, c.chosenName(side), c.settings.name(endSettings[side]))
		if !label.found {
			return fmt.Errorf("%s; correct the setting, or remove it", fault)
		}
		c.summary.assume("%s; the usual names stand in", fault)
	}
	return nil
}
