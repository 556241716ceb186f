package topology

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const maxNameLength = 63

// nameNodes gives each node a name of its own that fits a plan. All bearers of a repeated name get
// their ID after it, so that traffic under that name is refused and not given to one of them.
func (n *Network) nameNodes() {
	bearers := map[string]int{}
	for i, node := range n.Nodes {
		n.Nodes[i].Name = fit(cmp.Or(tidy(node.Name), tidy(node.ID), "node"), "")
		bearers[n.Nodes[i].Name]++
	}
	var renamed []string
	for i, node := range n.Nodes {
		if bearers[node.Name] == 1 {
			continue
		}
		id := []rune(tidy(node.ID))
		name := fit(node.Name, " ("+string(id[:min(len(id), maxNameLength/2)])+")")
		for number := i; bearers[name] > 0; number += len(n.Nodes) {
			name = fit(node.Name, " #"+strconv.Itoa(number))
		}
		bearers[name] = 1
		n.Nodes[i].Name = name
		renamed = append(renamed, name)
	}
	n.NoteEach(renamed, "nodes that share a name have their ID after it")
	for i, node := range n.Nodes {
		n.Nodes[i].Aliases = slices.DeleteFunc(node.Aliases, func(alias string) bool { return bearers[alias] > 0 })
	}
}

func tidy(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }), " ")
}

// fit shortens a name to leave room for its suffix.
func fit(name, suffix string) string {
	letters := []rune(name)
	return strings.TrimSpace(string(letters[:min(len(letters), maxNameLength-len([]rune(suffix)))])) + suffix
}
