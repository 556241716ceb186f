package inventory

import (
	"errors"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

var routerHeadings = headings{
	"location":   {"location", "site", "name", "node"},
	"router":     {"router", "model", "routermodel"},
	"level":      {"level"},
	"keepCost":   {"keepcost"},
	"changeCost": {"changecost"},
	"removeCost": {"removecost"},
}

// Router is a row of a sheet of routers.
type Router struct {
	v1alpha1.InstalledRouter
	Line int
}

// ErrNoRouters means that a document has no header of a sheet of routers.
var ErrNoRouters = errors.New("is not a list of routers: expected a header with location and router")

// ReadRouters reads a sheet of routers in service.
func ReadRouters(doc *textfile.Document, options Options) (routers []Router, notes []string, err error) {
	s, found := routerHeadings.open(doc, options, "location", "router")
	if !found {
		return nil, nil, doc.Errorf(1, "%w", ErrNoRouters)
	}
	err = s.each(func() {
		routers = append(routers, Router{Line: s.row.Line, InstalledRouter: v1alpha1.InstalledRouter{
			Location: s.name("location"), Router: s.name("router"), Level: s.level(),
			KeepCost: s.cost("keepCost"), ChangeCost: s.cost("changeCost"), RemoveCost: s.cost("removeCost"),
		}})
	})
	return routers, s.notes(), err
}

func (s *sheet) level() v1alpha1.Level {
	for _, level := range []v1alpha1.Level{"", v1alpha1.LevelBackbone, v1alpha1.LevelAggregation} {
		if strings.EqualFold(s.text("level"), string(level)) {
			return level
		}
	}
	s.refuse("level", errLevel)
	return ""
}

var placeHeadings = headings{
	"id":        {"routerid", "id", "ospfrouterid", "rid", "nodeid", "loopback", "address", "ip", "ipaddress", "aliases", "alias", "router"},
	"name":      {"name", "hostname", "routername", "location", "site", "node", "city", "town"},
	"latitude":  {"latitude", "lat"},
	"longitude": {"longitude", "lon", "lng", "long"},
}

// Place gives a name or coordinates to a node that an importer knows by its ID or its name.
type Place struct {
	ID, Name            string
	Latitude, Longitude *float64
	Line                int
}

// ReadPlaces reads a sheet of IDs, names and coordinates.
func ReadPlaces(doc *textfile.Document, options Options) (places []Place, notes []string, err error) {
	s, found := placeHeadings.openAny(doc, options, "id name", "id latitude", "name latitude")
	if !found {
		return nil, nil, doc.Errorf(1, "is not a list of routers: expected a header with routerId and name, and perhaps latitude and longitude")
	}
	err = s.each(func() { places = append(places, s.place()) })
	return places, s.notes(), err
}

func (s *sheet) place() Place {
	p := Place{
		ID: s.text("id"), Name: strings.Clone(s.row.Cell(s.column("name"))), Line: s.row.Line,
		Latitude: s.degrees("latitude", 90), Longitude: s.degrees("longitude", 180),
	}
	if s.err == nil && (p.Latitude == nil) != (p.Longitude == nil) {
		s.err = s.Errorf(p.Line, "needs both latitude and longitude, or neither")
	}
	return p
}

func (s *sheet) degrees(kind string, limit float64) *float64 {
	cell := s.text(kind)
	if cell == "" {
		return nil
	}
	value, err := textfile.Degrees(cell, limit)
	if err != nil {
		s.refuse(kind, err)
	}
	return value
}
