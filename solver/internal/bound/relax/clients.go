package relax

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

func (e edge) compare(f edge) int { return cmp.Compare(e.Options[0].Cost, f.Options[0].Cost) }

func (a *assembly) addClients(pooled []bool) {
	a.gravity = a.in.TotalSend * a.in.TotalReceive
	a.clients = make([]client, len(a.in.Sites))
	for u := range a.clients {
		c := &a.clients[u]
		c.pooled, c.first = pooled[u], len(a.choices)
		if a.gravity > 0 {
			c.send, c.receive = a.in.Traffic.Send[u]/a.in.TotalSend, a.in.Traffic.Receive[u]/a.in.TotalReceive
		}
		a.listChoices(u)
		c.end = len(a.choices)
		if !c.pooled {
			a.priceChoices(c)
		}
	}
}

// listChoices appends a location's choices, those with the same level and parent together.
func (a *assembly) listChoices(u int) {
	hub := a.hubAt[u]
	if hub != model.None && a.clients[u].pooled {
		a.choices = append(a.choices, choice{u, model.None, hub, model.Backbone, nil, 0})
	}
	if !a.surelyHub(u) {
		for level, uplinks := range a.in.Sites[u].Uplinks {
			for _, uplink := range uplinks {
				a.listOptions(u, model.Level(level), uplink)
			}
		}
	}
	if hub != model.None && !a.clients[u].pooled {
		a.choices = append(a.choices, choice{u, a.parents[hub].open, hub, model.Backbone, nil, 0})
	}
}

func (a *assembly) listOptions(u int, level model.Level, uplink instance.Uplink) {
	for _, p := range a.parentsAt(uplink.ParentLevel, uplink.Parent) {
		for i := range uplink.Options {
			a.parents[p].children = append(a.parents[p].children, len(a.choices))
			a.choices = append(a.choices, choice{u, model.None, p, level, &uplink.Options[i], uplink.DelayMs})
		}
	}
}

func (a *assembly) priceChoices(c *client) {
	choices := a.choices[c.first:c.end]
	if len(choices) == 0 {
		return
	}
	home := &choices[0]
	c.implied = a.parents[home.parent].sure && (a.Decided || len(choices) == 1)
	base := 0.0
	if c.implied {
		home.column = model.None
		if home.option != nil {
			base = home.option.Cost
		}
		a.Offset += base
		choices = choices[1:]
	}
	for i := range choices {
		if choices[i].option != nil {
			choices[i].column = a.column(choices[i].option.Cost - base)
		}
	}
}

// addChoice adds value times the taking of a choice to a sum.
func (r *Relaxation) addChoice(sum *program.Builder, index int, value float64) {
	ch := &r.choices[index]
	if ch.column != model.None {
		sum.Add(ch.column, value)
		return
	}
	sum.AddConstant(value)
	for _, other := range r.choices[index+1 : r.clients[ch.client].end] {
		sum.Add(other.column, -value)
	}
}

// addBuilt adds value times the building of an edge to a sum.
func (e edge) addBuilt(sum *program.Builder, value float64) {
	for i := range e.Options {
		sum.Add(e.first+i, value)
	}
}

// Propagate fixes the columns that the fixed ones imply, and reports whether all of them agree.
func (r *Relaxation) Propagate(s *program.State) bool {
	agrees := true
	exclude := func(column int) { agrees = (column == model.None || s.Fix(column, false)) && agrees }
	for _, c := range r.clients {
		choices := r.choices[c.first:c.end]
		taken := slices.IndexFunc(choices, func(ch choice) bool { return ch.column != model.None && s.IsOne(ch.column) })
		for i := 0; i < len(choices) && taken >= 0; i++ {
			if i != taken {
				exclude(choices[i].column)
			}
		}
	}
	for _, p := range r.parents {
		if !s.IsZero(p.open) {
			continue
		}
		for _, child := range p.children {
			exclude(r.choices[child].column)
		}
		for _, standby := range p.standbys {
			exclude(r.backups[standby].column)
		}
		for _, e := range p.edges {
			for i := range r.edges[e].Options {
				exclude(r.edges[e].first + i)
			}
		}
	}
	return agrees
}
