package graphfile

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/topology"
)

func read(text, unit string) (*topology.Network, error) {
	return Read(&textfile.Document{Name: "file", Text: text, Echo: textfile.Verbose}, unit)
}

// The same network in each format.
var triangles = map[Format]string{
	GraphML: `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="a" for="node" attr.name="label"/><key id="b" for="node" attr.name="Latitude"/><key id="c" for="node" attr.name="Longitude"/>
<key id="d" for="edge" attr.name="LinkSpeedRaw"/><key id="e" for="edge" attr.name="LinkLabel"/><key id="f" for="edge" attr.name="km"/>
<key id="g" for="edge" attr.name="weight"><default>5</default></key><key id="h" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="undirected">
<node id="0"><data key="a">K&ouml;ln &amp; Bonn</data><data key="b">50.9</data><data key="c">7</data></node>
<node id="1"><data key="h"><y:ShapeNode><y:NodeLabel>Kiel<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>
  <graph><node id="2"/><edge source="1" target="2"><data key="e">STM-1</data></edge></graph></node>
<edge source="0" target="1"><data key="d">1e10</data><data key="e">10 Gbps</data><data key="f">412.5</data></edge>
<edge source="2" target="0"><data key="g">7.0</data></edge>
</graph></graphml>`,
	GML: `Creator "a tool"
graph [ multigraph 1 # a comment ]
  node [ id 0 label "K&#246;ln &amp; Bonn" Latitude 50.9 Longitude 7 graphics [ x 300 y 400 ] ]
  node [ id 1 label "Kiel" ] node[id 2]
  edge [ source 1 target 2 LinkLabel "STM-1" weight 5 ]
  edge [ source 0 target 1 LinkSpeed "10" LinkSpeedUnits "G" km 412.5 weight 5 ]
  edge [ source 2 target 0 weight 7 ]
]`,
	NodeLink: `{"directed": false, "graph": [], "nodes": [{"id": 0, "name": "Köln & Bonn", "pos": [7, 50.9]}, {"id": "1", "name": "Kiel", "lat": NaN}, {}],
"edges": [{"source": 1, "target": 2, "capacity_mbps": 155.52, "weight": 5},
{"source": {"id": 0}, "target": 1, "properties": {"bandwidth": "10G"}, "dist": 412.5, "weight": 5}, {"source": 2, "target": 0, "weight": 7}]}`,
}

func TestEveryFormatGivesTheSameNetwork(t *testing.T) {
	nodes := []topology.Node{{ID: "0", Name: "Köln & Bonn", Latitude: new(50.9), Longitude: new(7.0)}, {ID: "1", Name: "Kiel"}, {ID: "2"}}
	circuits := []topology.Circuit{
		{A: 1, B: 2, Capacity: 155.52e6, Weight: 5, ReverseWeight: 5},
		{A: 0, B: 1, Capacity: 1e10, Weight: 5, ReverseWeight: 5, Km: new(412.5)},
		{A: 2, B: 0, Weight: 7, ReverseWeight: 7},
	}
	for format, text := range triangles {
		n, err := read(text, "")
		if err != nil || Detect(text) != format {
			t.Fatal(format, err)
		}
		if diff := cmp.Diff(nodes, n.Nodes) + cmp.Diff(circuits, n.Circuits); diff != "" {
			t.Error(format, diff)
		}
	}
}

func TestOppositeArcsAreOneLink(t *testing.T) {
	n, err := read(`graph [ directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 metric 3 capacity 10 ]
edge [ source 2 target 3 metric 9 capacity 10 ] edge [ source 2 target 1 metric 4 capacity 1 ] ]`, "gbps")
	if err != nil {
		t.Fatal(err)
	}
	want := []topology.Circuit{{A: 0, B: 1, Capacity: 1e9, Weight: 3, ReverseWeight: 4}, {A: 1, B: 2, Capacity: 1e10, Weight: 9, ReverseWeight: 9}}
	if diff := cmp.Diff(want, n.Circuits); diff != "" {
		t.Error(diff)
	}
	if notes := strings.Join(n.Notes, "\n"); !strings.Contains(notes, "no edge back") || !strings.Contains(notes, "have the smaller") {
		t.Error(notes)
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	for _, c := range []struct {
		node, edge, note string
		capacity         float64
	}{
		{edge: `capacity 622`, note: "assumed to be mbps", capacity: 622e6},
		{edge: `bandwidth 2500000000`, note: "assumed to be bps", capacity: 2.5e9},
		{edge: `LinkLabel "&lt; 10 Gbps"`, note: "a range or a limit", capacity: 1e10},
		{edge: `weight 0.37`, note: "weight is not taken for OSPF weights"},
		{edge: `colour "red"`, note: "not read: colour"},
		{node: `pos 0.3 pos -0.8`, note: "not geographic"},
		{node: `pos 12 pos 40`, note: "not geographic"},
		{node: `lon 188.5 lat 463.4`, note: "not geographic"},
	} {
		n, err := read("graph [ node [ id 1 "+c.node+" ] node [ id 2 ] edge [ source 1 target 2 "+c.edge+" ] ]", "")
		if err != nil {
			t.Fatal(err)
		}
		circuit := n.Circuits[0]
		if !strings.Contains(strings.Join(n.Notes, "\n"), c.note) || circuit.Capacity != c.capacity || circuit.Weight != 0 || n.Nodes[0].Latitude != nil {
			t.Errorf("%+v gives %+v", c, n)
		}
	}
}

func TestFaultyGraphs(t *testing.T) {
	for text, want := range map[string]string{
		"from,to\na,b":                                        "none of GraphML, GML and node-link JSON",
		"<graphml>\n<graph><node id='a'>":                     "line 2: is not valid GraphML",
		"<graphml/>":                                          "has no nodes",
		"graph [\nnode [ id 1 ]\nnode [ id 1 ] ]":             `line 3: two nodes have the id "1"`,
		"graph [ node [ id 1 ]\nedge [ source 1 target 9 ] ]": `line 2: edge 1 of the file ends at "9"`,
		"graph [ node [ label \"a\" ] ]":                      "has no id",
		"graph [ node [ id 1 ]":                               "cut short",
		"graph [\nlabel \"a ]":                                "line 2: a quote is never closed",
		"graph [ " + strings.Repeat("a [ ", 200):              "nested",
		`{"nodes": [{"id": 1}], "links": [{"source": 1}`:      "cut short",
		`{"nodes": {"a": {}}}`:                                "lists of objects",
		"{\"nodes\": [\n{\"id\": 1},]}":                       "line 2: is not valid JSON",
		`{"nodes": [{"id": 1}], "links": [{"source": 1}]}`:    "no node's id",
	} {
		if _, err := read(text, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range triangles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := read(text, "")
		if err != nil {
			return
		}
		spec, _ := n.Spec(topology.Options{})
		for _, link := range spec.Installed.Links {
			if link.From == link.To || link.From == "" || link.OSPFWeight < 1 {
				t.Errorf("imported %+v", link)
			}
		}
	})
}
