package plan

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// siteColumn is a kind of column in a CSV of sites.
type siteColumn int

const (
	nameColumn siteColumn = iota
	latitudeColumn
	longitudeColumn
	levelsColumn
	outColumn
	inColumn
	siteCostColumn
	routersColumn
	aliasesColumn
	parentColumn
	uplinksColumn
)

// siteHeadings are the keywords of each kind of column, with the field's own name first and then in
// order of preference. A site receives what its users download.
var siteHeadings = [...][]string{
	nameColumn: {
		"name", "location", "site", "sitename", "locationname", "node", "city",
		"nodename", "popname", "pop", "town", "townname", "cityname", "towncity", "citytown", "place", "hostname",
	},
	latitudeColumn:  {"latitude", "lat"},
	longitudeColumn: {"longitude", "lon", "lng", "long"},
	levelsColumn:    {"levels", "level", "role", "roles", "siterole", "layer", "tier", "sitetype", "type"},
	outColumn:       trafficHeadings("out", "outbound", "egress", "up", "upstream", "upload", "tx", "sent"),
	inColumn:        trafficHeadings("in", "inbound", "ingress", "down", "downstream", "download", "rx", "received"),
	siteCostColumn:  {"sitecost"},
	routersColumn:   {"routers"},
	aliasesColumn:   {"aliases", "alias"},
	parentColumn:    {"parent"},
	uplinksColumn:   {"uplinks"},
}

func trafficHeadings(directions ...string) []string {
	var headings []string
	for _, direction := range directions {
		headings = append(headings, direction)
		for _, word := range []string{"traffic", "peak", "peaktraffic", "busyhour", "max"} {
			headings = append(headings, word+direction, direction+word)
		}
		headings = append(headings, "peak"+direction+"traffic")
	}
	return headings
}

// headingUnit is the end of a heading such as "out (Mbit/s)", "in_gbps" or "latitude [deg]".
var headingUnit = regexp.MustCompile(`(?i)(\(.*\)|\[.*\]|[kmgt]?(bps|b/s|bits?[/_p]?s))\s*$`)

// siteColumns returns the column of each kind, or -1, and the keyword of each column.
func siteColumns(cells []string) (columns [len(siteHeadings)]int, words []string) {
	for _, cell := range cells {
		words = append(words, textfile.Keyword(headingUnit.ReplaceAllString(norm.NFKC.String(cell), "")))
	}
	for kind, headings := range siteHeadings {
		columns[kind] = -1
		for _, heading := range slices.Backward(headings) {
			if i := slices.Index(words, heading); i >= 0 {
				columns[kind] = i
			}
		}
	}
	return columns, words
}

// isSitesHeader asks for more than a name, so that a list of anything else is not taken for
// locations and published in a result.
func isSitesHeader(cells []string) bool {
	// A line of YAML or JSON may have the same words.
	if slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "{") }) {
		return false
	}
	columns, words := siteColumns(cells)
	both := func(a, b siteColumn) bool { return columns[a] >= 0 && columns[b] >= 0 }
	return columns[nameColumn] >= 0 &&
		(columns[latitudeColumn] >= 0 || columns[longitudeColumn] >= 0 || both(outColumn, inColumn) ||
			columns[siteCostColumn] >= 0 || slices.Contains(words, "levels"))
}

// levelWords has the levels under the names that planners give a site's role.
var levelWords = map[string]v1alpha1.Level{
	"backbone": v1alpha1.LevelBackbone, "core": v1alpha1.LevelBackbone, "hub": v1alpha1.LevelBackbone,
	"aggregation": v1alpha1.LevelAggregation, "agg": v1alpha1.LevelAggregation, "metro": v1alpha1.LevelAggregation,
	"distribution": v1alpha1.LevelAggregation,
	"access":       v1alpha1.LevelAccess, "edge": v1alpha1.LevelAccess, "spoke": v1alpha1.LevelAccess, "branch": v1alpha1.LevelAccess,
}

func parseLevels(cell string) ([]v1alpha1.Level, error) {
	words, err := splitList(strings.ToLower(cell), ",;|/+&\n ")
	var found []v1alpha1.Level
	for _, word := range words {
		level, ok := levelWords[word]
		switch {
		case ok && !slices.Contains(found, level):
			found = append(found, level)
		case !ok && (len(words) == 1 || !slices.Contains([]string{"or", "and", "site", "node", "pop"}, word)):
			return nil, errors.New("is not a list of Backbone, Aggregation and Access")
		}
	}
	return found, err
}

func parseUplinks(cell string) (int32, error) {
	if cell != "1" && cell != "2" {
		return 0, errors.New("is neither 1 nor 2")
	}
	return int32(cell[0] - '0'), nil
}
