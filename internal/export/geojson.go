package export

import (
	"encoding/json"
	"errors"
	"io"
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

type feature struct {
	Type       string         `json:"type"`
	Geometry   *geometry      `json:"geometry"`
	Properties map[string]any `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// position is longitude, then latitude.
type position [2]float64

// WriteGeoJSON writes every location and link as a feature of RFC 7946. Those that lack
// coordinates have no geometry.
func (n Network) WriteGeoJSON(w io.Writer) error {
	var features []feature
	located := false
	for u, location := range n.Problem.Locations {
		features = append(features, n.locationFeature(u))
		located = located || location.HasCoordinates
	}
	if !located {
		return errNoCoordinates
	}
	columns, rows := n.linkTable()
	for i, l := range n.Links() {
		features = append(features, n.linkFeature(l, columns, rows[i]))
	}
	return json.NewEncoder(w).Encode(struct {
		Type     string    `json:"type"`
		Features []feature `json:"features"`
	}{"FeatureCollection", features})
}

// errNoCoordinates means that there is nothing to put on a geographic map.
var errNoCoordinates = errors.New("no location has coordinates; `netplanner report --out map.svg` draws such a plan as a graph")

func (n Network) locationFeature(u int) feature {
	location, site := n.Problem.Locations[u], n.Design.Sites[u]
	f := feature{Type: "Feature", Properties: map[string]any{"kind": "location", "name": location.Name, "level": site.Level.String()}}
	if location.HasCoordinates {
		f.Geometry = &geometry{"Point", position{location.Longitude, location.Latitude}}
	}
	if site.Level != model.Access {
		f.Properties["router"] = n.Problem.Routers[site.Router].Name
	}
	if site.Level != model.Backbone {
		f.Properties["parent"] = n.Name(site.Parent)
	}
	if site.HasBackup() {
		f.Properties["backupParent"] = n.Name(site.Backup.Parent)
	}
	if exits := n.exitsAt(u); exits != nil {
		f.Properties["exits"] = exits
	}
	return f
}

func (n Network) linkFeature(l Link, columns []string, row []any) feature {
	f := feature{Type: "Feature", Properties: map[string]any{"kind": "link"}}
	for i, value := range row {
		if value != nil {
			f.Properties[columns[i]] = value
		}
	}
	if a, b := n.Problem.Locations[l.A], n.Problem.Locations[l.B]; a.HasCoordinates && b.HasCoordinates {
		f.Geometry = lineBetween(position{a.Longitude, a.Latitude}, position{b.Longitude, b.Latitude})
	}
	return f
}

// lineBetween cuts a line at the antimeridian, or maps would draw it the long way round.
func lineBetween(a, b position) *geometry {
	across := math.Abs(a[0] - b[0])
	if across <= 180 {
		return &geometry{"LineString", []position{a, b}}
	}
	edge, latitude := math.Copysign(180, a[0]), a[1]
	if across < 360 {
		latitude += (b[1] - a[1]) * math.Abs(edge-a[0]) / (360 - across)
	}
	return &geometry{"MultiLineString", [][]position{{a, {edge, latitude}}, {{-edge, latitude}, b}}}
}
