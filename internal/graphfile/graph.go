// Package graphfile reads a network from GraphML, GML or node-link JSON.
package graphfile

import (
	"regexp"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/topology"
)

// Format is a way to write a graph.
type Format string

// The formats.
const (
	GraphML  Format = "GraphML"
	GML      Format = "GML"
	NodeLink Format = "node-link JSON"
)

var (
	graphMLStart = regexp.MustCompile(`<(\w+:)?graphml[\s>/]`)
	gmlStart     = regexp.MustCompile(`(?i)(^|\s)graph\s*\[`)
)

// Detect returns the format of a text, or "" if it is no graph.
func Detect(text string) Format {
	const enough = 1 << 16
	text = strings.TrimSpace(text)
	head := text[:min(len(text), enough)]
	switch {
	case strings.HasPrefix(text, "<"):
		if graphMLStart.MatchString(head) {
			return GraphML
		}
	case strings.HasPrefix(text, "{"):
		if strings.Contains(text, `"nodes"`) {
			return NodeLink
		}
	case gmlStart.MatchString(head):
		return GML
	}
	return ""
}

// attributes are keyed by textfile.Keyword, since programs differ in case and underscores.
type attributes map[string]string

func (a attributes) set(name, value string) {
	if value = strings.TrimSpace(value); value != "" {
		a[textfile.Keyword(name)] = value
	}
}

type node struct {
	id string
	attributes
	// line is 0 where the format does not tell.
	line int
}

type edge struct {
	source, target string
	directed       bool
	attributes
	line int
}

// graph is what all formats have in common.
type graph struct {
	nodes []node
	edges []edge
	notes []string
}

// Read reads a graph. The unit, such as mbps, is that of capacities that have none; it may be empty.
func Read(doc *textfile.Document, unit string) (*topology.Network, error) {
	parse := map[Format]func(*textfile.Document) (*graph, error){GraphML: parseGraphML, GML: parseGML, NodeLink: parseNodeLink}[Detect(doc.Text)]
	if parse == nil {
		return nil, doc.Errorf(0, "is none of GraphML, GML and node-link JSON")
	}
	g, err := parse(doc)
	if err != nil {
		return nil, err
	}
	if len(g.nodes) == 0 {
		return nil, doc.Errorf(0, "has no nodes")
	}
	c := converter{graph: g, doc: doc, unit: unit, network: &topology.Network{Notes: g.notes}, used: map[string]bool{}}
	return c.network, c.convert()
}
