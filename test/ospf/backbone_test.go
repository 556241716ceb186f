package ospf

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/netplanner/netplanner/test/internal/harness"
)

// backbone is read from a result's JSON, and owes nothing to the code that exports it. The sites
// that have two uplinks come last, each with its primary and then its backup.
type backbone struct {
	routers []string
	links   []link
}

// link has its weights and its planned loads from a to b, and back.
type link struct {
	a, b, weight, reverse int
	load, reverseLoad     float64
}

// idle is the weight of a backup, which only a location without its primary uses.
const idle = 1 << 30

// routes holds, for each ordered pair of routers, the interfaces by which traffic leaves the first.
type routes map[string][]string

func (b backbone) pair(from, to int) string {
	return fmt.Sprintf("%q to %q", b.routers[from], b.routers[to])
}

func (b backbone) at(name string) int { return slices.Index(b.routers, name) }

func (b backbone) toExit(from int) string { return fmt.Sprintf("%q to the exit", b.routers[from]) }

func readBackbone(t *testing.T, result string) backbone {
	t.Helper()
	var parsed struct {
		Backbone struct {
			Nodes []struct{ Name string }
			Links []struct {
				From, To                      string
				OSPFWeight, ReverseOSPFWeight int
				Load, ReverseLoad             float64
			}
		}
		Access []struct {
			Name, Parent string
			Backup       *struct{ Parent string }
		}
	}
	harness.Must(t, json.Unmarshal([]byte(result), &parsed))
	var b backbone
	for _, node := range parsed.Backbone.Nodes {
		b.routers = append(b.routers, node.Name)
	}
	for _, l := range parsed.Backbone.Links {
		b.links = append(b.links, link{b.at(l.From), b.at(l.To), l.OSPFWeight, cmp.Or(l.ReverseOSPFWeight, l.OSPFWeight), l.Load, l.ReverseLoad})
	}
	for _, site := range parsed.Access {
		if site.Backup != nil {
			b.routers = append(b.routers, site.Name)
			b.links = append(b.links,
				link{a: b.at(site.Name), b: b.at(site.Parent), weight: 1, reverse: 1},
				link{a: b.at(site.Name), b: b.at(site.Backup.Parent), weight: idle, reverse: idle})
		}
	}
	return b
}

// shortestPaths returns the first hops of all shortest paths, also to the nearest of the exits.
func (b backbone) shortestPaths(exits ...int) routes {
	g, outside := simple.NewWeightedDirectedGraph(0, math.Inf(1)), len(b.routers)
	arc := func(from, to, weight int) {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: float64(weight)})
	}
	for _, l := range b.links {
		arc(l.a, l.b, l.weight)
		arc(l.b, l.a, l.reverse)
	}
	for _, exit := range exits {
		arc(exit, outside, 1)
	}
	all, planned := path.DijkstraAllPaths(g), routes{}
	firstHops := func(from, to int) (ports []string) {
		paths, _ := all.AllBetween(int64(from), int64(to))
		for _, p := range paths {
			ports = append(ports, port(int(p[1].ID())))
		}
		slices.Sort(ports)
		return slices.Compact(ports)
	}
	for from := range b.routers {
		for to := range b.routers {
			if from != to {
				planned[b.pair(from, to)] = firstHops(from, to)
			}
		}
		if len(exits) > 0 && !slices.Contains(exits, from) {
			planned[b.toExit(from)] = firstHops(from, outside)
		}
	}
	return planned
}

// carried returns the load of each direction of each link if the first routers all send the same
// rate to each other, split equally over the next hops.
func (b backbone) carried(table routes, senders int, rate float64) map[[2]int]float64 {
	loads := map[[2]int]float64{}
	var forward func(at, to int, rate float64)
	forward = func(at, to int, rate float64) {
		ports := table[b.pair(at, to)]
		for next := range b.routers {
			if slices.Contains(ports, port(next)) {
				loads[[2]int{at, next}] += rate / float64(len(ports))
				forward(next, to, rate/float64(len(ports)))
			}
		}
	}
	for from := range senders {
		for to := range senders {
			forward(from, to, rate)
		}
	}
	return loads
}

func (r routes) ties() int {
	ties := 0
	for _, ports := range r {
		if len(ports) > 1 {
			ties++
		}
	}
	return ties
}

// busiest is the link that is the first hop of the most pairs, so cutting it changes the most.
func (b backbone) busiest() link {
	planned := b.shortestPaths()
	uses := func(l link) int {
		count := 0
		for to := range b.routers {
			for _, ends := range [][2]int{{l.a, l.b}, {l.b, l.a}} {
				if slices.Contains(planned[b.pair(ends[0], to)], port(ends[1])) {
					count++
				}
			}
		}
		return count
	}
	return slices.MaxFunc(b.links, func(x, y link) int { return uses(x) - uses(y) })
}

func (b backbone) without(cut link) backbone {
	return backbone{b.routers, slices.DeleteFunc(slices.Clone(b.links), func(l link) bool { return l == cut })}
}

// interfaceMap is the file for --interfaces that names the lab's ports.
func (b backbone) interfaceMap() string {
	var text strings.Builder
	text.WriteString("router,neighbor,interface\n")
	quoted := func(router int) string { return `"` + strings.ReplaceAll(b.routers[router], `"`, `""`) + `"` }
	for _, l := range b.links {
		fmt.Fprintf(&text, "%s,%s,%s\n%[2]s,%[1]s,%[4]s\n", quoted(l.a), quoted(l.b), port(l.b), port(l.a))
	}
	return text.String()
}
