package graphfile

import (
	"html"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// gmlEntry is a key with a value or a list.
type gmlEntry struct {
	key, value string
	list       []gmlEntry
	line       int
}

// gmlScanner reads the Graph Modelling Language of Himsolt.
type gmlScanner struct {
	doc  *textfile.Document
	rest string
	line int
}

func (s *gmlScanner) take(length int) string {
	taken := s.rest[:length]
	s.rest = s.rest[length:]
	s.line += strings.Count(taken, "\n")
	return taken
}

func (s *gmlScanner) takeUntil(stops string) string {
	if end := strings.IndexAny(s.rest, stops); end >= 0 {
		return s.take(end)
	}
	return s.take(len(s.rest))
}

// next returns a bracket, a word, a string with its quotes, or "" at the end.
func (s *gmlScanner) next() (string, error) {
	for {
		s.take(len(s.rest) - len(strings.TrimLeft(s.rest, " \t\n")))
		if !strings.HasPrefix(s.rest, "#") {
			break
		}
		s.takeUntil("\n")
	}
	switch {
	case s.rest == "":
		return "", nil
	case s.rest[0] == '[' || s.rest[0] == ']':
		return s.take(1), nil
	case s.rest[0] != '"':
		return s.takeUntil(" \t\n[]\""), nil
	}
	end := strings.IndexByte(s.rest[1:], '"')
	if end < 0 {
		return "", s.doc.Errorf(s.line, "a quote is never closed")
	}
	return s.take(end + 2), nil
}

// list reads entries up to the closing bracket, or at depth 0 to the end.
func (s *gmlScanner) list(depth int) ([]gmlEntry, error) {
	const deepest = 100
	var entries []gmlEntry
	for {
		key, err := s.next()
		switch {
		case err != nil:
			return nil, err
		case key == "" && depth == 0, key == "]" && depth > 0:
			return entries, nil
		case key == "":
			return nil, s.doc.Errorf(s.line, "the file ends inside a list, so it is cut short")
		case strings.ContainsAny(key[:1], `[]"`):
			return nil, s.doc.Errorf(s.line, "expected a key of GML, not %s", s.doc.Quote(key))
		}
		entry := gmlEntry{key: strings.ToLower(key), line: s.line}
		value, err := s.next()
		switch {
		case err != nil:
		case value == "" || value == "]":
			err = s.doc.Errorf(entry.line, "the key %s has no value", s.doc.Quote(key))
		case value == "[" && depth == deepest:
			err = s.doc.Errorf(entry.line, "lists are nested more than %d deep", deepest)
		case value == "[":
			entry.list, err = s.list(depth + 1)
		default:
			entry.value = html.UnescapeString(strings.Trim(value, `"`))
		}
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)
	}
}

func parseGML(doc *textfile.Document) (*graph, error) {
	scanner := gmlScanner{doc: doc, rest: doc.Text, line: 1}
	top, err := scanner.list(0)
	if err != nil {
		return nil, err
	}
	g := &graph{}
	for _, entry := range top {
		switch {
		case entry.key != "graph":
		case g.nodes == nil:
			g.addGML(entry.list)
		default:
			g.notes = []string{"only the first of the file's graphs is read"}
		}
	}
	return g, nil
}

func (g *graph) addGML(entries []gmlEntry) {
	directed := gmlAttributes(entries)["directed"] == "1"
	for _, entry := range entries {
		a := gmlAttributes(entry.list)
		switch entry.key {
		case "node":
			g.nodes = append(g.nodes, node{a["id"], a, entry.line})
		case "edge":
			g.edges = append(g.edges, edge{a["source"], a["target"], directed, a, entry.line})
		}
	}
}

func gmlAttributes(entries []gmlEntry) attributes {
	a := attributes{}
	for _, entry := range entries {
		// NetworkX writes a pair as the same key twice.
		if entry.key == "pos" && a["pos"] != "" {
			entry.value = a["pos"] + "," + entry.value
		}
		a.set(entry.key, entry.value)
	}
	return a
}
