package graphfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// pythonNumber is what Python's json module writes for a number that JSON lacks.
var pythonNumber = regexp.MustCompile(`("\s*:\s*)(NaN|-?Infinity)\b`)

// parseNodeLink reads what NetworkX and D3 write.
func parseNodeLink(doc *textfile.Document) (*graph, error) {
	var file struct {
		Directed            bool
		Graph               any
		Nodes, Links, Edges []map[string]any
	}
	text := doc.Text
	if !json.Valid([]byte(text)) {
		text = pythonNumber.ReplaceAllString(text, "${1}null")
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&file); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, doc.Errorf(doc.LineAt(syntax.Offset), "is not valid JSON: %w", err)
		}
		if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, doc.Errorf(0, "is not node-link JSON, in which nodes and links are lists of objects")
		}
		return nil, doc.Errorf(0, "is not valid JSON: it is cut short")
	}
	g := &graph{}
	for i, object := range file.Nodes {
		a := jsonAttributes(object)
		// Links refer to nodes that have no ID by their position.
		g.nodes = append(g.nodes, node{id: cmp.Or(a["id"], strconv.Itoa(i)), attributes: a})
	}
	for _, object := range append(file.Links, file.Edges...) {
		a := jsonAttributes(object)
		g.edges = append(g.edges, edge{source: cmp.Or(a["source"], a["from"]), target: cmp.Or(a["target"], a["to"]), directed: file.Directed, attributes: a})
	}
	about, _ := file.Graph.(map[string]any)
	if demands, _ := about["demands"].(map[string]any); len(demands) > 0 {
		g.notes = append(g.notes, "the file's demands have no unit and are left out")
	}
	return g, nil
}

func jsonAttributes(object map[string]any) attributes {
	a := attributes{}
	for _, wrapper := range []string{"properties", "attributes", "data"} {
		inner, _ := object[wrapper].(map[string]any)
		for name, value := range inner {
			a.set(name, jsonText(value))
		}
	}
	for name, value := range object {
		a.set(name, jsonText(value))
	}
	return a
}

// jsonText joins the items of a list with commas. An object stands for its ID, as in D3's links.
func jsonText(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case map[string]any:
		return jsonText(v["id"])
	case []any:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = jsonText(item)
		}
		return strings.Join(items, ",")
	default:
		return fmt.Sprint(v)
	}
}
