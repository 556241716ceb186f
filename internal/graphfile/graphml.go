package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

type xmlDocument struct {
	Keys []struct {
		ID      string `xml:"id,attr"`
		For     string `xml:"for,attr"`
		Name    string `xml:"attr.name,attr"`
		Default string `xml:"default"`
	} `xml:"key"`
	Graphs []xmlGraph `xml:"graph"`
}

type xmlGraph struct {
	EdgeDefault string       `xml:"edgedefault,attr"`
	Nodes       []xmlElement `xml:"node"`
	Edges       []xmlElement `xml:"edge"`
	Hyperedges  []struct{}   `xml:"hyperedge"`
}

// xmlElement is a node or an edge.
type xmlElement struct {
	ID       string `xml:"id,attr"`
	Source   string `xml:"source,attr"`
	Target   string `xml:"target,attr"`
	Directed string `xml:"directed,attr"`
	Data     []struct {
		Key  string `xml:"key,attr"`
		Text string `xml:",chardata"`
		// yEd keeps labels in its drawing instructions.
		Shapes []struct {
			NodeLabel []string
			EdgeLabel []string
		} `xml:",any"`
	} `xml:"data"`
	// Graphs are the contents of a group.
	Graphs []xmlGraph `xml:"graph"`
}

func parseGraphML(doc *textfile.Document) (*graph, error) {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimSpace(doc.Text)))
	decoder.Entity = xml.HTMLEntity
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var root xmlDocument
	if err := decoder.Decode(&root); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, doc.Errorf(syntax.Line, "is not valid GraphML: %s", syntax.Msg)
		}
		return nil, doc.Errorf(0, "is not valid GraphML: %w", err)
	}
	r := graphMLReader{graph: &graph{}, root: root, names: map[string]string{}}
	for _, key := range root.Keys {
		r.names[key.ID] = key.Name
	}
	if len(root.Graphs) > 0 {
		r.add(root.Graphs[0])
	}
	if len(root.Graphs) > 1 {
		r.notes = append(r.notes, fmt.Sprintf("only the first of the file's %d graphs is read", len(root.Graphs)))
	}
	if r.hyperedges > 0 {
		r.notes = append(r.notes, fmt.Sprintf("hyperedges are left out (hyperedges: %d)", r.hyperedges))
	}
	return r.graph, nil
}

type graphMLReader struct {
	*graph
	root       xmlDocument
	names      map[string]string
	hyperedges int
}

func (r *graphMLReader) add(g xmlGraph) {
	r.hyperedges += len(g.Hyperedges)
	for _, n := range g.Nodes {
		r.nodes = append(r.nodes, node{id: n.ID, attributes: r.attributes(n, "node")})
		for _, inner := range n.Graphs {
			inner.EdgeDefault = cmp.Or(inner.EdgeDefault, g.EdgeDefault)
			r.add(inner)
		}
	}
	for _, e := range g.Edges {
		directed := e.Directed == "true" || e.Directed == "" && g.EdgeDefault == "directed"
		r.edges = append(r.edges, edge{source: e.Source, target: e.Target, directed: directed, attributes: r.attributes(e, "edge")})
	}
}

func (r *graphMLReader) attributes(e xmlElement, kind string) attributes {
	a, drawn := attributes{}, ""
	for _, key := range r.root.Keys {
		if key.Default != "" && (key.For == kind || cmp.Or(key.For, "all") == "all") {
			a.set(cmp.Or(key.Name, key.ID), key.Default)
		}
	}
	for _, data := range e.Data {
		a.set(cmp.Or(r.names[data.Key], data.Key), data.Text)
		for _, shape := range data.Shapes {
			for _, label := range append(shape.NodeLabel, shape.EdgeLabel...) {
				drawn = cmp.Or(drawn, strings.TrimSpace(label))
			}
		}
	}
	a.set("label", cmp.Or(a["label"], drawn))
	return a
}
