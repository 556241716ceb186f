package export

import (
	"cmp"
	"maps"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Item is a line of the bill of materials.
type Item struct {
	// Kind is Router, Circuit, Sites, Removals or Weight changes. The last three have only a cost.
	Kind, Level, Name string
	// Action is Buy, or Keep for what is installed and stays.
	Action string
	// Quantity counts routers or circuits. Km sums the lengths of the circuits.
	Quantity int
	Km, Cost float64
}

// Materials returns the bill of materials. Its costs add up to the design's.
func (n Network) Materials() []Item {
	items := append(n.routerItems(), n.circuitItems()...)
	cost := n.Evaluation.Cost
	for _, item := range []Item{
		{Kind: "Sites", Cost: cost.Sites}, {Kind: "Removals", Cost: cost.Removals}, {Kind: "Weight changes", Cost: cost.WeightChanges},
	} {
		if item.Cost > 0 {
			items = append(items, item)
		}
	}
	return items
}

func (n Network) routerItems() []Item {
	installed := map[[2]int]bool{}
	for _, r := range n.Problem.Installed.Routers {
		installed[[2]int{r.Location, r.Router}] = true
	}
	sums := tally{}
	for u, site := range n.Design.Sites {
		if site.Level != model.Access {
			sums.add(line{site.Level, site.Router, action(installed[[2]int{u, site.Router}])},
				Item{Kind: "Router", Name: n.Problem.Routers[site.Router].Name, Quantity: 1, Cost: n.Evaluation.RouterCosts[u]})
		}
	}
	return sums.items()
}

func (n Network) circuitItems() []Item {
	sums, prices := tally{}, n.newPricer()
	add := func(l Link, kept bool, count int, cost float64) {
		if count > 0 {
			sums.add(line{l.Level, l.Type, action(kept)},
				Item{Kind: "Circuit", Name: n.Problem.LinkTypes[l.Type].Name, Quantity: count, Km: l.Km * float64(count), Cost: cost})
		}
	}
	for _, l := range n.Links() {
		price := prices.of(l)
		// A bundle that shrinks pays for the change too.
		if price.kept == l.Count {
			price.keeping = l.Cost
		}
		add(l, true, price.kept, price.keeping)
		add(l, false, l.Count-price.kept, l.Cost-price.keeping)
	}
	return sums.items()
}

func action(installed bool) string {
	if installed {
		return "Keep"
	}
	return "Buy"
}

// line identifies an item by its level and its index in the catalogue.
type line struct {
	level  model.Level
	index  int
	action string
}

type tally map[line]Item

func (t tally) add(l line, item Item) {
	sum := t[l]
	t[l] = Item{item.Kind, l.level.String(), item.Name, l.action, sum.Quantity + item.Quantity, sum.Km + item.Km, sum.Cost + item.Cost}
}

func (t tally) items() []Item {
	var items []Item
	for _, l := range slices.SortedFunc(maps.Keys(t), func(a, b line) int {
		return cmp.Or(cmp.Compare(b.level, a.level), cmp.Compare(a.index, b.index), cmp.Compare(a.action, b.action))
	}) {
		items = append(items, t[l])
	}
	return items
}
