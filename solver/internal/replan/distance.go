package replan

import (
	"cmp"

	"github.com/netplanner/netplanner/solver/model"
)

// distance ranks designs, field by field.
type distance struct {
	// hardware counts the routers, uplinks, backups and backbone links that are added, changed or retired.
	hardware int
	// weights counts the links that stay and get another weight, in either direction.
	weights int
	cost    float64
}

func (d distance) compare(e distance) int {
	return cmp.Or(d.hardware-e.hardware, d.weights-e.weights, cmp.Compare(d.cost, e.cost))
}

func distanceBetween(previous, next *model.Design, cost float64) distance {
	d, before := distance{cost: cost}, linksOf(previous)
	for u, is := range next.Sites {
		was := previous.Sites[u]
		if is.Level != was.Level || is.Level != model.Access && is.Router != was.Router {
			d.hardware++
		}
		if is.Level != model.Backbone && (is.Parent != was.Parent || is.Uplink != was.Uplink) {
			d.hardware++
		}
		if is.HasBackup() && is.Backup != was.Backup {
			d.hardware++
		}
	}
	for _, is := range next.Links {
		was, stays := before[endsOf(is)]
		if !stays || is.Circuits != was.Circuits {
			d.hardware++
		}
		if was.Weight != 0 && weightsFrom(is.A, is) != weightsFrom(is.A, was) {
			d.weights++
		}
		delete(before, endsOf(is))
	}
	d.hardware += len(before)
	return d
}

// weightsFrom returns a link's weights from one of its ends and back.
func weightsFrom(end int, l model.BackboneLink) [2]int {
	forward, reverse := l.Weights()
	if l.A != end {
		return [2]int{reverse, forward}
	}
	return [2]int{forward, reverse}
}

func endsOf(l model.BackboneLink) [2]int { return [2]int{min(l.A, l.B), max(l.A, l.B)} }

func linksOf(d *model.Design) map[[2]int]model.BackboneLink {
	links := make(map[[2]int]model.BackboneLink, len(d.Links))
	for _, l := range d.Links {
		links[endsOf(l)] = l
	}
	return links
}
